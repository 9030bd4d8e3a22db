using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Exchange;

/// <summary>Where a UAV is expected to be.</summary>
/// <param name="Position">Its place then.</param>
/// <param name="PathM">How far it will have flown from now.</param>
/// <param name="IsFlying">False once it will have finished.</param>
internal readonly record struct Prospect(Position Position, double PathM, bool IsFlying);

/// <summary>Where the UAVs will go.</summary>
internal interface IRoutes
{
    Prospect Expect(UavState uav, TimeSpan now, TimeSpan ahead);
}
