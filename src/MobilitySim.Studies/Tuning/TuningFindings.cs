using MathNet.Numerics.Distributions;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>Sums up the runs behind a tuning's answer.</summary>
internal sealed class TuningFindings(TuningSetup setup, TuningGoal goal, SeedPlan seeds, Contest contest, Evidence evidence)
{
    /// <summary>All in which one candidate can differ from another.</summary>
    private static readonly string[] CandidateKeys =
    [
        "Optimizer:Solver",
        "Optimizer:Period",
        "Power:Control",
        "Power:Period",
        "Power:Trim",
        Knob.BudgetKey,
        Knob.MeanLevelKey,
        Knob.GuardMarginKey,
        StudyBand.TargetKey,
        StudyBand.P0Key,
        "Heights:Control",
        "Heights:Period",
        "Heights:LowestM",
        "Heights:HighestM",
        "Heights:ClimbRateMps",
    ];

    private readonly Scenario _recommended = setup.Cell(contest.Winner.Deployment).Scenario;
    private readonly Fitted _optimiser = contest.Fitted[contest.OptimiserIndex];

    private CellResult Expected => contest.Winner.Runs;

    private bool PeriodIsShown => _optimiser.Curve?.Choice.Chosen is not null;

    public TuningSummary Summarise()
    {
        ScenarioSettings settings = setup.Scenario.Settings;
        Comparison againstNearest = Against(evidence.Nearest, Expected);
        var summary = new TuningSummary
        {
            Recommendation = Advice(againstNearest.Gain),
            Candidates = [.. contest.Fresh.Select(ResultOf)],
            Expected = Expect(),
            AgainstTunedNearest = againstNearest,
            AgainstTunedA3 = Against(evidence.A3, Expected),
            Optimiser = Optimiser(),
            BeamPeriodS = evidence.Clocks.Beams.PeriodOf(evidence.Clocks.Beams.Answer),
            Weakest = evidence.Weakest,
            Curves = Curves(),
            MaxLoss = goal.MaxLoss,
            Goal = goal.Protects,
            GroundBudget = settings.Power.GroundBudget.Value,
            BandwidthKHz = settings.GrantKHz(),
            RateUnit = settings.Unit().Name,
            NeedKbps = settings.Simulation.NeedKbps,
            OutageKbps = settings.Simulation.OutageKbps,
            Seeds = new SeedUse(
                seeds.Screening,
                seeds.Choosing.Take(_optimiser.Chosen.Runs.Runs.Length),
                seeds.Looks[^1],
                seeds.Fresh
            )
            {
                ForPower = seeds.Choosing,
            },
            Assumptions = new AssumptionWords(setup).All(),
            MainAssumption = new AssumptionWords(setup).Shakiest(),
            Warnings = [.. _recommended.Notes, .. CommonWarnings()],
        };
        string[] verdict = new VerdictWords(summary, _recommended.Settings, _recommended.MostFlying).Paragraphs();
        string[] details = new DetailWords(summary, settings.Power.Latency.Value).Paragraphs();
        return summary with { Text = [.. verdict, .. details], VerdictParagraphs = verdict.Length };
    }

    private static double? Finite(double? periodS) => periodS is double known && double.IsFinite(known) ? known : null;

    private static double HarmOf(CellResult cell) => cell.GroundHarm?.Mean ?? 0;

    private static CurvePoint Point(double periodS, CellResult cell, CellResult reference) =>
        new(Finite(periodS), Measured.Of(cell.MeanRate), Measured.Of(cell.ChangeFrom(reference)), cell.P05Rate.Mean, HarmOf(cell))
        {
            P05Change = Measured.Of(cell.ChangeFrom(reference, RateGoal.P05)),
        };

    private static CurvePoint[] Points(PeriodCurve curve) =>
        [
            .. curve.PeriodsS.Zip(curve.Cells, (periodS, cell) =>
                Point(periodS, cell, curve.Choice.Best) with
                {
                    IsChosen = cell == curve.Answer,
                    HarmsTooMuch = !curve.Eligible.Contains(cell) && !curve.Unsafe.Contains(cell),
                    LosesTheLink = curve.Unsafe.Contains(cell),
                }
            ),
        ];

