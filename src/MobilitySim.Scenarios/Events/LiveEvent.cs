using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Scenarios.Events;

/// <summary>
/// Something from outside simulated time. It enters the pipeline only at a tick and is recorded with it, so a replay
/// that is given the same events at the same ticks does exactly what the live run did.
/// </summary>
internal abstract record LiveEvent;

internal sealed record PositionReceived(PositionReport Report) : LiveEvent;

internal sealed record PeriodChanged(Period Period) : LiveEvent;

internal sealed record SolverChanged(SolverKind Solver) : LiveEvent;

internal sealed record BudgetChanged(Share Budget) : LiveEvent;

internal sealed record OptimiseNow : LiveEvent;

/// <summary>The optimiser that runs beside the pipeline has finished.</summary>
internal sealed record DecisionReady : LiveEvent;

/// <summary>Changes no result. A speed of 0 is a pause.</summary>
internal sealed record PaceChanged(double Speed) : LiveEvent;
