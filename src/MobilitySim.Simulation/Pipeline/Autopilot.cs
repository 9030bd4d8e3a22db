using MobilitySim.Radio;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Follows the plan over the ground. Once a UAV has a commanded height, it flies towards that at the climb rate instead of at the plan's.</summary>
internal sealed class Autopilot(Scenario scenario) : IStage<FleetFrame, FleetFrame>
{
    private readonly double?[] _commandedM = new double?[scenario.FleetSize];
    private readonly (UavState Planned, UavState Flown, long TickIndex)?[] _last = new (UavState, UavState, long)?[
        scenario.FleetSize
    ];

    public void Command(int uav, double heightM) => _commandedM[uav] = heightM;

    public FleetFrame Step(FleetFrame frame) =>
        frame with
        {
            Flying = Array.ConvertAll(frame.Flying, uav => Fly(uav, frame.Tick.Index)),
            Autopilot = this,
        };

    private UavState Fly(UavState planned, long tickIndex)
    {
        UavState flown = planned;
        (UavState plannedBefore, UavState before, long lastIndex) = _last[planned.Uav] ?? (planned, planned, tickIndex - 1);
        if (_commandedM[planned.Uav] is double commandedM)
        {
            double reachM = scenario.Settings.Heights.ClimbRateMps * scenario.Tick.TotalSeconds;
            Position position = planned.Position with
            {
                Z = Math.Clamp(commandedM, before.Position.Z - reachM, before.Position.Z + reachM),
            };

            // The path that drives the fading has the real climb in place of the planned one.
            double plannedM = planned.TravelledM - plannedBefore.TravelledM,
                plannedClimbM = planned.Position.Z - plannedBefore.Position.Z;
            double levelM = Math.Sqrt(Math.Max(0, (plannedM * plannedM) - (plannedClimbM * plannedClimbM)));
            flown = new UavState(planned.Uav, position, before.TravelledM + double.Hypot(levelM, position.Z - before.Position.Z));
        }

        _last[planned.Uav] = (planned, flown, tickIndex);
        (Position to, Position from, double seconds) = (
            flown.Position,
            before.Position,
            (tickIndex - lastIndex) * scenario.Tick.TotalSeconds
        );
        return flown with
        {
            VelocityMps = new Position((to.X - from.X) / seconds, (to.Y - from.Y) / seconds, (to.Z - from.Z) / seconds),
        };
    }
}
