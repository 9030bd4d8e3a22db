using MobilitySim.Optimization;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Parts that a library user puts in place of the settings' own. Each is made anew for every subscription.</summary>
internal sealed record Plugins
{
    public static Plugins None { get; } = new();

    /// <summary>False for a study, which keeps only a run's totals and so may spare what each update promised.</summary>
    public bool LogsUpdates { get; init; } = true;

    public Func<ISolver>? Solver { get; init; }

    /// <summary>It is given the means to see the last tick's result.</summary>
    public Func<Func<TickResult?>, IUpdateRule>? Rule { get; init; }

    public (int UavCount, Func<IPositionSource> Source)? Positions { get; init; }
}
