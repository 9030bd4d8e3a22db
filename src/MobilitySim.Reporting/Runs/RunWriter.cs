using System.Diagnostics;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>
/// The sink that writes a run's folder as the run goes. It writes on the pipeline's thread, so nothing is queued and
/// nothing lost. The summary stands from the start, marked incomplete, and always describes the rows on disk.
/// </summary>
internal sealed class RunWriter : IDisposable
{
    public const string SummaryName = "summary.json",
        ReportName = "report.html",
        SnapshotName = "snapshot.json";

    /// <summary>What <c>export</c> adds to a run's folder.</summary>
    public const string GeoJsonName = "rates.geojson",
        KmlName = "rates.kml";

    private const int BatchBytes = 1 << 18;
    private static readonly TimeSpan LongestUnwritten = TimeSpan.FromSeconds(0.5);
    private static readonly string[] LiveTables =
    [
        RunTables.Timeline,
        RunTables.Network,
        RunTables.Updates,
        EventTable.Name,
        JournalTable.Name,
    ];

    private readonly Scenario _scenario;
    private readonly ResultFolder _folder;
    private readonly TableSet _files = new();
    private readonly RunTables _tables;
    private readonly RowStamps _stamps;
    private readonly EventTable _events;
    private readonly JournalTable? _journal;
    private readonly RunStatistics _statistics;
    private readonly Stopwatch _wallClock = Stopwatch.StartNew();
    private readonly List<string> _warnings = [];
    private Func<Dictionary<string, long>>? _droppedPackets;
    private TimeSpan _committedAt;
    private long _tickCount;

    public RunWriter(Scenario scenario, ResultFolder folder, bool isLive = false)
    {
        (_scenario, _folder) = (scenario, folder);
        _statistics = new RunStatistics(scenario.Settings, scenario.Flights.Map);
        Charts = new RunCharts(scenario);
        Summary = WriteSummary(complete: false);
        _journal = isLive || scenario.Flights.Journal is not null ? new JournalTable(scenario.Flights, folder, _files) : null;
        ResolvedScenario.Write(scenario, folder, hasJournal: _journal is not null);
        Decisions = scenario.Settings.Optimizer.Controller is null
            ? null
            : new DecisionLog(scenario, folder, _journal is not null);
        _stamps = new RowStamps(scenario);
        _events = new EventTable(scenario, _stamps, folder, _files);
        _tables = new RunTables(scenario, _stamps, folder, _files);
        Commit();
    }

    /// <summary>The summary as it was last written.</summary>
    public RunSummary Summary { get; private set; }

    /// <summary>For a part of a log, which goes on elsewhere. Any other run fails once its folder is gone.</summary>
    public bool MayBeRemoved { get; set; }

    /// <summary>Whether it may be, and one of its tables was found gone. No file is made in the folder from then on.</summary>
    public bool IsRemoved { get; private set; }

    public RunCharts Charts { get; }

    /// <summary>Null unless a controller of the user's own decides.</summary>
    public DecisionLog? Decisions { get; }

    /// <summary>Just those files that this run writes.</summary>
    public static string[] FileNamesFor(Scenario scenario, bool isLive, bool hasSnapshot)
    {
        string?[] names =
        [
            SummaryName,
            RunTables.Timeline,
            RunTables.Network,
            RunTables.Updates,
            EventTable.Name,
            ResolvedScenario.SettingsName,
            .. ResolvedScenario.InputNames(scenario),
            scenario.Settings.Optimizer.Controller is null ? null : ResolvedScenario.DecisionsName,
            ReportName,
            hasSnapshot ? SnapshotName : null,
            isLive || scenario.Flights.Journal is not null ? JournalTable.Name : null,
        ];
        return [.. names.OfType<string>()];
    }

    /// <summary>The name of a table that a live run writes and its folder lacks; null if there is none.</summary>
    public static string? MissingTable(ResultFolder folder) => Array.Find(LiveTables, name => !File.Exists(folder.PathOf(name)));

    public void CountPackets(Func<Dictionary<string, long>> dropped) => _droppedPackets = dropped;

    public void Add(SimulationEvent happened)
    {
        switch (happened)
        {
            case RatesScored rates:
                AddTick(rates.Result);
                break;
            case UpdateDecided decided:
                _tables.Add(decided);
                break;
            case DecisionInForce arrival:
                _tables.Add(arrival);
                break;
            case WarningRaised warning:
                _warnings.Add(warning.Message);
                break;
        }
    }

    /// <summary>Records, at the run's end, what was set after its last tick.</summary>
    public void AddLastControls(LiveEvent[] controls)
    {
        TimeSpan end = _scenario.TimeOf(_tickCount);
        _journal?.Add(_tickCount, controls);
        _events.Add(end, controls);
        Charts.AddChanges(end, controls);
    }

    /// <summary>Writes the rows so far, if they are many or have waited half a second.</summary>
    public void CommitIfDue()
    {
        if (
            _files.PendingBytes is var pending and > 0
            && (pending >= BatchBytes || _wallClock.Elapsed - _committedAt >= LongestUnwritten)
        )
        {
            Commit();
        }
    }

    /// <summary>Writes what is left. The summary says complete only once every other file is there.</summary>
    public void Finish(bool complete)
    {
        if (_scenario.Flights.Journal is Journal replayed && replayed.TickCount == _tickCount)
        {
            AddLastControls(replayed.LastControls);
        }

        _tables.Finish();
        Commit();
        UnlessRemoved(() =>
            RunReport.Write(_folder, _scenario, Summary with { Complete = complete }, Charts, _statistics.MinShownRates)
        );
        Summary = WriteSummary(complete);
    }

    public void Dispose()
    {
        _files.Dispose();
        Decisions?.Dispose();
    }

    private void AddTick(TickResult result)
    {
        _tickCount++;
        _journal?.Add(result);
        _stamps.Follow(result);
        _events.Add(result);
        _tables.Add(result);
        _statistics.Add(result);
        Charts.Add(result);
        CommitIfDue();
    }

    private void Commit()
    {
        _journal?.MarkReached();
        _files.Commit();
        Summary = WriteSummary(complete: false);
        _committedAt = _wallClock.Elapsed;
    }

    private RunSummary WriteSummary(bool complete)
    {
        RunSummary summary = Charts.Complete(_statistics.Summarise(complete, _wallClock.Elapsed)) with
        {
            Flights = _scenario.Flights.Sources,
            Warnings = [.. _warnings],
            DroppedPackets = _droppedPackets?.Invoke(),
        };
        UnlessRemoved(() => _folder.Overwrite(SummaryName, JsonOutput.Indented(summary)));
        return summary;
    }

    private void UnlessRemoved(Action write)
    {
        try
        {
            if (!FindRemoved())
            {
                write();
            }
        }
        catch (IOException) when (FindRemoved())
        {
            // It went in the middle of the write.
        }
    }

    private bool FindRemoved() => IsRemoved |= MayBeRemoved && MissingTable(_folder) is not null;
}
