using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Sweeps;

/// <summary>How often a power loop takes a turn, and how late that takes effect.</summary>
internal sealed record LoopTiming(double PeriodS, double LatencyS);

/// <summary>One setting of a sweep, as stored in its manifest.</summary>
/// <param name="Solver">The solver.</param>
/// <param name="Trigger">What calls for updates.</param>
/// <param name="Timing">The period, the distance in metres or the rate fall, as text.</param>
/// <param name="AxisValues">One for each further axis.</param>
/// <param name="World">Cells with the same number run together on one stream of channels.</param>
internal sealed record SweepCell(SolverKind Solver, TriggerKind Trigger, string Timing, string[] AxisValues, int World)
{
    /// <summary>The name of the user's controller, if that decides in place of the solver.</summary>
    public string? Controller { get; init; }

    /// <summary>
    /// Set on the runs of <c>nearest</c> that only serve the comparison at equal harm: how far their power is raised.
    /// </summary>
    public double? RivalOffsetDb { get; init; }

    /// <summary>
    /// How such a rival sets its powers. The offset is the mean level of balance, and minus the margin of guard.
    /// </summary>
    public PowerMode RivalRule { get; init; }

    /// <summary>Null unless it is a feedback rule.</summary>
    public LoopTiming? RivalLoop { get; init; }

    /// <summary>Whether the network chooses the association, the heights or the powers, so that it has a rival to beat.</summary>
    public bool Optimises { get; init; }

    /// <summary>Whether its updates plan the powers.</summary>
    public bool PlansPowers { get; init; }

    /// <summary>Whether its runs also keep a profile of the weakest link along the flight.</summary>
    public bool KeepsProfile { get; init; }

    /// <summary>The most UAVs in the air at once. Null if that is the whole fleet.</summary>
    public int? MostAtOnce { get; init; }

    /// <summary>Its world is left for the plan to set.</summary>
    public static SweepCell Of(ScenarioSettings settings, string[] axisValues)
    {
        string timing = settings.Trigger.Kind switch
        {
            TriggerKind.Distance => SettingNode.Spell(settings.Trigger.DistanceM),
            TriggerKind.Rate => SettingNode.Spell(settings.Trigger.RateFall),
            _ => settings.Optimizer.Period == Period.EveryTick ? $"{settings.Simulation.Tick}" : $"{settings.Optimizer.Period}",
        };

        // A user's controller counts as an optimiser on the update clock, whichever solver it may call on.
        SolverKind solver = settings.Optimizer.Controller is null ? settings.Optimizer.Solver : SolverKind.Exact;
        return new SweepCell(solver, settings.Trigger.Kind, timing, axisValues, World: 0)
        {
            Controller = settings.Optimizer.Controller,
            Optimises = settings.Optimises(),
            PlansPowers = settings.Power.IsPlannedAtUpdates(),
        };
    }

    public string Name() => Controller ?? SettingNode.Spell(Solver);

    /// <summary><c>a3</c> hands over when its rule says, so its timing matters only to planned powers.</summary>
    public bool IgnoresTiming() => Solver == SolverKind.A3 && !PlansPowers;

    /// <summary>What calls for its updates, in a word or two.</summary>
    public string TimingText() =>
        IgnoresTiming()
            ? "own rule"
            : Trigger switch
            {
                TriggerKind.Distance => $"{Timing} m",
                TriggerKind.Rate => $"{PlainText.NumberOrNaN(Timing) * 100:0.#} % fall",
                _ => Timing,
            };

    /// <summary>Infinite for never, and null under another trigger.</summary>
    public double? PeriodS() => Trigger == TriggerKind.Period ? Period.Parse(Timing)?.Seconds(TimeSpan.Zero) : null;

    public string AxisKey() => string.Join('\n', AxisValues);
}
