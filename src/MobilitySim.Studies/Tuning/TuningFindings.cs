using MathNet.Numerics.Distributions;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>Sums up the runs behind a tuning's answer.</summary>
internal sealed class TuningFindings(
    TuningSetup setup,
    TuningGoal goal,
    SeedPlan seeds,
    Contest contest,
    SideStudies? side,
    SoundingFindings? sounding
)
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
        HandoverSearch.OffsetKey,
        HandoverSearch.TimeKey,
        "Heights:Control",
        "Heights:Period",
        "Heights:LowestM",
        "Heights:HighestM",
        "Heights:ClimbRateMps",
    ];

    private readonly Scenario _recommended = setup.Cell(contest.Winner.Deployment).Scenario;
    private readonly Fitted? _optimiser = contest.OptimiserIndex is int index ? contest.Fitted[index] : null;

    private CellResult Expected => contest.Winner.Runs;

    private bool BreaksBudget =>
        BudgetFit.Breaks(Expected.GroundHarmInFlight?.Mean, setup.Scenario.Settings.Power.GroundBudget.Value);

    private bool PeriodIsShown =>
        _optimiser?.Curve?.Choice is { Chosen: not null } choice && (choice.Allowance.NeedsProof || !choice.IsClose);

    public TuningSummary Summarise(Obstacle[] obstacles)
    {
        ScenarioSettings settings = setup.Scenario.Settings;
        Comparison? againstNearest = Against(side?.Nearest, Expected);
        var assumptions = new AssumptionWords(setup);
        var summary = new TuningSummary
        {
            Recommendation = Advice(againstNearest?.Gain) with { Usable = obstacles is [], Obstacles = obstacles },
            Candidates = [.. contest.Fresh.Select((tried, index) => ResultOf(tried, contest.Ranking.OutcomeOf(index)))],
            AsToday = ResultOf(contest.Today, contest.Ranking.FaultOf(contest.Today.Runs) ?? Outcome.NotNeeded),
            Expected = Expect(),
            AgainstTunedNearest = againstNearest,
            AgainstTunedA3 = Against(side?.A3, Expected),
            Optimiser = contest.Optimiser is Tried optimiser ? Describe(optimiser) : null,
            BeamPeriodS = side?.Clocks.Beams.PeriodOf(side.Clocks.Beams.Answer),
            Weakest = side?.Weakest,
            Sounding = sounding is null ? null : SoundingSummary.Of(sounding, settings),
            Curves = new CurveFindings(setup, contest, side).Curves(),
            MaxLoss = goal.MaxLoss,
            Goal = goal.Protects,
            GroundBudget = settings.Power.GroundBudget.Value,
            MostHarm = contest.Ranking.MostHarm,
            CoarseTickS = setup.CoarseTick?.Value.TotalSeconds,
            BandwidthKHz = settings.GrantKHz(),
            RateUnit = settings.Unit().Name,
            NeedKbps = settings.NeedKbps(),
            OutageKbps = settings.Simulation.OutageKbps,
            Seeds = new SeedUse(
                seeds.Screening,
                seeds.Choosing.Take(_optimiser?.Chosen.Runs.Runs.Length ?? 0),
                seeds.Looks[^1],
                seeds.Fresh
            )
            {
                ForPower = seeds.Choosing,
            },
            Assumptions = assumptions.All(),
            MainAssumption = assumptions.Shakiest(),
            Warnings = [.. _recommended.Notes, .. CommonWarnings()],
        };
        string advice = new AdviceWords(summary, _recommended, settings.Handover).Sentence();
        MapTrust? trust = Expected.Trust;
        string[] opening = trust is { IsConfident: true } ? [advice, trust.Sentence()] : [trust?.Beside(advice) ?? advice];
        string[] verdict = [.. opening, .. SoundingWords.Verdict(summary), .. new VerdictWords(summary).Paragraphs()];
        string[] details = new DetailWords(summary, settings.Power.Latency.Value, side?.Clocks.FlownS).Paragraphs();
        return summary with { Text = [.. verdict, .. details], VerdictParagraphs = verdict.Length };
    }

    private static double? Finite(double? periodS) => periodS is double known && double.IsFinite(known) ? known : null;

    private static double HarmOf(CellResult cell) => cell.GroundHarm?.Mean ?? 0;

    /// <summary>Student's interval for one further flight, which allows for the doubt about the mean and the spread.</summary>
    private static FlightRange NineInTen(double[] rates)
    {
        Estimate mean = Estimate.Of(rates);
        double margin = StudentT.InvCDF(0, 1, mean.Count - 1, 0.95) * mean.StandardError * Math.Sqrt(mean.Count + 1);
        return new FlightRange(Math.Max(0, mean.Mean - margin), mean.Mean + margin);
    }

    private Comparison? Against(TunedRule? rule, CellResult? cell) =>
        rule is null || cell is null ? null : EqualHarm.Compare(rule, setup.Scenario.Settings, cell);

    private TuningAdvice Advice(double? gain)
    {
        Deployment winner = contest.Winner.Deployment;
        PowerMode power = _recommended.Settings.Power.Control;
        StudyBand band = StudyBand.Of(_recommended.Settings);
        HandoverSettings? chosenRule = band.A3OffsetsDb is [] ? null : _recommended.Settings.Handover;

        // A range needs more flights than a mean does, so those on the choosing seeds count too.
        RunSummary[] flights = [.. Expected.Runs, .. contest.Fitted[contest.Ranking.WinnerIndex].Chosen.Runs.Runs];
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
            CsiPeriodS = sounding?.PeriodS,
            PowerOffsetDb = winner.Candidate.IsSimple && power != PowerMode.Guard ? winner.KnobDb : null,
            TargetReceiveDbm = band.ValueOf(StudyBand.TargetKey),
            PeriodIsShown = !winner.Candidate.HasPeriod || PeriodIsShown,
            GroundHarmInFlight = Expected.GroundHarmInFlight?.Mean,
            GroundRateLoss = Expected.GroundRateLoss?.Mean,
            WorstGroundHarm = Expected.WorstGroundHarm?.Mean,
            SingleFlight = NineInTen([.. flights.Select(run => run.MeanMinUavRate ?? 0)]),
            SingleFlightKbps = Expected.MeanKbps is null ? null : NineInTen([.. flights.Select(run => run.MeanMinUavKbps ?? 0)]),
            MeanMinUavKbps = Expected.MeanKbps?.Mean,
            FailuresPerMin = Expected.FailuresPerMin?.Mean,
            P0Dbm = band.ValueOf(StudyBand.P0Key),
            A3OffsetDb = chosenRule?.A3OffsetDb,
            A3TimeToTriggerS = chosenRule?.A3TimeToTrigger.Value.TotalSeconds,
        };
    }

    private CandidateResult ResultOf(Tried tried, Outcome outcome)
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
            Outcome = outcome,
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
            Change = Measured.Of(runs.ChangeFrom(contest.Ranking.Best, contest.Ranking.Allowance.Goal)),
            Settings = CandidateKeys
                .Where(key => own.TextOf(key) != recommended.TextOf(key))
                .ToDictionary(key => key, own.TextOf),
        };
    }

    private OptimiserTried Describe(Tried optimiser)
    {
        (Deployment deployment, CellResult runs) = optimiser;
        return new(
            runs.Cell.Name(),
            setup.Scenario.Settings.Power.Control,
            Finite(deployment.PeriodS),
            runs.MeanRate.Mean,
            HarmOf(runs),
            Against(side?.Nearest, runs)
        )
        {
            Candidate = contest.OptimiserIndex,
            PeriodIsShown = PeriodIsShown,
            AgainstTunedFeedback = Baselines.Hardest(
                (side?.Feedback ?? []).Select(rule => EqualHarm.Compare(rule, setup.Scenario.Settings, runs))
            ),
            AtEqualRateLoss = side?.Nearest.CompareAtEqualLoss(runs),
            WithoutPlan = Against(side?.Nearest, side?.WithoutPlan),
        };
    }

    private Expectation Expect()
    {
        Measured Across(Func<RunSummary, double?> figure) => Measured.Of(Expected.Across(run => figure(run) ?? 0));

        return new Expectation(
            Across(run => run.MeanMinUavRate),
            Across(run => run.P05MinUavRate),
            Across(run => run.OutageFraction),
            Measured.OfKnown(side?.AtAdvisedTick.Across(run => run.LongestOutageS ?? 0)),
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

    /// <summary>
    /// What only a seed or two warn of is their luck, and the figures show it. So is one seed's harm, where the mean passes.
    /// </summary>
    private IEnumerable<string> CommonWarnings() =>
        Expected
            .Runs.SelectMany(run => run.Warnings)
            .Where(warning => BreaksBudget || !warning.Contains(BudgetWatch.Opening))
            .GroupBy(StudyWords.KindOf)
            .Where(kind => 3 * kind.Count() >= Expected.Runs.Length)
            .Select(kind => kind.First());
}
