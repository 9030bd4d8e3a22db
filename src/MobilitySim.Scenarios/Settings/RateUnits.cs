namespace MobilitySim.Scenarios.Settings;

/// <summary>
/// Rates are shown, and compared by studies, in Mbit/s on a carrier and in bit/s/Hz on the narrow band. A name with "shown" in it
/// is in that unit.
/// </summary>
internal static class RateUnits
{
    public const string Spectral = "bit/s/Hz";
    public const string Megabits = "Mbit/s";

    public static string Of(bool hasCarrier) => hasCarrier ? Megabits : Spectral;

    /// <summary>A rate in kbit/s, in the unit that suits its size.</summary>
    public static string Text(double kbps) => kbps >= 1000 ? $"{kbps / 1000:0.###} Mbit/s" : $"{kbps:0.###} kbit/s";
}