    private static RivalPoint[] Points(TunedRule rule) =>
        [.. rule.Rivals.Select(rival => new RivalPoint(rival.Cell.RivalOffsetDb ?? 0, rival.MeanRate.Mean, HarmOf(rival)))];

    /// <summary>Student's interval for one further flight, which allows for the doubt about the mean and the spread.</summary>
    private static FlightRange NineInTen(double[] rates)
    {
        Estimate mean = Estimate.Of(rates);
        double margin = StudentT.InvCDF(0, 1, mean.Count - 1, 0.95) * mean.StandardError * Math.Sqrt(mean.Count + 1);
        return new FlightRange(Math.Max(0, mean.Mean - margin), mean.Mean + margin);
    }

    private Comparison Against(TunedRule rule, CellResult cell) => EqualHarm.Compare(rule, setup.Scenario.Settings, cell);

    private TuningAdvice Advice(double gain)
    {
        Deployment winner = contest.Winner.Deployment;
        PowerMode power = _recommended.Settings.Power.Control;
        StudyBand band = StudyBand.Of(_recommended.Settings);
        HandoverSettings? chosenRule = band.A3OffsetsDb is [] ? null : _recommended.Settings.Handover;
        return new(
            Expected.Cell.Name(),
            Finite(winner.PeriodS),
            Expected.MeanRateBpsHz.Mean,
            Expected.HandoversPerMin,
            HarmOf(Expected),
            gain
        )
        {
            Power = power,
            OptimisingPays = !winner.Candidate.IsSimple,
            PowerOffsetDb = winner.Candidate.IsSimple && power != PowerMode.Guard ? winner.KnobDb : null,
            TargetReceiveDbm = band.ValueOf(StudyBand.TargetKey),
            PeriodIsShown = !winner.Candidate.HasPeriod || PeriodIsShown,
            GroundHarmInFlight = Expected.GroundHarmInFlight?.Mean,
            GroundRateLoss = Expected.GroundRateLoss?.Mean,
            WorstGroundHarm = Expected.WorstGroundHarm?.Mean,
            SingleFlight = NineInTen([.. evidence.SingleFlights.Select(run => run.MeanMinUavRate ?? 0)]),
            SingleFlightKbps = Expected.MeanKbps is null
                ? null
                : NineInTen([.. evidence.SingleFlights.Select(run => run.MeanMinUavKbps ?? 0)]),
            MeanMinUavKbps = Expected.MeanKbps?.Mean,
            FailuresPerMin = Expected.FailuresPerMin?.Mean,
            P0Dbm = band.ValueOf(StudyBand.P0Key),
            A3OffsetDb = chosenRule?.A3OffsetDb,
            A3TimeToTriggerS = chosenRule?.A3TimeToTrigger.Value.TotalSeconds,
        };
    }

    private CandidateResult ResultOf(Tried tried, int index)
    {
        (Deployment deployment, CellResult runs) = tried;
        PowerSettings power = setup.Cell(deployment).Scenario.Settings.Power;
        (SettingLayers own, SettingLayers recommended) = (deployment.Layers, contest.Winner.Deployment.Layers);
        return new(
            runs.Cell.Name(),
            power.Control,
            Finite(deployment.PeriodS),
            runs.MeanRateBpsHz.Mean,
            HarmOf(runs),
            runs.GroundRateLoss?.Mean ?? 0
        )
        {
            Outcome = contest.Ranking.OutcomeOf(index),
            IsOwn = runs.Cell.Controller is not null,
            UsesUpdateClock = deployment.Candidate.HasPeriod,
            PowerPeriodS = Finite((power.FeedbackPeriod() ?? power.Period)?.Seconds(setup.Scenario.Tick)),
            IsTrimmed = power.Trim is not null,
            P05MinUavRate = runs.P05RateBpsHz.Mean,
            MeanMinUavKbps = runs.MeanKbps?.Mean,
            P05MinUavKbps = runs.P05Kbps?.Mean,
            FailuresPerMin = runs.FailuresPerMin?.Mean,
            NeedMetFraction = runs.NeedMet?.Mean,
            OutageFraction = runs.Outage.Mean,
            GroundHarmInFlight = runs.GroundHarmInFlight?.Mean ?? 0,
            WorstGroundHarm = runs.WorstGroundHarm?.Mean ?? 0,
            Change = Measured.Of(runs.ChangeFrom(contest.Ranking.Best, goal.Protects)),
            Settings = CandidateKeys
                .Where(key => own.TextOf(key) != recommended.TextOf(key))
                .ToDictionary(key => key, own.TextOf),
        };
    }

