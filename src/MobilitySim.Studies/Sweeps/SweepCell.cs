using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Sweeps;

/// <summary>One setting of a sweep, as stored in its manifest.</summary>
/// <param name="Solver">The solver.</param>
/// <param name="Trigger">What calls for updates.</param>
/// <param name="Timing">The period, the distance in metres or the rate fall, as text.</param>
/// <param name="AxisValues">One for each further axis.</param>
/// <param name="World">Cells with the same number run together on one stream of channels.</param>
internal sealed record SweepCell(SolverKind Solver, TriggerKind Trigger, string Timing, string[] AxisValues, int World)
{
    /// <summary>Set on the runs of <c>nearest</c> that only serve the comparison at equal harm: how far their power is raised.</summary>
    public double? RivalOffsetDb { get; init; }

    /// <summary>Whether the network chooses the association, the heights or the powers, so that it has a rival to beat.</summary>
    public bool Optimises { get; init; }

    /// <summary>Infinite for never, and null under another trigger.</summary>
    public double? PeriodS() => Trigger == TriggerKind.Period ? Period.Parse(Timing)?.Seconds(TimeSpan.Zero) : null;

    public string AxisKey() => string.Join('\n', AxisValues);
}
