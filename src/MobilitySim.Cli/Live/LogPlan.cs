using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Live;
using MobilitySim.Trajectories;

namespace MobilitySim.Cli.Live;

/// <summary>How a live run is cut into parts, each of which is a scenario of its own.</summary>
/// <param name="whole">The run.</param>
/// <param name="partLength">Null for one part.</param>
/// <param name="systemClock">It was started with the run.</param>
internal sealed class LogPlan(Scenario whole, TimeSpan? partLength, SystemClockWatch systemClock)
{
    // A part is named after its start, so a longer step of the clock begins a new one. Some machines take short ones often.
    private const double LongestStepInPartS = 60;

    // A copy of the settings, as the dashboard's controls have left them.
    private readonly ScenarioSettings _controlled = whole.Settings.ForPart(partLength ?? default);

    /// <summary>A flight file's own dates come first. Without them, parts need the system clock's to be joined.</summary>
    public bool IsStamped { get; } = !whole.HasPlan || (partLength is not null && !new RowStamps(whole).HasSharedUtc);

    /// <summary>Whether the clock has been set so far that the present part's name is of no use for further rows.</summary>
    public bool NeedsNewPart { get; private set; }

    /// <summary>By the system clock as it stands now.</summary>
    public DateTime UtcAt(long tick) => systemClock.StartUtc + whole.TimeOf(tick);

    /// <summary>Null unless the rows' stamps come from the system clock, and that has just been set.</summary>
    public ClockStepped? CheckClock()
    {
        ClockStepped? step = IsStamped ? systemClock.Check() : null;
        NeedsNewPart |= partLength is not null && Math.Abs(step?.StepS ?? 0) > LongestStepInPartS;
        return step;
    }

    /// <summary>Notes the settings that were changed, since the next part starts with them.</summary>
    public void Follow(LiveEvent[] events)
    {
        foreach (LiveEvent happened in events)
        {
            switch (happened)
            {
                case PeriodChanged change:
                    (_controlled.Optimizer.Period, _controlled.Trigger.Kind) = (change.Period, TriggerKind.Period);
                    break;
                case CsiPeriodChanged change:
                    _controlled.Csi.Period = change.Period;
                    break;
                case SolverChanged change:
                    _controlled.Optimizer.Solver = change.Solver;
                    break;
                case BudgetChanged change:
                    _controlled.Power.GroundBudget = change.Budget;
                    break;
            }
        }
    }

    /// <param name="carried">Null for the first part.</param>
    public Scenario Part(Carryover? carried)
    {
        NeedsNewPart = false;
        long firstTick = carried?.FirstTick ?? 0;
        TimeSpan left = whole.TimeOf(whole.TickCount - firstTick);
        ScenarioSettings settings = partLength is TimeSpan length
            ? _controlled.ForPart(length < left ? length : left)
            : whole.Settings;
        if (partLength is not null && whole.Band.Pilots is not null)
        {
            // An early part has seen fewer UAVs at once, and its replay must not count its own pilots.
            settings.Csi.Pilots = whole.Band.Pilots.Count;
        }

        return whole.With(
            settings,
            whole.Flights with
            {
                StartUtc = IsStamped ? UtcAt(firstTick) : null,
                UtcSteps = new UtcSteps(),
                Carryover = carried,
                Frame = whole.Flights.Frame ?? (carried?.Origin is GeoPoint origin ? new LocalFrame(origin) : null),
            }
        );
    }
}
