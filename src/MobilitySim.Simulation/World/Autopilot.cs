using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World;

/// <summary>
/// Follows the plan over the ground. Once a UAV has a commanded height, it flies towards that at the climb rate instead
/// of at the plan's.
/// </summary>
internal sealed class Autopilot(double climbRateMps) : ICarried
{
    private readonly Dictionary<int, History<Leg>> _legs = [];

    public bool IsIdle => _legs.Count == 0;

    public void Command(TimeSpan time, UavState planned, double? heightM)
    {
        if (heightM is null && !_legs.ContainsKey(planned.Uav))
        {
            return;
        }

        var leg = new Leg(time, planned, Fly(time, planned), heightM);
        _legs.TryAdd(planned.Uav, new History<Leg>());
        _legs[planned.Uav].Add(time, leg);
    }

    /// <summary>Begins a new leg to the same height. Legs are taken as straight, so they are kept short.</summary>
    public void Renew(TimeSpan time, UavState planned, TimeSpan forgetBefore)
    {
        if (_legs.TryGetValue(planned.Uav, out History<Leg>? legs))
        {
            Command(time, planned, legs.Latest.CommandedM);
            legs.ForgetBefore(forgetBefore);
        }
    }

    public UavState Fly(TimeSpan time, UavState planned)
    {
        if (!_legs.TryGetValue(planned.Uav, out History<Leg>? legs) || !legs.Covers(time))
        {
            return planned;
        }

        Leg leg = legs.At(time);
        double fromM = leg.Flown.Position.Z;
        double reachM = climbRateMps * (time - leg.Since).TotalSeconds;
        double heightM = Math.Clamp(leg.CommandedM ?? planned.Position.Z, fromM - reachM, fromM + reachM);

        // The path that drives the fading has the real climb in place of the planned one.
        double plannedM = planned.TravelledM - leg.Planned.TravelledM;
        double plannedClimbM = planned.Position.Z - leg.Planned.Position.Z;
        double levelM = Math.Sqrt(Math.Max(0, (plannedM * plannedM) - (plannedClimbM * plannedClimbM)));
        return planned with
        {
            Position = planned.Position with { Z = heightM },
            TravelledM = leg.Flown.TravelledM + double.Hypot(levelM, heightM - fromM),
        };
    }

    public void HandOn(CarriedState state) => state.Put("climbs", _legs.ToDictionary(uav => uav.Key, uav => uav.Value.Latest));

    public void TakeOver(CarriedState state)
    {
        foreach ((int uav, Leg leg) in state.Get<Dictionary<int, Leg>>("climbs") ?? [])
        {
            _legs[uav] = new History<Leg>();
            _legs[uav].Add(leg.Since, leg);
        }
    }

    private readonly record struct Leg(TimeSpan Since, UavState Planned, UavState Flown, double? CommandedM);
}
