using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories.Cleaning;
using MobilitySim.Trajectories.Sites;

namespace MobilitySim.Scenarios.Places;

/// <summary>Warnings of where a site table shows a network that the model does not simulate.</summary>
internal static class SiteDoubts
{
    // A fifth in frequency is 1.6 dB of path loss, and holds the bands from 1.7 to 2.4 GHz around 2 GHz.
    private const double SameBandRatio = 1.2;

    public static IEnumerable<string> Of(IEnumerable<Site> sites, RadioSettings radio)
    {
        SiteTraits[] traits = [.. sites.Select(site => site.Traits).OfType<SiteTraits>()];
        return new[] { OtherTechnology(traits, radio), Terrain(traits), OtherFrequencies(traits, radio) }.OfType<string>();
    }

    /// <summary>As a table spells it; null on the narrow band.</summary>
    public static string? TechnologyOf(RadioSettings radio) => radio.Standard?.ToString().ToUpperInvariant();

    private static string? OtherTechnology(SiteTraits[] traits, RadioSettings radio)
    {
        string? simulated = TechnologyOf(radio);
        string[] listed = [.. traits.Select(site => site.Technology).OfType<string>().Distinct().Order()];
        string[] others = [.. listed.Where(technology => technology != simulated)];
        return simulated is null || others.Length == 0 ? null
            : listed.Contains(simulated)
                ? $"its {Wording.Series(others)} cells are simulated as {simulated} too; remove their rows if they are not"
            : $"it lists no {simulated} cell here, only {Wording.Series(listed)}; their places stand in for an {simulated} network";
    }

    private static string? Terrain(SiteTraits[] traits)
    {
        double? spanM = traits.Max(site => site.GroundElevationM) - traits.Min(site => site.GroundElevationM);
        return spanM >= Altitudes.FlatWithinM
            ? $"the sites' ground elevations span {spanM:N0} m, but the ground is taken as flat, with no hill in any path"
            : null;
    }

    private static string? OtherFrequencies(SiteTraits[] traits, RadioSettings radio)
    {
        double simulatedMHz = 1000 * radio.CarrierGHz;
        double[] listedMHz = [.. traits.Select(site => site.FrequencyMHz).OfType<double>().Distinct().Order()];
        int bandCount = traits.Select(site => site.Band).OfType<string>().Distinct().Count();
        bool differs = listedMHz.Any(mhz => Math.Max(mhz / simulatedMHz, simulatedMHz / mhz) > SameBandRatio);
        string? listed =
            differs ? $"frequencies of {Wording.List(listedMHz.Select(mhz => $"{mhz:0.#}"))} MHz"
            : listedMHz.Length == 0 && bandCount > 1 ? $"{bandCount} bands or channels"
            : null;
        return listed is null
            ? null
            : $"it lists {listed}, but all stations are simulated on one frequency, {radio.CarrierGHz} GHz (change with --frequency)";
    }
}
