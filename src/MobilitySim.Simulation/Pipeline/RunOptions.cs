using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Control.Planning;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>What a run is given besides its scenario. A library user's parts are made anew for every subscription.</summary>
internal sealed record RunOptions
{
    public static RunOptions Default { get; } = new();

    public Cores Cores { get; init; } = Cores.All;

    /// <summary>Null for a run that has its own.</summary>
    public SolveTimer? Timer { get; init; }

    /// <summary>Null for a run that has its own.</summary>
    public ForecastBenches? Benches { get; init; }

    /// <summary>Only a live run has one.</summary>
    public Inbox? Inbox { get; init; }

    /// <summary>When, by the scheduler, the world's tick 0 was due. Null for a run that starts at once.</summary>
    public DateTimeOffset? ClockZero { get; init; }

    /// <summary>Takes what the next part of a log needs, once the last tick is done.</summary>
    public Action<Carryover>? HandOn { get; init; }

    /// <summary>Is asked before each tick. A run that ends for this is complete.</summary>
    public Func<bool>? EndsEarly { get; init; }

    public Explain Explain { get; init; }

    /// <summary>Whether <c>nearest</c> runs beside the scenario's control, on the same channel.</summary>
    public bool HasNearestBeside { get; init; }

    /// <summary>For a study or a baseline, which is then spared the events and what each update promised.</summary>
    public bool KeepsOnlyTotals { get; init; }

    /// <summary>A tick whose estimates someone wants to see.</summary>
    public (long TickIndex, Action<Knowledge> Look)? Snapshot { get; init; }

    public Func<IController>? Controller { get; init; }

    /// <summary>Is told each of that controller's answers, at the world's time and on the thread that decides.</summary>
    public Action<TimeSpan, Answer>? Answered { get; init; }

    public Func<ISolver>? Solver { get; init; }

    /// <summary>It is given the means to see the last tick's result.</summary>
    public Func<Func<TickResult?>, IUpdateRule>? Rule { get; init; }

    public Func<IPositionSource>? Positions { get; init; }
}
