using System.Reactive.Concurrency;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Reference;

/// <summary>Flies a tuning's candidates one plain run at a time, on seeds that the tuning never saw.</summary>
internal sealed class AdviceReplay
{
    private const int FirstSeed = 2001;

    private readonly TuningSummary _summary;
    private readonly int _winner;

    public AdviceReplay(SettingLayers recommended, TuningSummary summary, int seedCount)
    {
        _summary = summary;
        _winner = Array.FindIndex(summary.Candidates, candidate => candidate.Outcome == Outcome.Recommended);
        Runs = Array.ConvertAll(summary.Candidates, candidate => Fly(LayersOf(candidate, recommended), seedCount));
    }

    /// <summary>By candidate, and then by seed.</summary>
    public RunSummary[][] Runs { get; }

    public double Rate => RateOf(Runs[_winner]);

    public double HarmOverBudget => HarmOf(Runs[_winner]) / _summary.GroundBudget;

    /// <summary>By how much the recommended candidate falls short of the best one, as a share of that one's rate.</summary>
    public double Loss => 1 - (Rate / Runs.Max(RateOf));

    /// <summary>The share of the flight on which the recommended candidate meets the need; null without one.</summary>
    public double? NeedMet => NeedMetBy(Runs[_winner]);

    /// <summary>The most by which a candidate within the budget meets it more often.</summary>
    public double? NeedShortfall =>
        Runs.Where(runs => runs == Runs[_winner] || !BudgetFit.Breaks(HarmOf(runs), _summary.GroundBudget)).Max(NeedMetBy)
        - NeedMet;

    public double ShareInRange
    {
        get
        {
            (double low, double high) = _summary.Recommendation.SingleFlight;
            return Runs[_winner].Average(run => run.MeanMinUavRate >= low && run.MeanMinUavRate <= high ? 1 : 0);
        }
    }

    public static double RateOf(RunSummary[] runs) => runs.Average(run => run.MeanMinUavRate ?? 0);

    public static double? NeedMetBy(RunSummary[] runs) => runs.Average(run => run.NeedMetFraction);

    public static double HarmOf(RunSummary[] runs) => runs.Average(run => run.GroundHarmInFlight ?? 0);

    private static SettingLayers LayersOf(CandidateResult candidate, SettingLayers recommended) =>
        candidate.Settings.Aggregate(recommended, (layers, setting) => layers.With(setting.Key, setting.Value, "candidate"));

    private static RunSummary[] Fly(SettingLayers layers, int seedCount)
    {
        Scenario scenario = Scenario.Resolve(layers.Bind(), null);
        return [.. Enumerable.Range(FirstSeed, seedCount).AsParallel().AsOrdered().Select(seed => Fly(scenario.WithSeed(seed)))];
    }

    private static RunSummary Fly(Scenario scenario)
    {
        var scheduler = new HistoricalScheduler();
        var statistics = new RunStatistics(scenario.Settings);
        using IDisposable run = scenario.Simulate(scheduler, RunOptions.Default).Subscribe(statistics.Add);
        scheduler.Start();
        return statistics.Summarise(complete: true, TimeSpan.Zero);
    }
}
