using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Trajectories;

namespace MobilitySim.Reporting.Runs;

/// <summary>The rows of <c>timeline.csv</c>. A run has only the columns that it can fill.</summary>
internal sealed class TimelineTable
{
    private static readonly string[] FirstHeaders =
    [
        "time_s",
        "uav",
        "x_m",
        "y_m",
        "z_m",
        "station",
        "tx_power_dbm",
        "sinr_db",
        "rate_bps_hz",
        "csi_age_s",
        "decision_age_s",
    ];

    private readonly IReadOnlyList<string> _uavNames;
    private readonly byte[]?[] _encodedNames;
    private readonly byte[][] _stationNames;
    private readonly RowStamps _stamps;
    private readonly CsvBuffer _rows;
    private readonly List<Action<TickResult, UavResult>> _furtherCells = [];
    private double? _harmSoFar;

    public TimelineTable(Scenario scenario, RowStamps stamps, Stream file, TableSet tables)
    {
        (_uavNames, _stamps) = (scenario.UavNames, stamps);
        _encodedNames = new byte[scenario.FleetSize][];
        List<string> headers = [.. FirstHeaders];
        void Offer(bool isFilled, Action<TickResult, UavResult> cells, params string[] names)
        {
            if (isFilled)
            {
                headers.AddRange(names);
                _furtherCells.Add(cells);
            }
        }

        bool hasLaterColumns = ScenarioFormat.Of(scenario.Settings).Rules.TimelineHasLaterColumns;
        _stationNames =
        [
            .. scenario.Network.Stations.Select((_, station) => CsvBuffer.EncodeText(scenario.Network.NameOf(station))),
        ];
        Offer(hasLaterColumns, AddCounts, "handovers", "ping_pongs", "ground_harm_so_far", "ground_budget");
        Offer(hasLaterColumns && stamps.HasUtc, AddUtc, "utc");
        Offer(hasLaterColumns && stamps.HasPlaces, AddPlace, "lat", "lon");
        Offer(
            scenario.Settings.HasCarrier(),
            AddCarrier,
            "rate_kbps",
            "blocks",
            "rsrp_dbm",
            "rsrq_db",
            "downlink_sinr_db",
            "station_name"
        );
        Offer(scenario.Settings.NeedKbps() is not null, AddShortfall, "shortfall");
        Offer(scenario.Settings.HasPilots(), AddCsiError, "csi_error");
        Offer(scenario.Settings.HasScheduler(), AddUse, "held_blocks", "sent_kbps");
        _rows = tables.Add(file, [.. headers]);
    }

    /// <summary>As a cell.</summary>
    public byte[] NameOf(int uav) => _encodedNames[uav] ??= CsvBuffer.EncodeText(_uavNames[uav]);

    public void Add(TickResult result, double? harmSoFar)
    {
        _harmSoFar = harmSoFar;
        foreach (UavResult uav in result.Uavs)
        {
            _rows
                .Seconds(result.Tick.Time)
                .Encoded(NameOf(uav.Uav))
                .Number(uav.Position.X, 3)
                .Number(uav.Position.Y, 3)
                .Number(uav.Position.Z, 3)
                .Integer(uav.Station)
                .Number(uav.IsSilent ? null : Decibels.FromLinear(uav.TransmitPowerMw), 5)
                .Number(uav.IsSilent ? null : Decibels.FromLinear(uav.Sinr), 6)
                .Number(uav.RateBpsHz, 7)
                .Seconds(uav.CsiAge)
                .Seconds(uav.DecisionAge);
            foreach (Action<TickResult, UavResult> addCells in _furtherCells)
            {
                addCells(result, uav);
            }

            _rows.EndRow();
        }
    }

    private void AddCounts(TickResult result, UavResult uav) =>
        _rows.Integer(uav.Handovers.Count).Integer(uav.Handovers.PingPongs).Number(_harmSoFar, 7).Exact(result.Power?.Budget);

    private void AddUtc(TickResult result, UavResult uav) => _rows.Utc(_stamps.Utc(result.Tick.Time, uav.Uav));

    private void AddPlace(TickResult result, UavResult uav)
    {
        GeoPoint? place = _stamps.Place(uav.Position);
        _rows.Number(place?.Latitude, 7).Number(place?.Longitude, 7);
    }

    private void AddCarrier(TickResult result, UavResult uav) =>
        _rows
            .Number(uav.RateKbps, 4)
            .Number(uav.Blocks, 4)
            .Number(uav.Downlink?.RsrpDbm, 3)
            .Number(uav.Downlink?.RsrqDb, 3)
            .Number(uav.Downlink?.SinrDb, 3)
            .Encoded(_stationNames[uav.Station]);

    private void AddUse(TickResult result, UavResult uav) => _rows.Number(uav.HeldBlocks, 4).Number(uav.SentKbps, 4);

    private void AddCsiError(TickResult result, UavResult uav) => _rows.Number(uav.CsiError, 7);

    private void AddShortfall(TickResult result, UavResult uav) =>
        _rows.Text(uav.Shortfall is LinkLimit limit ? SettingNode.Spell(limit.Cause) : "");
}
