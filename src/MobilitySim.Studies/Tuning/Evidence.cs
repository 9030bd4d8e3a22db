using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The runs that go with the answer, and change nothing about it. They are made when this is.</summary>
internal sealed class Evidence
{
    public Evidence(TuningSetup setup, TuningGoal goal, SeedPlan seeds, Trials trials, Contest contest)
    {
        (Deployment winner, Deployment optimiser) = (contest.Winner.Deployment, contest.Optimiser.Deployment);

        trials.Step = "measuring the baselines";
        Period polling = Period.FromSeconds(Baselines.LongestPeriodS);
        var nearest = Baselines.OpenLoop(setup.Scenario, polling, []).ToList();
        Scenario withRule = setup.Cell(new Candidates(setup, contest.Common).Simple(PowerMode.Fixed).Once).Scenario;
        var a3 = Baselines.OpenLoop(withRule, polling, [], SolverKind.A3).ToList();
        var feedback =
            setup.Scenario.Settings.Power.Control == PowerMode.Fixed
                ? []
                : Baselines.Feedback(setup.Cell(optimiser).Scenario, polling, []).ToList();
        if (!setup.TriesBalance && feedback.TrueForAll(rival => rival.Cell.RivalRule == PowerMode.Balance))
        {
            feedback.Clear();
        }

        CellResult[] baselines = trials.Run([.. nearest, .. a3, .. feedback], seeds.Fresh);
        Nearest = new TunedRule(baselines[..nearest.Count]);
        A3 = new TunedRule(baselines[nearest.Count..^feedback.Count]);
        Feedback = Baselines.Rules(baselines[^feedback.Count..]);

        trials.Step = "hiding the flight plan";

        // A user's controller may make no use of the plan, and then hiding it would show only noise.
        bool usesPlan =
            setup is { Controller: null, Scenario: { HasPlan: true, Settings.Predictive.KnowsPlan: true } }
            && (setup.Scenario.Settings.Power.IsPlanned() || contest.Optimiser.Runs.Cell.Solver == SolverKind.Predictive);
        WithoutPlan = usesPlan ? trials.Run([optimiser.With("Predictive:KnowsPlan", false)], seeds.Fresh)[0].Runs : null;

        trials.Step = "measuring single flights";
        int chosenOn = contest.Fitted[contest.Ranking.WinnerIndex].Chosen.Runs.Runs.Length;
        CellResult more = trials.Run([winner], seeds.Choosing.Take(Math.Max(chosenOn, seeds.Fresh.Count)))[0].Runs;
        SingleFlights = [.. contest.Winner.Runs.Runs, .. more.Runs];
        Scenario scenario = setup.Delivered(winner).Scenario;
        CellResult profiled = trials.Run([(scenario, setup.Cell(winner).Cell with { KeepsProfile = true })], seeds.FewFresh)[0];
        AtAdvisedTick = setup.CoarseTick is null ? contest.Winner.Runs : profiled;
        Weakest = WeakestStretch.Find(scenario, [.. trials.Profiles]);

        Clocks = new OtherClocks(setup, trials, goal, seeds.FewFresh).Measure(contest.Winner, contest.Common);
    }

    /// <summary>This and the other baselines are on the fresh seeds.</summary>
    public TunedRule Nearest { get; }

    public TunedRule A3 { get; }

    /// <summary>The rules that set powers as often and as late as the optimiser; none where the powers are fixed.</summary>
    public TunedRule[] Feedback { get; }

    /// <summary>The optimiser when it must guess where the UAVs go; null if it has no use for the plan.</summary>
    public CellResult? WithoutPlan { get; }

    /// <summary>
    /// The winner's runs on the fresh and the choosing seeds. A range needs more than a mean does.
    /// </summary>
    public RunSummary[] SingleFlights { get; }

    /// <summary>The winner's runs for what is counted in ticks.</summary>
    public CellResult AtAdvisedTick { get; }

    public WeakestStretch? Weakest { get; }

    public ClockFindings Clocks { get; }
}
