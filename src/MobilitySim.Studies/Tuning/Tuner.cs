using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>A tuning's answer, and what puts it into effect.</summary>
internal sealed record Tuned(TuningSummary Summary, SettingLayers Recommended, Scenario Scenario);

/// <summary>
/// From a flight to one answer, as a series of small sweeps. Each candidate is fitted on the choosing seeds, and then all are
/// compared on fresh ones, just as they would be deployed.
/// </summary>
internal sealed class Tuner(TuningSetup setup, TuningGoal goal)
{
    private readonly SeedPlan _seeds = new(setup.Scenario.Settings.Simulation.Seed, setup.Flight.DurationS, goal.MostSeeds);

    public int MostSeeds => _seeds.Fresh.Count;

    /// <summary>Tells this tuning's progress from that of any other.</summary>
    public string Fingerprint
    {
        get
        {
            SweepCell asked = SweepCell.Of(
                setup.Scenario.Settings,
                [$"{goal}", $"{setup.NamedSolver}", $"{setup.SetsCsiPeriod}"]
            );
            return new SweepPlan([(setup.Scenario, asked)], seedCount: 1, setup.Controllers).Manifest.Fingerprint;
        }
    }

    /// <summary>Null without pilots, and until their period is chosen.</summary>
    private SoundingFindings? Sounding { get; init; }

    /// <summary>
    /// The same advice with more and more beside it: without the optimisers, if a simple rule leaves them nothing to gain; with
    /// them; and with the side studies. Each is worked out only when it is asked for.
    /// </summary>
    public IEnumerable<Tuned> Answers(Execution execution)
    {
        var trials = new Trials(setup, execution);
        foreach (Tuned answer in WithSoundingChosen(trials).Answers(trials))
        {
            yield return answer;
        }
    }

    private Tuner WithSoundingChosen(Trials trials)
    {
        if (setup.Scenario.Band.Pilots is not PilotPlan plan)
        {
            return this;
        }

        SoundingFindings sounding = new SoundingSearch(setup, goal, _seeds, trials, plan).Choose();
        return new Tuner(setup.SoundedEvery(sounding.PeriodS), goal) { Sounding = sounding };
    }

    private IEnumerable<Tuned> Answers(Trials trials)
    {
        SettingLayers common = new HandoverSearch(setup, goal, trials).Choose(_seeds);
        common = goal.Protects == RateGoal.Need ? common.Set("Power:KeepsNeed", true) : common;
        Candidate[] candidates = new Candidates(setup, common).List();
        int searchCount = candidates.Count(candidate => candidate.HasPeriod);
        var fitter = new CandidateFitter(setup, goal, _seeds, trials, searchCount);
        Fitted[] simple = fitter.WithoutPeriod(Array.FindAll(candidates, candidate => candidate.IsSimple));
        if (goal.Protects == RateGoal.Need && Judge(simple, trials) is { Ranking.CannotBeBeaten: true } settled)
        {
            yield return Conclude(settled, trials);
        }

        Contest contest = WithOptimisers(simple, Array.FindAll(candidates, candidate => !candidate.IsSimple), fitter, trials);
        yield return Conclude(contest, trials);
        yield return Conclude(contest, trials, new SideStudies(setup, goal, _seeds, trials, contest, common));
    }

    private Tuned Conclude(Contest contest, Trials trials, SideStudies? side = null)
    {
        Obstacle[] obstacles = TuningGoal.IsUsable(contest.Winner.Runs)
            ? []
            : Obstacles.Find(setup, trials, contest, _seeds.FewFresh);
        (SettingLayers layers, Scenario scenario) = setup.Delivered(contest.Winner.Deployment);
        return new Tuned(new TuningFindings(setup, goal, _seeds, contest, side, Sounding).Summarise(obstacles), layers, scenario);
    }

    private Contest WithOptimisers(Fitted[] simple, Candidate[] optimisers, CandidateFitter fitter, Trials trials)
    {
        Fitted[] InOrder(Fitted[] some) =>
            [.. simple, .. optimisers.Select(candidate => some.First(each => each.Candidate == candidate))];

        Fitted[] screened = InOrder([
            .. fitter.WithoutPeriod(Array.FindAll(optimisers, candidate => !candidate.HasPeriod)),
            .. fitter.Screen(Array.FindAll(optimisers, candidate => candidate.HasPeriod)),
        ]);
        IEnumerable<Fitted> inRunning = screened.Where(each => !each.IsFinal && IsInRunning(each, screened));
        Fitted[] fitted = InOrder([.. fitter.Finish([.. inRunning.Select(each => each.Candidate)]), .. screened]);
        Contest contest = Judge(fitted, trials);

        // The first few seeds may have misled, and a period that is advised must have had them all.
        while (contest.OptimiserIndex is int index && !fitted[index].IsFinal)
        {
            fitted[index] = fitter.Finish(fitted[index].Candidate)[0];
            contest = Judge(fitted, trials);
        }

        return contest;
    }

    private Contest Judge(Fitted[] fitted, Trials trials)
    {
        trials.Step = "comparing the candidates on fresh seeds";
        Deployment today = new Candidates(setup, setup.Layers).Simple(PowerMode.Fixed).Once;
        Tried[] tried = trials.Run([.. fitted.Select(each => each.Chosen.Deployment), today], _seeds.Fresh);
        Contest contest = Rank(fitted, fresh: tried[..^1], today: tried[^1]);

        // A simple rule aims a little under the budget, so today's network may pass and be usable where no candidate is.
        CellResult asToday = contest.Today.Runs;
        if (TuningGoal.IsUsable(contest.Winner.Runs) || !TuningGoal.IsUsable(asToday) || !contest.Ranking.IsEligible(asToday))
        {
            return contest;
        }

        Fitted untuned = fitted[0] with { Chosen = trials.Run([today], _seeds.Choosing)[0] };
        return Rank([untuned, .. fitted[1..]], fresh: [contest.Today, .. contest.Fresh[1..]], contest.Today);
    }

    private Contest Rank(Fitted[] fitted, Tried[] fresh, Tried today)
    {
        double budget = setup.Scenario.Settings.Power.GroundBudget.Value;
        return new Contest(fitted, fresh, today, new Ranking([.. fresh.Select(each => each.Runs)], goal, budget));
    }

    /// <summary>False if the first few seeds show that it is too far behind, or that a simpler candidate will do.</summary>
    private bool IsInRunning(Fitted candidate, Fitted[] all)
    {
        Allowance allowance = goal.ForCandidates.Among(all.Select(each => each.Best));
        bool IsSafe(Fitted each) => !each.Chosen.Runs.LosesLinkMoreThan(all[0].Chosen.Runs);
        double RateOf(Fitted each) => each.Best.OnFirstSeeds(_seeds.Screening.Count).Rate(allowance.Goal);
        Fitted leader = all.Where(IsSafe).MaxBy(RateOf) ?? candidate;
        bool IsEnough(Fitted other) =>
            allowance.Spare(other.Chosen.Runs.OnFirstSeeds(_seeds.Screening.Count), leader.Best).Low > 0;

        bool isBehind = allowance.Spare(candidate.Best, leader.Chosen.Runs).High < 0;
        return IsSafe(candidate) && !isBehind && !all.TakeWhile(other => other != candidate).Where(IsSafe).Any(IsEnough);
    }
}
