namespace MobilitySim.Scenarios.Settings;

/// <summary>What a run's rates are shown in, and compared in by studies. A name with "shown" in it is in this unit.</summary>
/// <param name="Name">As it is printed.</param>
/// <param name="Kbps">What one of it is worth.</param>
/// <param name="Step">The finest difference that quantiles tell apart.</param>
internal sealed record RateUnit(string Name, double Kbps, double Step)
{
    public const string SpectralName = "bit/s/Hz";
    public const double SpectralStep = 1e-4;

    /// <summary>For a carrier, on which a UAV's rate also depends on how many blocks it holds.</summary>
    public static RateUnit Megabits { get; } = new("Mbit/s", Kbps: 1000, Step: 1e-3);

    public bool IsSpectral => Name == SpectralName;

    /// <summary>For the narrow band.</summary>
    public static RateUnit Spectral(double bandwidthKHz) => new(SpectralName, bandwidthKHz, SpectralStep);

    /// <summary>For runs side by side: Mbit/s if any of them has it.</summary>
    public static RateUnit Common(IEnumerable<RateUnit> units) =>
        units.Aggregate((first, next) => next.IsSpectral ? first : next);

    /// <summary>A rate in kbit/s, in the unit that suits its size.</summary>
    public static string Text(double kbps) => kbps >= 1000 ? $"{kbps / 1000:0.###} Mbit/s" : $"{kbps:0.###} kbit/s";

    /// <summary>Of a rate that is known both ways, the one that is shown.</summary>
    public double? Pick(double? bpsHz, double? kbps) => IsSpectral ? bpsHz : kbps / Kbps;

    /// <summary>What rates in this unit are multiplied by, to be shown in another. Bands of any width share bit/s/Hz.</summary>
    public double ScaleTo(RateUnit other) => Name == other.Name ? 1 : Kbps / other.Kbps;

    public override string ToString() => Name;
}
