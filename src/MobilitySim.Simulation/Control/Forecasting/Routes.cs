using System.Collections.Immutable;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Forecasting;

/// <summary>Expects UAVs along their plan or, where that is not known, along their present velocity.</summary>
internal sealed record Routes(FlightPlan? Plan, double ClimbRateMps) : IRoutes
{
    /// <summary>By fleet index, for each UAV that has had a command. Null sends it back to its plan.</summary>
    public ImmutableDictionary<int, double?> CommandedM { get; init; } = [];

    /// <summary>Whether UAVs are expected to stay as high as they are, whatever the plan says.</summary>
    public bool HoldsHeights { get; init; }

    public Routes With(int uav, double? commandedM) =>
        commandedM is null && !CommandedM.ContainsKey(uav)
            ? this
            : this with
            {
                CommandedM = CommandedM.SetItem(uav, commandedM),
            };

    public Routes With(IEnumerable<(int Uav, double? HeightM)> commands) =>
        commands.Aggregate(this, (routes, command) => routes.With(command.Uav, command.HeightM));

    public Prospect Expect(UavState uav, TimeSpan now, TimeSpan ahead)
    {
        Prospect free = Plan is null ? Coast(uav, ahead) : Follow(Plan, uav, now, ahead);
        if (!CommandedM.TryGetValue(uav.Uav, out double? commandedM))
        {
            return free;
        }

        double reachM = ClimbRateMps * ahead.TotalSeconds;
        double climbM = Math.Clamp((commandedM ?? free.Position.Z) - uav.Position.Z, -reachM, reachM);
        return free with
        {
            Position = free.Position with { Z = uav.Position.Z + climbM },
            PathM = Math.Max(free.PathM, Math.Abs(climbM)),
        };
    }

    private static Prospect Coast(UavState uav, TimeSpan ahead) =>
        new(uav.Coasted(ahead).Position, uav.VelocityMps.DistanceM(default) * ahead.TotalSeconds, IsFlying: true);

    private Prospect Follow(FlightPlan plan, UavState uav, TimeSpan now, TimeSpan ahead)
    {
        UavState planned = plan.StateOf(uav.Uav, now + ahead);
        return new Prospect(
            HoldsHeights ? planned.Position with { Z = uav.Position.Z } : planned.Position,
            planned.TravelledM - plan.StateOf(uav.Uav, now).TravelledM,
            plan.IsFlying(uav.Uav, now + ahead)
        );
    }
}
