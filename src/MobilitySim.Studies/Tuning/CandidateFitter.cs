using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>A candidate with its period and its knob chosen.</summary>
/// <param name="Chosen">With its runs on the choosing seeds.</param>
/// <param name="Curve">Null if nothing of it runs on the update clock.</param>
/// <param name="AlongCurve">What was run at each of that curve's periods.</param>
/// <param name="IsFinal">False if it has had only the first few seeds.</param>
internal sealed record Fitted(Tried Chosen, PeriodCurve? Curve, Tried[] AlongCurve, bool IsFinal)
{
    public Candidate Candidate => Chosen.Deployment.Candidate;

    /// <summary>Its runs at its best period.</summary>
    public CellResult Best => Curve?.Choice.Best ?? Chosen.Runs;
}

/// <summary>
/// Fits candidates on the choosing seeds: each to the budget at every period tried, and then to its longest period.
/// </summary>
internal sealed class CandidateFitter(TuningSetup setup, TuningGoal goal, SeedPlan seeds, Trials trials, int searchCount)
{
    // The ladder starts where the fastest UAV flies about this far in a period.
    private const double FirstStrideM = 25;
    private const int FirstRungs = 3;

    // The answer takes about this many times as long as the first round of the optimisers.
    private const double RoundsToAnswer = 6;

