using System.Text;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Reporting.Runs;

/// <summary>Turns the rows of a run's tables back into the values that were written.</summary>
internal sealed class StoredRows(Scenario scenario)
{
    private const double MostKbps = 2e6;

    private static readonly Dictionary<string, LinkChange> LinkChanges = Enum.GetValues<LinkChange>()
        .ToDictionary(EventTable.NameOf);

    private readonly Dictionary<string, int> _uavOfName = scenario
        .UavNames.Index()
        .DistinctBy(uav => AsRead(uav.Item))
        .ToDictionary(uav => AsRead(uav.Item), uav => uav.Index);

    private static string AsRead(string name) =>
        DelimitedText.Split(Encoding.UTF8.GetString(CsvBuffer.EncodeText(name)), ',').FirstOrDefault("");

    private static LimitCause CauseIn(StoredRow row, string column) =>
        Enum.TryParse(row[column], ignoreCase: true, out LimitCause cause) && Enum.IsDefined(cause)
            ? cause
            : throw row.Refuse($"{Wording.Quote(row[column])} is no limit of a link");

    private int UavIn(StoredRow row, string column) =>
        _uavOfName.TryGetValue(row[column], out int index)
            ? index
            : throw row.Refuse($"the scenario has no UAV {Wording.Quote(row[column])}, so this file belongs to another run");

    public static PowerState? ToPower(StoredRow row) =>
        row.Has("ground_budget") ? new PowerState(row.Number("ground_budget", 0, 1), row["control_link_binds"] == "1") : null;

    public LinkLimit? ToLimit(StoredRow row)
    {
        if (!row.Has("limit"))
        {
            return null;
        }

        LimitCause cause = CauseIn(row, "limit");
        return !row.Has("interferer") ? new LinkLimit(cause)
            : cause == LimitCause.Uav ? new LinkLimit(cause, UavIn(row, "interferer"))
            : new LinkLimit(cause, (int)row.Number("interferer", 0, scenario.GroundCount - 1));
    }

    public BaselineResult? ToNearest(StoredRow row)
    {
        const string Rate = "nearest_min_uav_rate_bps_hz";
        const string Kbps = "nearest_min_uav_rate_kbps";
        double? rateBpsHz = row.Has(Rate) ? row.Number(Rate, 0, 100) : null;
        double? shownRate = row.Has(Kbps) ? row.Number(Kbps, 0, MostKbps) / 1000 : rateBpsHz;
        return row.Has("nearest_ground_users_missed")
            ? new BaselineResult(rateBpsHz, shownRate, ToTally(row, "nearest_ground_users_missed"))
            : null;
    }

    /// <summary>Null for an event of another kind.</summary>
    public LinkChanged? ToLinkChange(StoredRow row) =>
        LinkChanges.TryGetValue(row["event"], out LinkChange change)
            ? new LinkChanged(row.Time("time_s"), UavIn(row, "uav"), change, StationIn(row), row["detail"])
            : null;

    private int StationIn(StoredRow row) => (int)row.Number("station", 0, scenario.Network.Stations.Length - 1);

    private GroundTally ToTally(StoredRow row, string missedColumn) =>
        new(
            scenario.GroundCount,
            (long)row.Number(missedColumn, 0, scenario.GroundCount),
            (long)row.Number(missedColumn + "_silent", 0, scenario.GroundCount)
        );

    public GroundResult ToGround(StoredRow row)
    {
        double? minSinr = row["min_ground_sinr_db"].Length == 0 ? null : Decibels.ToLinear(row.Number("min_ground_sinr_db"));
        GroundTally tally = row.Columns.ContainsKey("ground_users_missed") ? ToTally(row, "ground_users_missed") : default;
        return new GroundResult(minSinr, row["ground_target_met"] == "1", tally);
    }

    public static Update ToUpdate(StoredRow row)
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

    public UavResult ToUav(StoredRow row)
    {
        int uav = UavIn(row, "uav");
        double? blocks = scenario.Settings.HasCarrier() ? row.Number("blocks", 0, scenario.Settings.GrantBlocks()) : null;
        double rateBpsHz = row.Number("rate_bps_hz", 0, 100);
        double rateKbps = blocks is null ? rateBpsHz * scenario.Band.Access.KHzPerBlock : row.Number("rate_kbps", 0, MostKbps);
        return new UavResult(
            uav,
            new Position(row.Number("x_m"), row.Number("y_m"), row.Number("z_m")),
            StationIn(row),
            blocks == 0 ? 0 : Decibels.ToLinear(row.Number("tx_power_dbm")),
            blocks == 0 ? 0 : Decibels.ToLinear(row.Number("sinr_db")),
            rateBpsHz,
            row.Time("csi_age_s"),
            row.Time("decision_age_s")
        )
        {
            RateKbps = rateKbps,
            SentKbps = row.Has("sent_kbps") ? row.Number("sent_kbps", 0, MostKbps) : rateKbps,
            Blocks = blocks,
            HeldBlocks = row.Has("held_blocks") ? row.Number("held_blocks", 0, blocks ?? 0) : blocks,
            Downlink = blocks is null ? null : new(row.Number("rsrp_dbm"), row.Number("rsrq_db"), row.Number("downlink_sinr_db")),
            Shortfall = row.Has("shortfall") ? new LinkLimit(CauseIn(row, "shortfall")) : null,
            Handovers = row.Columns.ContainsKey("handovers")
                ? new((int)row.Number("handovers", 0, 1e6), (int)row.Number("ping_pongs", 0, 1e6))
                : default,
        };
    }
}
