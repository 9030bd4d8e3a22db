using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Optimization;

/// <summary>Lets a solver choose heights. They change the gains; h̄ is taken to stay as it is.</summary>
/// <param name="LowestM">The lowest height allowed.</param>
/// <param name="HighestM">The highest height allowed.</param>
/// <param name="Uavs">Where the UAVs are now.</param>
/// <param name="Stations">Where the stations are.</param>
/// <param name="Exponent">The air links' path-loss exponent, for methods that assume a power law.</param>
/// <param name="Propagations">The gains to expect around each UAV, on which every answer is scored.</param>
internal sealed record HeightFreedom(
    double LowestM,
    double HighestM,
    Position[] Uavs,
    Position[] Stations,
    double Exponent,
    IPropagation[] Propagations
)
{
    public static HeightFreedom Under(PowerLaw law, double lowestM, double highestM, Position[] uavs, Position[] stations) =>
        new(
            lowestM,
            highestM,
            uavs,
            stations,
            law.Exponent,
            [.. Enumerable.Repeat(new PowerLawPropagation(law, stations), uavs.Length)]
        );

    /// <summary>Fills in a UAV's gain to each station if it flew at this height over the same spot.</summary>
    public void Gains(int uav, double heightM, Span<double> gains) =>
        Propagations[uav].Gains(Uavs[uav] with { Z = heightM }, gains);

    /// <summary>The present heights, brought into the range.</summary>
    public double[] Present() => Array.ConvertAll(Uavs, uav => Math.Clamp(uav.Z, LowestM, HighestM));

    public double[] Lowest() => Array.ConvertAll(Uavs, _ => LowestM);
}
