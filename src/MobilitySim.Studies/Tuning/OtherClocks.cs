using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What the beams' period and a fast power loop do to the recommended controller.</summary>
/// <param name="Beams">Its first cell has beams that are always fresh.</param>
/// <param name="PowerLoop">By rising period; empty if the powers may not be planned, or have a loop already.</param>
/// <param name="Guard">The guard rule at its usual period, fitted to the budget; null where no loop is tried.</param>
/// <param name="Recommended">The recommended controller on the same seeds.</param>
internal sealed record ClockFindings(
    PeriodCurve Beams,
    (double PeriodS, CellResult Cell)[] PowerLoop,
    CellResult? Guard,
    CellResult Recommended
);

/// <summary>Measures the two clocks beside the update period.</summary>
internal sealed class OtherClocks(TuningSetup setup, Trials trials, TuningGoal goal, Seeds seeds)
{
    // Zero stands for beams that are always fresh.
    private static readonly double[] BeamPeriodsS = [0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1];
    private static readonly double[] PowerPeriodsS = [0.005, 0.01, 0.02];

    public ClockFindings Measure(Tried winner, SettingLayers common)
    {
        Deployment Held(double periodS) =>
            winner.Deployment.With("Beams:Period", periodS == 0 ? Period.EveryTick : Period.FromSeconds(periodS));

        trials.Step = "finding how long beams may be held";
        var search = new PeriodSearch(BeamPeriodsS, [seeds.Count], goal.MaxLoss, (periodsS, _) => Run(periodsS.Select(Held)))
        {
            Goal = goal.Protects,
        };
        var findings = new ClockFindings(
            search.Run(lowest: 0, highest: 3),
            PowerLoop: [],
            Guard: null,
            winner.Runs.OnFirstSeeds(seeds.Count)
        );
        if (!setup.Scenario.Settings.Power.IsPlannedAtUpdates())
        {
            return findings;
        }

        trials.Step = "trying faster power loops";
        return findings with { PowerLoop = PowerLoop(winner.Deployment), Guard = Guard(common) };
    }

    /// <summary>The winner's way of choosing stations, with powers planned for the user's own budget.</summary>
    private (double, CellResult)[] PowerLoop(Deployment winner)
    {
        Candidate candidate = winner.Candidate with { Knob = Knob.Of(PowerMode.Optimize, setup.Scenario.Settings) };
        Deployment planned = candidate.At(winner.PeriodS).With("Power:Control", PowerMode.Optimize).With("Power:Trim", null);
        return
        [
            .. PowerPeriodsS.Zip(Run(PowerPeriodsS.Select(periodS => planned.With("Power:Period", Period.FromSeconds(periodS))))),
        ];
    }

    private CellResult? Guard(SettingLayers common)
    {
        double turnsPerTick = setup.Scenario.Tick.TotalSeconds / PowerSettings.GuardPeriod.Seconds(setup.Scenario.Tick);
        Deployment guard = new Candidates(setup, common).Simple(PowerMode.Guard).Once;

        // It takes every turn whatever the tick, so on a long flight two seeds have to find its margin.
        Seeds fitting = setup.CoarseTick is null ? seeds : seeds.Take(2);
        return turnsPerTick <= Limits.MostUpdatesPerTick ? Run([trials.Fit([guard], fitting)[0].Deployment])[0] : null;
    }

    private CellResult[] Run(IEnumerable<Deployment> deployments) =>
        Array.ConvertAll(trials.Run([.. deployments], seeds), tried => tried.Runs);
}
