namespace MobilitySim.Radio;

/// <summary>Large-scale gain β = A · d^−α, with d the 3-D distance, at least 1 m. No shadowing, no antenna pattern.</summary>
internal readonly record struct PowerLaw(double GainAt1m, double Exponent)
{
    /// <summary>The air link is taken to have line of sight always, which holds between these heights.</summary>
    public const double LowestAirHeightM = 100,
        HighestAirHeightM = 300;

    /// <summary>A log of level flight at one of those limits wanders across it by this much.</summary>
    public const double HeightToleranceM = 0.5;

    public double Gain(Position station, Position user) => GainAt1m * Math.Pow(Math.Max(1, station.DistanceM(user)), -Exponent);
}
