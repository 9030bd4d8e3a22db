using MobilitySim.Optimization;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Policies;

namespace MobilitySim.Simulation.Scenarios;

/// <summary>Parts that a library user puts in place of the settings' own. Each is made anew for every subscription.</summary>
internal sealed record Plugins(
    Func<ISolver>? Solver = null,
    Func<IUpdateRule>? Rule = null,
    (int UavCount, Func<IPositionSource> Source)? Positions = null
);
