using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>A run's folder read back, finished or not.</summary>
internal sealed class StoredRun
{
    public StoredRun(string location)
    {
        Folder = new ResultFolder(location);
        SettingLayers layers = SettingsFile.Overlay(SettingLayers.Defaults, Folder.PathOf(ResolvedScenario.SettingsName));
        Scenario scenario = layers.Locating(() => Scenario.Resolve(layers.Bind()));
        try
        {
            Summary = JsonOutput.Read<RunSummary>(Folder.PathOf(RunWriter.SummaryName), new RunSummary().FormatVersion);
        }
        catch (BadInputException damaged) when (damaged is not FormatVersionException)
        {
            // A run that was killed may have none; the tables say all that matters.
            Summary = new RunSummary { Flights = scenario.Flights.Sources };
        }

        Scenario = Scenario.Resolve(scenario.Settings, scenario.Flights with { Sources = Summary.Flights });
    }

    public ResultFolder Folder { get; }

    public Scenario Scenario { get; }

    public RunSummary Summary { get; }

    /// <summary>Each whole tick in turn, at the precision of the tables.</summary>
    public IEnumerable<TickResult> Ticks() => new StoredTicks(Scenario, Folder, Summary).Read();

    public static RunSummary RebuildReport(ResultFolder claimed, CancellationToken stopping)
    {
        StoredRun run = Reading.UntilStopped(() => new StoredRun(claimed.Location), stopping);
        (RunSummary summary, RunCharts charts, RateHistogram minRates) = Reading.UntilStopped(run.Read, stopping);
        RunReport.Write(claimed, run.Scenario, summary, charts, minRates);
        return summary;
    }

    /// <summary>Goes through every tick. A finished run keeps its summary; any other is summed up from its rows.</summary>
    public (RunSummary Summary, RunCharts Charts, RateHistogram MinRates) Read()
    {
        var (statistics, charts) = (new RunStatistics(Scenario.Settings, Scenario.Flights.Map), new RunCharts(Scenario));
        foreach (TickResult tick in Ticks())
        {
            statistics.Add(tick);
            charts.Add(tick);
        }

        if (Scenario.Flights.Journal is Journal journal && journal.TickCount == Scenario.TickCount)
        {
            charts.AddChanges(Scenario.TimeOf(journal.TickCount), journal.LastControls);
        }

        RunSummary fromRows = statistics.Summarise(complete: false, TimeSpan.FromSeconds(Summary.WallSeconds)) with
        {
            Flights = Summary.Flights,
            Warnings = Summary.Warnings,
            DroppedPackets = Summary.DroppedPackets,

            // The rows do not hold these, and the summary is written with each batch of them.
            GroundRateLoss = Summary.GroundRateLoss,
            WorstGroundHarm = Summary.WorstGroundHarm,
        };

        // Earlier releases did not store the longest spell, but their rows give it.
        RunSummary stored = Summary with { LongestUnderNeedS = Summary.LongestUnderNeedS ?? fromRows.LongestUnderNeedS };
        RunSummary summary = Summary.Complete ? stored : charts.Complete(fromRows);
        return (summary, charts, statistics.MinShownRates);
    }
}
