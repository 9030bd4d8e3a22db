using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The runs that go with the answer, and change nothing about it. They are made when this is.</summary>
internal sealed class SideStudies
{
    public SideStudies(TuningSetup setup, TuningGoal goal, SeedPlan seeds, Trials trials, Contest contest, SettingLayers common)
    {
        Deployment winner = contest.Winner.Deployment;
        (Deployment optimiser, CellResult optimised) = contest.Optimiser ?? contest.Winner;

        trials.Step = "measuring the baselines";
        Period polling = Period.FromSeconds(Baselines.LongestPeriodS);
        var nearest = Baselines.OpenLoop(setup.Scenario, polling, []).ToList();
        Scenario withRule = setup.Cell(new Candidates(setup, common).Simple(PowerMode.Fixed).Once).Scenario;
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
            && (setup.Scenario.Settings.Power.IsPlanned() || optimised.Cell.Solver == SolverKind.Predictive);
        WithoutPlan = usesPlan ? trials.Run([optimiser.With("Predictive:KnowsPlan", false)], seeds.Fresh)[0].Runs : null;

        trials.Step = "finding the weakest stretch";
        (CellResult profiled, Weakest) = trials.Profile(
            setup.Delivered(winner).Scenario,
            setup.Cell(winner).Cell,
            seeds.FewFresh
        );
        AtAdvisedTick = setup.CoarseTick is null ? contest.Winner.Runs : profiled;

        Clocks = new OtherClocks(setup, trials, goal, seeds.FewFresh, winner).Measure(common);
    }

    /// <summary>This and the other baselines are on the fresh seeds.</summary>
    public TunedRule Nearest { get; }

    public TunedRule A3 { get; }

    /// <summary>The rules that set powers as often and as late as the optimiser; none where the powers are fixed.</summary>
    public TunedRule[] Feedback { get; }

    /// <summary>The optimiser when it must guess where the UAVs go; null if it has no use for the plan.</summary>
    public CellResult? WithoutPlan { get; }

    /// <summary>The winner's runs for what is counted in ticks.</summary>
    public CellResult AtAdvisedTick { get; }

    public WeakestStretch? Weakest { get; }

    public ClockFindings Clocks { get; }
}
