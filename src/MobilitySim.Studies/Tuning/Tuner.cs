using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning is asked for.</summary>
/// <param name="MaxLoss">The share of the best rate that a period may lose, and that a simpler candidate may.</param>
/// <param name="MostSeeds">The most seeds for choosing a period; null for the usual number.</param>
/// <param name="Protects">Which rate that is.</param>
internal sealed record TuningGoal(double MaxLoss = 0.05, int? MostSeeds = null, RateGoal Protects = RateGoal.Mean)
{
    public const int FewestSeeds = 5;

    /// <summary>The share of the best candidate's rate that a simpler one must keep.</summary>
    public double KeptShare => 1 - Math.Max(MaxLoss, Comparison.LeastThatMatters);
}

/// <summary>A tuning's answer, and what puts it into effect.</summary>
internal sealed record Tuned(TuningSummary Summary, SettingLayers Recommended, Scenario Scenario);

/// <summary>
/// From a flight to one answer, as a series of small sweeps. Each candidate is fitted on the choosing seeds, and then all are
/// compared on fresh ones, just as they would be deployed.
/// </summary>
internal sealed class Tuner(TuningSetup setup, TuningGoal goal)
{
    private readonly SeedPlan _seeds = new(setup.Scenario.Settings.Simulation.Seed, setup.Flight.DurationS, goal.MostSeeds);

    /// <summary>Tells this tuning's progress from that of any other.</summary>
    public string Fingerprint
    {
        get
        {
            SweepCell asked = SweepCell.Of(setup.Scenario.Settings, [$"{goal}", $"{setup.NamedSolver}"]);
            return new SweepPlan([(setup.Scenario, asked)], seedCount: 1, setup.Controller).Manifest.Fingerprint;
        }
    }

    public Tuned Run(Execution execution)
    {
        var trials = new Trials(setup, execution);
        Contest contest = Compare(trials);
        Deployment winner = contest.Winner.Deployment;
        var findings = new TuningFindings(setup, goal, _seeds, contest, new Evidence(setup, goal, _seeds, trials, contest));
        (SettingLayers layers, Scenario scenario) = setup.Delivered(winner);
        return new Tuned(findings.Summarise() with { CoarseTickS = setup.CoarseTick?.Value.TotalSeconds }, layers, scenario);
    }

    private Contest Compare(Trials trials)
    {
        SettingLayers common = new HandoverSearch(setup, goal, trials).Choose(_seeds);
        Candidate[] candidates = new Candidates(setup, common).List();
        var fitter = new CandidateFitter(
            setup,
            goal,
            _seeds,
            trials,
            searchCount: candidates.Count(candidate => candidate.HasPeriod)
        );
        Fitted[] InOrder(Fitted[] some) =>
            Array.ConvertAll(candidates, candidate => some.First(each => each.Candidate == candidate));

        Fitted[] withoutPeriod = fitter.WithoutPeriod(candidates.Where(candidate => !candidate.HasPeriod));
        Fitted[] screened = InOrder([
            .. withoutPeriod,
            .. fitter.Screen(Array.FindAll(candidates, candidate => candidate.HasPeriod)),
        ]);
        IEnumerable<Fitted> inRunning = screened.Where(each => !each.IsFinal && IsInRunning(each, screened));
        Fitted[] fitted = InOrder([.. fitter.Finish([.. inRunning.Select(each => each.Candidate)]), .. screened]);
        while (true)
        {
            trials.Step = "comparing the candidates on fresh seeds";
            Tried[] fresh = trials.Run([.. fitted.Select(each => each.Chosen.Deployment)], _seeds.Fresh);
            var ranking = new Ranking(
                [.. fresh.Select(tried => tried.Runs)],
                goal,
                setup.Scenario.Settings.Power.GroundBudget.Value
            );
            var contest = new Contest(fitted, fresh, ranking, goal.Protects) { Common = common };

            // The first few seeds may have misled, and a period that is advised must have had them all.
            int index = contest.OptimiserIndex;
            if (fitted[index].IsFinal)
            {
                return contest;
            }

            fitted[index] = fitter.Finish(candidates[index])[0];
        }
    }

    /// <summary>False if the first few seeds show that it is too far behind, or that a simpler candidate will do.</summary>
    private bool IsInRunning(Fitted candidate, Fitted[] all)
    {
        int seedCount = _seeds.Screening.Count;
        bool IsSafe(Fitted each) => !each.Chosen.Runs.LosesLinkMoreThan(all[0].Chosen.Runs);
        Fitted leader = all.Where(IsSafe).MaxBy(each => each.Best.OnFirstSeeds(seedCount).Rate(goal.Protects)) ?? candidate;
        bool IsEnough(Fitted other) =>
            other.Chosen.Runs.OnFirstSeeds(seedCount).RateAbove(leader.Best, goal.KeptShare, goal.Protects).Low > 0;

        bool isBehind = candidate.Best.RateAbove(leader.Chosen.Runs, goal.KeptShare, goal.Protects).High < 0;
        return IsSafe(candidate) && !isBehind && !all.TakeWhile(other => other != candidate).Where(IsSafe).Any(IsEnough);
    }
}