    private OptimiserTried Optimiser()
    {
        (Deployment deployment, CellResult runs) = contest.Optimiser;
        return new(
            runs.Cell.Name(),
            setup.Scenario.Settings.Power.Control,
            Finite(deployment.PeriodS),
            runs.MeanRate.Mean,
            HarmOf(runs),
            Against(evidence.Nearest, runs)
        )
        {
            Candidate = contest.OptimiserIndex,
            PeriodIsShown = PeriodIsShown,
            AgainstTunedFeedback = Baselines.Hardest(evidence.Feedback.Select(rule => Against(rule, runs))),
            AtEqualRateLoss = evidence.Nearest.CompareAtEqualLoss(runs),
            WithoutPlan = evidence.WithoutPlan is CellResult guessing ? Against(evidence.Nearest, guessing) : null,
        };
    }

    private Expectation Expect()
    {
        Measured Across(Func<RunSummary, double?> figure) => Measured.Of(Expected.Across(run => figure(run) ?? 0));

        return new Expectation(
            Across(run => run.MeanMinUavRate),
            Across(run => run.P05MinUavRate),
            Across(run => run.OutageFraction),
            Measured.Of(evidence.AtAdvisedTick.Across(run => run.LongestOutageS ?? 0)),
            Across(run => run.GroundHarm),
            Across(run => run.GroundFloorFraction),
            Across(run => 60 * run.Handovers / run.SimulatedSeconds),
            Across(run => run.MeanTxPowerDbm)
        )
        {
            GroundHarmInFlight = Measured.OfKnown(Expected.GroundHarmInFlight),
            GroundRateLoss = Measured.OfKnown(Expected.GroundRateLoss),
            WorstGroundHarm = Measured.OfKnown(Expected.WorstGroundHarm),
            MeanMinUavKbps = Measured.OfKnown(Expected.MeanKbps),
            P05MinUavKbps = Measured.OfKnown(Expected.P05Kbps),
            FailuresPerMin = Measured.OfKnown(Expected.FailuresPerMin),
            NeedMetFraction = Measured.OfKnown(Expected.NeedMet),
        };
    }

    private TuningCurves Curves()
    {
        ClockFindings clocks = evidence.Clocks;
        string fittedKey = _optimiser.Candidate.Knob.Key;
        PeriodCurve curve = _optimiser.Curve ?? throw new InvalidOperationException("The optimiser has a period.");
        CurvePoint[] updates =
        [
            .. Points(curve)
                .Zip(_optimiser.AlongCurve, (point, tried) => point with { Fit = tried.Deployment.Layers.TextOf(fittedKey) }),
        ];
        double budget = setup.Scenario.Settings.Power.GroundBudget.Value;
        CurvePoint LoopPoint(double periodS, CellResult cell) =>
            Point(periodS, cell, clocks.Recommended) with
            {
                HarmsTooMuch = BudgetFit.Breaks(cell.GroundHarmInFlight?.Mean, budget),
            };

        CurvePoint[] powerLoop = Array.ConvertAll(clocks.PowerLoop, loop => LoopPoint(loop.PeriodS, loop.Cell));
        double guardPeriodS = PowerSettings.GuardPeriod.Seconds(setup.Scenario.Tick);
        return new(updates, updates, Points(clocks.Beams), powerLoop, Points(evidence.Nearest), Points(evidence.A3))
        {
            TunedBalance = evidence.Feedback is [TunedRule balance, ..] ? Points(balance) : [],
            Guard = clocks.Guard is CellResult guard ? LoopPoint(guardPeriodS, guard) : null,
            FittedKey = fittedKey,
        };
    }

    /// <summary>What only a seed or two warn of is that seed's luck, and the figures show it.</summary>
    private IEnumerable<string> CommonWarnings() =>
        Expected
            .Runs.SelectMany(run => run.Warnings)
            .GroupBy(StudyWords.KindOf)
            .Where(kind => 3 * kind.Count() >= Expected.Runs.Length)
            .Select(kind => kind.First());
}
