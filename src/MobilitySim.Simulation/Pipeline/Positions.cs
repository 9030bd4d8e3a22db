using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Where the UAVs are. It is asked once per tick, in order.</summary>
internal interface IPositionSource
{
    /// <summary>The UAVs in the air, in fleet order.</summary>
    UavState[] At(Tick tick, LiveEvent[] events);
}

/// <summary>Takes in each tick's events, from the inbox when live and from the journal in a replay, and finds the positions.</summary>
internal sealed class Positions(Scenario scenario, Inbox? inbox) : IStage<Tick, FleetFrame>
{
    private readonly IPositionSource _source = scenario.Plugins.Positions?.Source()
        ?? (scenario.HasPlan ? scenario.Plan : new TelemetryFleet(scenario, inbox?.Metrics));

    public FleetFrame Step(Tick tick)
    {
        LiveEvent[] events = inbox?.Drain() ?? (scenario.Flights.Journal?.Events[tick.Index]?.ToArray() ?? []);
        return new FleetFrame(tick, _source.At(tick, events)) { Events = events, Inbox = inbox };
    }
}
