using MobilitySim.Radio;

namespace MobilitySim.Scenarios.Places;

/// <param name="Uav">Its index in the fleet.</param>
/// <param name="Position">Where it is.</param>
/// <param name="TravelledM">The path behind it, which drives its fading.</param>
/// <param name="VelocityMps">East, north and up, over the last tick; zero on its first.</param>
internal readonly record struct UavState(int Uav, Position Position, double TravelledM, Position VelocityMps = default)
{
    /// <summary>The state a while later, at the same velocity.</summary>
    public UavState Coasted(TimeSpan time)
    {
        double seconds = time.TotalSeconds;
        var position = new Position(
            Position.X + (VelocityMps.X * seconds),
            Position.Y + (VelocityMps.Y * seconds),
            Math.Max(0, Position.Z + (VelocityMps.Z * seconds))
        );
        return this with { Position = position, TravelledM = TravelledM + (VelocityMps.DistanceM(default) * seconds) };
    }

    /// <summary>The state at a new position, reached in a straight line from the one before, if there was one.</summary>
    public static UavState After(UavState? before, int uav, Position position) =>
        new(uav, position, before is UavState known ? known.TravelledM + known.Position.DistanceM(position) : 0);
}
