using System.Collections.Immutable;
using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Live;

namespace MobilitySim.Cli.Live;

/// <summary>How a run went over all its parts, in sentences, and the path of the last part's report.</summary>
internal sealed record LiveEnding(bool Complete, string[] Verdict, string Report)
{
    public int Parts { get; init; }

    /// <summary>The folder that holds the parts; null for a run that does not rotate.</summary>
    public string? Log { get; init; }
}

/// <summary>What every viewer is shown of the run as a whole.</summary>
internal sealed record LiveState(bool Paused, double Speed, string Period, string Solver)
{
    /// <summary>What calls for updates: period, distance, rate or a3. The period is in force only under the first.</summary>
    public string Trigger { get; init; } = SettingNode.Spell(TriggerKind.Period);

    /// <summary>Null unless the network chooses the powers.</summary>
    public string? Budget { get; init; }

    /// <summary>Null without pilots.</summary>
    public string? CsiPeriod { get; init; }

    public bool Done { get; init; }

    /// <summary>Null until the run has ended and its files are written.</summary>
    public LiveEnding? Ending { get; init; }

    public long MergedTriggers { get; init; }

    public ImmutableList<string> Warnings { get; init; } = [];

    public Dictionary<string, long>? Packets { get; init; }
}

/// <summary>Checks the dashboard's controls and passes them on to the pipeline and the pacer. Safe on any thread.</summary>
internal sealed class LiveControls(Scenario scenario, Inbox inbox, double speed)
{
    public const double SlowestSpeed = 0.001,
        FastestSpeed = 100_000;
    private const string Place = "control";

    private readonly Lock _gate = new();
    private LiveState _state = new(false, speed, $"{scenario.Settings.Optimizer.Period}", scenario.Settings.DeciderName())
    {
        Trigger = SettingNode.Spell(scenario.Settings.Trigger.Kind),
        Budget = scenario.Settings.Power.IsPlanned() ? $"{scenario.Settings.Power.GroundBudget}" : null,
        CsiPeriod = scenario.Settings.HasPilots() ? scenario.Settings.Csi.Period.InMilliseconds() : null,
    };

    public event Action<double>? PaceChanged;

    public LiveState State
    {
        get
        {
            LiveState state = _state;
            return state with
            {
                Trigger = FollowsOnlyA3(state) ? state.Solver : state.Trigger,
                Packets = scenario.HasPlan ? null : inbox.Metrics.Faults(),
            };
        }
    }

    public void Change(Func<LiveState, LiveState> change)
    {
        lock (_gate)
        {
            _state = change(_state);
        }
    }

    /// <summary>Applies an object of one key: paused, speed, period, csiPeriod, solver, budget or optimise.</summary>
    public void Apply(JsonElement request) =>
        Change(state =>
        {
            JsonField root = new JsonField(request, Place).WithKeys(
                "paused",
                "speed",
                "period",
                "csiPeriod",
                "solver",
                "budget",
                "optimise"
            );
            string name =
                request.GetPropertyCount() == 1
                    ? request.EnumerateObject().First().Name
                    : throw root.Refuse("send one control at a time");
            JsonField value = root[name];
            (LiveState next, LiveEvent happened) = name switch
            {
                "paused" or "speed" when !scenario.HasPlan => throw value.Refuse(
                    "real aircraft do not wait, so a run on a feed can neither pause nor change its speed"
                ),
                "paused" => Paced(state with { Paused = value.Flag() }),
                "speed" => Paced(state with { Speed = CheckedSpeed(value) }),
                "period" when CheckedPeriod(value) is var period => (
                    state with
                    {
                        Period = $"{period}",
                        Trigger = SettingNode.Spell(TriggerKind.Period),
                    },
                    new PeriodChanged(period)
                ),
                "csiPeriod" when CheckedCsiPeriod(value) is var period => (
                    state with
                    {
                        CsiPeriod = period.InMilliseconds(),
                    },
                    new CsiPeriodChanged(period)
                ),
                "solver" when scenario.Settings.Optimizer.Controller is not null => throw value.Refuse(
                    "your own controller decides in this run, so no solver can be chosen"
                ),
                "solver" when scenario.SolverNamed(value.TextOrNull() ?? "", value) is var solver => (
                    state with
                    {
                        Solver = SettingNode.Spell(solver),
                    },
                    new SolverChanged(solver)
                ),
                "budget" when CheckedBudget(value) is var budget => (
                    state with
                    {
                        Budget = $"{budget}",
                    },
                    new BudgetChanged(budget)
                ),
                _ => (state, value.Flag() ? new OptimiseNow() : throw value.Refuse("must be true")),
            };

            // A paused run takes no events in, and must still be able to resume.
            if (happened is PaceChanged pace)
            {
                PaceChanged?.Invoke(pace.Speed);
            }

            return inbox.Post(happened) || happened is PaceChanged
                ? next
                : throw root.Refuse("too many controls are waiting; resume the run first");
        });

    private static (LiveState, LiveEvent) Paced(LiveState state) => (state, new PaceChanged(state.Paused ? 0 : state.Speed));

    private static double CheckedSpeed(JsonField value) =>
        value.TextOrNull() is string text
            ? throw value.Refuse($"{Wording.Quote(text)} is not a number from {SlowestSpeed} to {FastestSpeed}")
            : value.Number(SlowestSpeed, FastestSpeed);

    private static Period PeriodIn(JsonField value)
    {
        string text = value.TextOrNull() ?? value.Value.GetRawText();
        return Period.Parse(text) ?? throw value.Refuse($"{Wording.Quote(text)} is not {Period.Expected}");
    }

    /// <summary>Under a3, the chosen trigger waits for another solver, unless there are powers to plan at updates.</summary>
    private bool FollowsOnlyA3(LiveState state) =>
        scenario.Settings.Optimizer.Controller is null
        && state.Solver == SettingNode.Spell(SolverKind.A3)
        && !scenario.Settings.Power.IsPlannedAtUpdates();

    private Period CheckedCsiPeriod(JsonField value)
    {
        Period period = PeriodIn(value);
        return scenario.CsiPeriodFault(period) is string fault ? throw value.Refuse(fault) : period;
    }

    private Period CheckedPeriod(JsonField value)
    {
        Period period = PeriodIn(value);
        double shortestS = Math.Max(
            scenario.Tick.TotalSeconds,
            scenario.Settings.Optimizer.Latency.Value.TotalSeconds / Limits.MostPendingDecisions
        );
        return period.Seconds(scenario.Tick) >= shortestS
            ? period
            : throw value.Refuse($"{period} is shorter than the least that this run allows, {shortestS}s");
    }

    private Share CheckedBudget(JsonField value)
    {
        string text = value.TextOrNull() ?? value.Value.GetRawText();
        return scenario.Settings.Power.IsPlanned()
            ? Share.Parse(text) ?? throw value.Refuse($"{Wording.Quote(text)} is not {Share.Expected}")
            : throw value.Refuse("this run does not plan its powers; start it with --power optimize");
    }
}
