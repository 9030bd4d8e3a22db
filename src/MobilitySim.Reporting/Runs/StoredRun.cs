using System.Text;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Trajectories.Tables;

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
    public IEnumerable<TickResult> Ticks()
    {
        Dictionary<string, int> uavOfName = Scenario
            .UavNames.Index()
            .DistinctBy(uav => AsRead(uav.Item))
            .ToDictionary(uav => AsRead(uav.Item), uav => uav.Index);
        var ledger = new HandoverLedger(
            Scenario.Settings.Handover,
            Scenario.FleetSize,
            ScenarioFormat.Of(Scenario.Settings).Rules.Time
        );
        var log = new TickLog(ledger, Scenario.FleetSize, keepsEvents: false);
        using IEnumerator<StoredRow> timeline = StoredRow.ReadAll(Folder.PathOf(RunTables.Timeline)).GetEnumerator(),
            updates = StoredRow.ReadAll(Folder.PathOf(RunTables.Updates)).GetEnumerator();
        (bool hasUav, bool hasUpdate) = (timeline.MoveNext(), updates.MoveNext());
        bool countsHandovers = hasUav && timeline.Current.Columns.ContainsKey("handovers");

        // The timeline is written first, so a tick that the network table has is whole.
        foreach (StoredRow row in StoredRow.ReadAll(Folder.PathOf(RunTables.Network)))
        {
            var tick = new Tick(row.Time("time_s").Ticks / Scenario.Tick.Ticks, row.Time("time_s"));
            List<UavResult> uavs = [];
            for (; hasUav && timeline.Current.Time("time_s") <= tick.Time; hasUav = timeline.MoveNext())
            {
                uavs.Add(ToUav(timeline.Current, uavOfName));
            }

            for (; hasUpdate && updates.Current.Time("time_s") < tick.Time + Scenario.Tick; hasUpdate = updates.MoveNext())
            {
                log.Decided(tick.Time, ToUpdate(updates.Current));
            }

            ledger.Record(tick.Time, [.. uavs.Select(uav => (uav.Uav, uav.Station))]);
            UavState[] places = [.. uavs.Select(uav => new UavState(uav.Uav, uav.Position, TravelledM: 0))];
            TickResult result = log.Close(
                new TickResult(tick, [.. uavs], ToGround(row))
                {
                    Power = ToPower(row),
                    Limit = ToLimit(row, uavOfName),
                    Nearest = ToNearest(row),
                },
                places,
                events: [.. Scenario.Flights.Journal?.Events[tick.Index] ?? []]
            );

            // Where the rows count handovers, they include those that the stations of two rows do not show.
            yield return countsHandovers
                ? result with
                {
                    Uavs = [.. result.Uavs.Zip(uavs, (logged, read) => logged with { Handovers = read.Handovers })],
                }
                : result;
        }
    }

    public RunSummary RebuildReport(ResultFolder claimed)
    {
        (RunSummary summary, RunCharts charts, RateHistogram minRates) = Read();
        RunReport.Write(claimed, Scenario, summary, charts, minRates);
        return summary;
    }

    /// <summary>Goes through every tick. A finished run keeps its summary; any other is summed up from its rows.</summary>
    public (RunSummary Summary, RunCharts Charts, RateHistogram MinRates) Read()
    {
        var (statistics, charts) = (RunStatistics.For(Scenario.Settings), new RunCharts(Scenario));
        foreach (TickResult tick in Ticks())
        {
            statistics.Add(tick);
            charts.Add(tick);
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
        RunSummary summary = Summary.Complete && Summary.Ticks == fromRows.Ticks ? Summary : charts.WithNearest(fromRows);
        return (summary, charts, statistics.MinRates);
    }

    private static string AsRead(string name) =>
        DelimitedText.Split(Encoding.UTF8.GetString(CsvBuffer.EncodeText(name)), ',').FirstOrDefault("");

    private static bool HasValue(StoredRow row, string column) => row.Columns.ContainsKey(column) && row[column].Length > 0;

    private static int UavIn(StoredRow row, string column, Dictionary<string, int> uavOfName) =>
        uavOfName.TryGetValue(row[column], out int index)
            ? index
            : throw row.Refuse($"the scenario has no UAV {Wording.Quote(row[column])}");

    private static PowerState? ToPower(StoredRow row) =>
        HasValue(row, "ground_budget")
            ? new PowerState(row.Number("ground_budget", 0, 1), row["control_link_binds"] == "1")
            : null;

    private LinkLimit? ToLimit(StoredRow row, Dictionary<string, int> uavOfName)
    {
        if (!HasValue(row, "limit"))
        {
            return null;
        }

        if (!Enum.TryParse(row["limit"], ignoreCase: true, out LimitCause cause) || !Enum.IsDefined(cause))
        {
            throw row.Refuse($"{Wording.Quote(row["limit"])} is no limit of a link");
        }

        return !HasValue(row, "interferer") ? new LinkLimit(cause)
            : cause == LimitCause.Uav ? new LinkLimit(cause, UavIn(row, "interferer", uavOfName))
            : new LinkLimit(cause, (int)row.Number("interferer", 0, Scenario.GroundCount - 1));
    }

    private BaselineResult? ToNearest(StoredRow row)
    {
        const string Rate = "nearest_min_uav_rate_bps_hz";
        return HasValue(row, "nearest_ground_users_missed")
            ? new BaselineResult(
                HasValue(row, Rate) ? row.Number(Rate, 0, 100) : null,
                ToTally(row, "nearest_ground_users_missed")
            )
            : null;
    }

    private GroundTally ToTally(StoredRow row, string missedColumn) =>
        new(
            Scenario.GroundCount,
            (long)row.Number(missedColumn, 0, Scenario.GroundCount),
            (long)row.Number(missedColumn + "_silent", 0, Scenario.GroundCount)
        );

    private GroundResult ToGround(StoredRow row)
    {
        double? minSinr = row["min_ground_sinr_db"].Length == 0 ? null : Decibels.ToLinear(row.Number("min_ground_sinr_db"));
        GroundTally tally = row.Columns.ContainsKey("ground_users_missed") ? ToTally(row, "ground_users_missed") : default;
        return new GroundResult(minSinr, row["ground_target_met"] == "1", tally);
    }

    private static Update ToUpdate(StoredRow row)
    {
        var solution = new Solution([], [], [], row["feasible"] == "1", row["proven_optimal"] == "1", (int)row.Number("passes"))
        {
            CutShort = row["cut_short"] == "1",
        };
        var decision = new Decision
        {
            Solution = solution,
            SolveTime = TimeSpan.FromMicroseconds(row.Number("solve_time_us", 0, 1e13)),
        };
        UpdateCause cause = Enum.TryParse(row["cause"], ignoreCase: true, out UpdateCause named) ? named : UpdateCause.Period;
        return new Update(row.Time("time_s"), cause, Uavs: [], decision)
        {
            MergedTriggers = (int)row.Number("merged_triggers", 0, int.MaxValue),
        };
    }

    private UavResult ToUav(StoredRow row, Dictionary<string, int> uavOfName)
    {
        int uav = UavIn(row, "uav", uavOfName);
        int station = (int)row.Number("station", 0, Scenario.Network.Stations.Length - 1);
        return new UavResult(
            uav,
            new Position(row.Number("x_m"), row.Number("y_m"), row.Number("z_m")),
            station,
            Decibels.ToLinear(row.Number("tx_power_dbm")),
            Decibels.ToLinear(row.Number("sinr_db")),
            row.Number("rate_bps_hz", 0, 100),
            row.Time("csi_age_s"),
            row.Time("decision_age_s")
        )
        {
            Handovers = row.Columns.ContainsKey("handovers")
                ? new((int)row.Number("handovers", 0, 1e6), (int)row.Number("ping_pongs", 0, 1e6))
                : default,
        };
    }
}
