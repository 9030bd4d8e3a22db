using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning is asked for.</summary>
/// <param name="MaxLoss">The share of the best rate that the period may lose.</param>
/// <param name="MostSeeds">The most seeds for choosing the period; null for the usual number.</param>
internal sealed record TuningGoal(double MaxLoss = 0.05, int? MostSeeds = null)
{
    public const int FewestSeeds = 5;
}

/// <summary>A tuning's answer, and the settings that put it into effect.</summary>
internal sealed record Tuned(TuningSummary Summary, SettingLayers Recommended, Scenario Scenario, Func<IController>? Controller);

/// <summary>
/// From a flight to one answer, as a series of small sweeps. One block of seeds picks the controller, the next its period,
/// and a third measures what to expect, so no figure owes anything to the luck that it was chosen by.
/// </summary>
internal sealed class Tuner
{
    // A gain smaller than this is not worth a controller that a network does not have today.
    private const double LeastWorthwhileGain = 0.02;
    private const double LeastGainFromAssociation = 0.01;

    // The ladder starts where the fastest UAV flies about this far in a period.
    private const double FirstStrideM = 25;
    private const int FirstRungs = 3;
    private const double LongFlightS = 240;

    private static readonly double[] PeriodsS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];

    private readonly TuningSetup _setup;
    private readonly TuningGoal _goal;

    private readonly double[] _ladderS;
    private readonly int _firstRung;
    private readonly int[] _looks;
    private readonly Seeds _screening;
    private readonly Seeds _choosing;
    private readonly Seeds _fresh;

    public Tuner(TuningSetup setup, TuningGoal goal)
    {
        (_setup, _goal) = (setup, goal);
        _ladderS =
        [
            .. PeriodsS.Where(periodS => periodS < setup.Flight.DurationS / 1.5 && IsAllowed(periodS)),
            double.PositiveInfinity,
        ];
        int rung = Array.FindLastIndex(_ladderS, periodS => periodS * setup.Flight.SpeedMps <= 1.5 * FirstStrideM);
        _firstRung = Math.Max(0, Math.Min(rung, _ladderS.Length - FirstRungs));

        // A long flight averages out more of each seed's luck.
        int most = goal.MostSeeds ?? (setup.Flight.DurationS > LongFlightS ? 16 : 32);
        _looks = [.. ((int[])[most / 4, most / 2, most]).Select(count => Math.Max(TuningGoal.FewestSeeds, count)).Distinct()];
        _screening = new Seeds(Settings.Simulation.Seed, _looks[0]);
        _choosing = _screening.Next(_looks[^1]);
        _fresh = _choosing.Next(Math.Max(TuningGoal.FewestSeeds, most / 2));
        if (_fresh.First + _fresh.Count < _screening.First)
        {
            throw new BadInputException("--seed", $"the seeds would pass {int.MaxValue}");
        }
    }

    /// <summary>Tells this tuning's progress from that of any other.</summary>
    public string Fingerprint
    {
        get
        {
            string[] asked = [$"{_goal}", $"{_setup.NamedSolver}"];
            return new SweepPlan([(_setup.Scenario, SweepCell.Of(Settings, asked))], seedCount: 1).Manifest.Fingerprint;
        }
    }

    private ScenarioSettings Settings => _setup.Scenario.Settings;

    public Tuned Run(Execution execution)
    {
        var trials = new Trials(execution, _setup.Controller);
        SettingLayers optimiser = PickOptimiser(trials);
        PeriodCurve optimised = SearchPeriod(trials, optimiser, Step.Period);
        Seeds used = _choosing with { Count = optimised.Answer.Runs.Length };
        TunedRule rival = Rival(trials, SolverKind.Nearest, Step.Rival, used);
        Comparison gain = SimplePower.Compare(rival, Settings, optimised.Answer)[0];
        bool pays = gain is { Standing: Standing.Better, Gain: >= LeastWorthwhileGain };
        double? offsetDb = pays ? null : SimplePower.OffsetDb(rival.Rivals, Settings);
        SettingLayers controller = offsetDb is double db ? _setup.SimpleRule(db) : optimiser;
        PeriodCurve curve = pays ? optimised : SearchPeriod(trials, controller, Step.SimplePeriod);
        SettingLayers recommended = At(controller, curve.PeriodOf(curve.Answer));

        (Scenario scenario, SweepCell cell) = Cell(recommended);
        CellResult expected = trials.Run(Step.Measuring, [(scenario, cell with { KeepsProfile = true })], _fresh)[0];
        CellResult optimiserFresh = pays
            ? expected
            : trials.Run(Step.Measuring, [Cell(At(optimiser, optimised.PeriodOf(optimised.Answer)))], _fresh)[0];
        var findings = new TuningFindings(_setup, _goal, scenario, expected, offsetDb)
        {
            Curve = curve,
            OptimiserCurve = optimised,
            Optimiser = optimiserFresh,
            Nearest = Rival(trials, SolverKind.Nearest, Step.Measuring, _fresh),
            A3 = Rival(trials, SolverKind.A3, Step.Measuring, _fresh),
            Clocks = new OtherClocks(_setup, trials, _goal.MaxLoss, _fresh with { Count = _looks[0] }).Measure(
                recommended,
                expected
            ),
            Weakest = WeakestStretch.Find(scenario, [.. trials.Profiles]),
            Seeds = new SeedUse(_screening, _choosing with { Count = curve.Answer.Runs.Length }, _choosing.Count, _fresh),
        };
        return new Tuned(findings.Summarise(), recommended, scenario, pays ? _setup.Controller : null);
    }

    private static SettingLayers At(SettingLayers controller, double periodS) =>
        TuningSetup.Set(controller, "Optimizer:Period", double.IsFinite(periodS) ? Period.FromSeconds(periodS) : Period.Never);

    private bool IsAllowed(double periodS) =>
        Settings.Simulation.Tick.Value.TotalSeconds / periodS <= Limits.MostUpdatesPerTick
        && Settings.Optimizer.Latency.Value.TotalSeconds / periodS <= Limits.MostPendingDecisions;

    private (Scenario Scenario, SweepCell Cell) Cell(SettingLayers layers) => _setup.Cell(layers);

    private TunedRule Rival(Trials trials, SolverKind rule, Step step, Seeds seeds) =>
        new(
            trials.Run(
                step,
                [.. Baselines.OpenLoop(_setup.Scenario, Period.FromSeconds(Baselines.LongestPeriodS), [], rule)],
                seeds
            )
        );

    /// <summary>
    /// The solver that gains the most at equal harm. Choosing the association must earn its place over choosing powers
    /// alone.
    /// </summary>
    private SettingLayers PickOptimiser(Trials trials)
    {
        SettingLayers With(SolverKind solver) => TuningSetup.Set(_setup.Layers, "Optimizer:Solver", solver);

        if (_setup.Controller is not null)
        {
            return _setup.Layers;
        }

        if (_setup.NamedSolver is SolverKind named)
        {
            return With(named);
        }

        SolverKind[] solvers = Settings.Power.IsPlanned()
            ? [SolverKind.Nearest, SolverKind.Predictive, SolverKind.Exact]
            : [SolverKind.Predictive, SolverKind.Exact];
        double periodS = _ladderS[Math.Min(_firstRung + 1, _ladderS.Length - 1)];
        CellResult[] results = trials.Run(
            Step.Controller,
            [.. solvers.Select(solver => Cell(At(With(solver), periodS)))],
            _screening
        );
        TunedRule rival = Rival(trials, SolverKind.Nearest, Step.Controller, _screening);
        Comparison[] gains = SimplePower.Compare(rival, Settings, results);
        double Merit(int index) => gains[index].Gain - (solvers[index].Optimises() ? LeastGainFromAssociation : 0);

        return With(solvers[Enumerable.Range(0, solvers.Length).MaxBy(Merit)]);
    }

    private PeriodCurve SearchPeriod(Trials trials, SettingLayers controller, Step step)
    {
        CellResult[] Run(double[] periodsS, int seedCount) =>
            trials.Run(
                step,
                [.. periodsS.Select(periodS => Cell(At(controller, periodS)))],
                _choosing with
                {
                    Count = seedCount,
                }
            );

        // The answer is the optimiser's or the simple rule's.
        var search = new PeriodSearch(_ladderS, _looks, _goal.MaxLoss, Run)
        {
            HarmBudget = Settings.Power.GroundBudget.Value,
            SearchCount = 2,
        };
        return search.Run(_firstRung, Math.Min(_firstRung + FirstRungs, _ladderS.Length) - 1);
    }
}
