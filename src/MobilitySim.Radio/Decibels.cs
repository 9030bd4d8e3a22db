namespace MobilitySim.Radio;

/// <summary>Converts power ratios to and from dB, and so milliwatts to and from dBm.</summary>
internal static class Decibels
{
    public static double ToLinear(double db) => Math.Pow(10, db / 10);

    public static double FromLinear(double ratio) => 10 * Math.Log10(ratio);
}
