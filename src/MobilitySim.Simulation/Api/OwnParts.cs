using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Answers;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Api;

/// <summary>What a library user has put in place of the settings' own.</summary>
internal sealed record OwnParts
{
    public Func<IController>? Controller { get; init; }

    public Func<AssociationProblem, IReadOnlyList<int>>? Solver { get; init; }

    public Func<RateSample, bool>? Trigger { get; init; }

    public (int UavCount, Func<int, TimeSpan, UavPosition?> At)? Positions { get; init; }

    public IObservable<PositionFix>? Feed { get; init; }

    public Scenario Resolve(ScenarioSettings settings) =>
        Scenario.Resolve(settings, Flights.Load(settings, readsFiles: Positions is null && Feed is null), Positions?.UavCount);

    /// <summary>The user's own, or else the stored decisions of a scenario that names one.</summary>
    public Func<IController>? ControllerFor(Scenario scenario) =>
        Controller ?? (Solver is null ? StoredDecisions.For(scenario) : null);

    public RunOptions OptionsFor(Scenario scenario, bool hasClock) =>
        new()
        {
            Controller = ControllerFor(scenario),
            Solver = Solver is null ? null : () => new UserSolver(Solver),
            Rule = Trigger is null ? null : previous => new UserRule(Trigger, previous),
            Positions = PositionsFor(scenario, hasClock),
        };

    private Func<IPositionSource>? PositionsFor(Scenario scenario, bool hasClock)
    {
        if (Positions is var (uavCount, at))
        {
            return () => new UserPositions(uavCount, at);
        }

        return Feed is null
            ? null
            : () => new PushedPositions(Feed, scenario.Settings.Telemetry.Silence.Value, scenario.MostFlying, hasClock);
    }
}