    private static readonly double[] PeriodsS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];

    // The runs at the period that each candidate has so far, simplest first.
    private readonly OrderedDictionary<Candidate, CellResult> _screened = [];
    private readonly Dictionary<(Candidate, double PeriodS), double> _lastKnobsDb = [];

    /// <summary>The runs of <c>a3</c>. A period that loses the link more often is out.</summary>
    private CellResult SafeEnough => _screened.GetAt(0).Value;

    private ScenarioSettings Settings => setup.Scenario.Settings;

    /// <summary>For candidates without a period. A few seeds find the knobs roughly, which spares rounds on them all.</summary>
    public Fitted[] WithoutPeriod(Candidate[] candidates)
    {
        bool areSimple = Array.TrueForAll(candidates, candidate => candidate.IsSimple);
        trials.Step = areSimple ? "fitting the simple rules to the budget" : "fitting the power loop to the budget";
        Tried[] rough = trials.Fit(Array.ConvertAll(candidates, candidate => candidate.Once), seeds.Screening);
        Seeds all = areSimple ? seeds.Choosing : seeds.Choosing.Take(seeds.Looks[^1]);
        Deployment[] starts = Array.ConvertAll(rough, tried => tried.Deployment);
        Tried[] fine = areSimple
            ? trials.FitSimpleRules(starts, goal.Protects, Settings.Power.GroundBudget.Value, all)
            : trials.Fit(starts, all);
        Fitted[] fitted = Array.ConvertAll(fine, tried => new Fitted(tried, Curve: null, AlongCurve: [], IsFinal: true));
        Array.ForEach(fitted, Note);
        return fitted;
    }

    /// <summary>
    /// On the first few seeds only. They can prove little, so the period is the longest that their means allow.
    /// </summary>
    public Fitted[] Screen(Candidate[] candidates)
    {
        trials.RoundsAhead = RoundsToAnswer;
        return SearchSideBySide(candidates, isFinal: false);
    }

    /// <summary>Adds seeds until a period is shown to be within the loss.</summary>
    public Fitted[] Finish(params Candidate[] candidates) => SearchSideBySide(candidates, isFinal: true);

    /// <summary>Candidates that are run in one round share their worlds, and at equal periods their forecasts.</summary>
    private Fitted[] SearchSideBySide(Candidate[] candidates, bool isFinal)
    {
        Search[] searches = Array.ConvertAll(candidates, candidate => Begin(candidate, isFinal));
        while (
            searches.Where(search => search.Next is not null).GroupBy(search => search.Runs.SeedCount).MinBy(round => round.Key)
                is { } round
        )
        {
            IEnumerable<string> names = round.Select(search => setup.Cell(search.Candidate.Once).Cell.Name());
            trials.Step = $"{(isFinal ? "choosing the period of" : "trying")} {string.Join(", ", names.Distinct())}";
            IEnumerable<Deployment> starts = round.SelectMany(search => StartsOf(search.Candidate, search.Runs.PeriodsS));
            trials.Fit([.. starts.OrderBy(start => start.PeriodS)], seeds.Choosing.Take(round.Key));
            foreach (Search search in round)
            {
                search.Advance();
                Note(search.Found(isFinal));
            }
        }

        return Array.ConvertAll(searches, search => search.Found(isFinal));
    }

    private void Note(Fitted fitted) => _screened[fitted.Candidate] = fitted.Chosen.Runs;

    private Search Begin(Candidate candidate, bool isFinal)
    {
        double[] ladderS = LadderOf(candidate);
        int rung = Array.FindLastIndex(ladderS, periodS => periodS * setup.Flight.SpeedMps <= 1.5 * FirstStrideM);
        int firstRung = Math.Max(0, Math.Min(rung, ladderS.Length - FirstRungs));
        List<Tried> alongCurve = [];
        CellResult[] Run(double[] periodsS, int seedCount)
        {
            alongCurve.Clear();
            alongCurve.AddRange(trials.Fit(StartsOf(candidate, periodsS), seeds.Choosing.Take(seedCount)));
            alongCurve.ForEach(tried => _lastKnobsDb[(candidate, tried.Deployment.PeriodS)] = tried.Deployment.KnobDb);
            return [.. alongCurve.Select(tried => tried.Runs)];
        }

        var periods = new PeriodSearch(ladderS, isFinal ? seeds.Looks : seeds.Looks[..1], goal.MaxLoss, Run)
        {
            Goal = goal.Protects,
            HarmBudget = Settings.Power.GroundBudget.Value,
            SearchCount = searchCount,
            SafeEnough = SafeEnough,
            PrefersUsable = true,
            CouldWin = runs => !HasSimplerMatch(candidate, runs),
        };
        var first = new SearchStep(firstRung, Math.Min(firstRung + FirstRungs, ladderS.Length) - 1, Look: 0);
        return new Search(candidate, periods, first, alongCurve);
    }

    /// <summary>Whether a simpler candidate keeps the link, and is shown to be within the loss of these runs.</summary>
    private bool HasSimplerMatch(Candidate candidate, CellResult runs) =>
        _screened
            .TakeWhile(simpler => simpler.Key != candidate)
            .Select(simpler => simpler.Value)
            .Where(simpler => !simpler.LosesLinkMoreThan(SafeEnough))
            .Any(simpler => goal.ForCandidates.Among([simpler, runs]).Spare(simpler, runs).Low > 0);

    /// <summary>A budget always starts from the user's, so that it is not left where the luck of fewer seeds put it.</summary>
    private Deployment[] StartsOf(Candidate candidate, double[] periodsS) =>
        Array.ConvertAll(periodsS, periodS => new Deployment(
            candidate,
            periodS,
            candidate.Knob.SteersItself ? 0 : _lastKnobsDb.GetValueOrDefault((candidate, periodS))
        ));

    private double[] LadderOf(Candidate candidate)
    {
        bool Suits(double periodS) =>
            periodS < setup.Flight.DurationS / 1.5
            && setup.Scenario.Tick.TotalSeconds / periodS <= Limits.MostUpdatesPerTick
            && Settings.Optimizer.Latency.Value.TotalSeconds / periodS <= Limits.MostPendingDecisions;

        return [.. PeriodsS.Where(periodS => periodS < candidate.LongestPeriodS && Suits(periodS)), candidate.LongestPeriodS];
    }

    /// <summary>One candidate's search under way. The list holds what its last step ran.</summary>
    private sealed class Search(Candidate candidate, PeriodSearch periods, SearchStep first, List<Tried> alongCurve)
    {
        private PeriodCurve? _curve;

        public Candidate Candidate => candidate;

        public SearchStep? Next { get; private set; } = first;

        public (double[] PeriodsS, int SeedCount) Runs => periods.RunsOf(Due);

        private SearchStep Due => Next ?? throw new InvalidOperationException("The search is over.");

        public void Advance() => (_curve, Next) = periods.Take(Due);

        public Fitted Found(bool isFinal)
        {
            PeriodCurve curve = _curve ?? throw new InvalidOperationException("The search has not begun.");
            CellResult chosen = isFinal ? curve.Answer : curve.Choice.Hopeful ?? curve.Answer;
            return new Fitted(alongCurve[Array.IndexOf(curve.Cells, chosen)], curve, [.. alongCurve], isFinal);
        }
    }
}
