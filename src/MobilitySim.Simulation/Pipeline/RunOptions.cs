using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Simulation.Control.Planning;
using MobilitySim.Simulation.Control.Triggers;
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

    /// <summary>Only a live run has one.</summary>
    public Inbox? Inbox { get; init; }

    public Explain Explain { get; init; }

    /// <summary>False for a study, which keeps only a run's totals and so may spare what each update promised.</summary>
    public bool LogsUpdates { get; init; } = true;

    public Func<ISolver>? Solver { get; init; }

    /// <summary>It is given the means to see the last tick's result.</summary>
    public Func<Func<TickResult?>, IUpdateRule>? Rule { get; init; }

    public (int UavCount, Func<IPositionSource> Source)? Positions { get; init; }
}
