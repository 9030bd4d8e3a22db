using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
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
            if (isFilled && ScenarioFormat.Of(scenario.Settings).Rules.TimelineHasLaterColumns)
            {
                headers.AddRange(names);
                _furtherCells.Add(cells);
            }
        }

        Offer(isFilled: true, AddCounts, "handovers", "ping_pongs", "ground_harm_so_far", "ground_budget");
        Offer(stamps.HasUtc, AddUtc, "utc");
        Offer(stamps.HasPlaces, AddPlace, "lat", "lon");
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
                .Number(Decibels.FromLinear(uav.TransmitPowerMw), 5)
                .Number(Decibels.FromLinear(uav.Sinr), 6)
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
}
