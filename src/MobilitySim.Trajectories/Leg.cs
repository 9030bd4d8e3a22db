namespace MobilitySim.Trajectories;

/// <summary>The way from one fix to the next.</summary>
/// <param name="End">The index of the fix at which it ends.</param>
/// <param name="DistanceM">Over the ground.</param>
/// <param name="TimeS">How long it takes.</param>
internal readonly record struct Leg(int End, double DistanceM, double TimeS)
{
    public double SpeedMps => DistanceM / TimeS;
}
