using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Readers.Maps;
using MobilitySim.Trajectories.Readers.Tabular;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>GUTMA's flight logs, as Parrot and senseFly write: a table of keys and items, or else points in GeoJSON.</summary>
internal static class GutmaLog
{
    private const string AsTable = "flight_logging",
        AsPoints = "flight_logging_geojson";

    /// <summary>Null if the file is no such log. Some programs leave out the envelope.</summary>
    public static JsonField? MessageIn(JsonField root)
    {
        JsonField exchange = root["exchange"].IsObject ? root["exchange"] : root;
        JsonField message = exchange["message"].IsObject ? exchange["message"] : exchange;
        return message[AsTable].IsObject || message[AsPoints].IsObject ? message : null;
    }

    public static TrackFile Decode(InputFile file, JsonField message, ReadOptions options)
    {
        JsonField[] keys = message[AsTable]["flight_logging_keys"].ItemsOrNone();
        bool hasPlaces = Array.Exists(keys, key => key.TextOrNull() == "gps_lat");
        bool isTable = hasPlaces || message[AsPoints].IsMissing;
        JsonField log = message[isTable ? AsTable : AsPoints];
        if (log["uom_system"].TextOrNull() is string units && !units.Equals("Metric", StringComparison.OrdinalIgnoreCase))
        {
            throw log["uom_system"].Refuse($"{Wording.Quote(units)} units cannot be read; export the log in metric units");
        }

        FlightExport export = ExportOf(log);
        TrackFile read = isTable ? FromTable(file, log, export, options) : FromPoints(file, log, export, options);
        return read with { Format = "gutma" };
    }

    private static FlightExport ExportOf(JsonField log)
    {
        string? system = log["altitude_system"].TextOrNull()?.ToUpperInvariant();
        return new FlightExport("GUTMA", "timestamp")
        {
            Units = [("time", "s"), ("z", "m")],
            Reference = system == "AGL" ? AltitudeReference.Ground : AltitudeReference.SeaLevel,
            IsAboveEllipsoid = system == "WGS84",
            Validity = [("productgpsavailable", 1, 1)],
        };
    }

    /// <summary>Its times count from the log's start.</summary>
    private static TrackFile FromTable(InputFile file, JsonField log, FlightExport export, ReadOptions options)
    {
        JsonField items = log["flight_logging_items"];
        if (!JsonTable.IsListOf(items.Value, JsonValueKind.Array))
        {
            throw items.Refuse("holds no rows");
        }

        Subject subject = FlightRoles.Subject with { Exports = [export] };
        Table table = JsonTable.OfRows(file, [log["flight_logging_keys"].Value], items.Value, options.Table, subject).OfPlaces();
        TrackFile read = TableTrackReader.Decode(table, options);
        double startS = PlainText.UnixTimeS(log["logging_start_dtg"].TextOrNull());
        return double.IsNaN(startS)
            ? read
            : read with
            {
                Tracks = [.. read.Tracks.Select(track => track with { UnixTimeAtZeroS = track.UnixTimeAtZeroS ?? startS })],
            };
    }

    private static TrackFile FromPoints(InputFile file, JsonField log, FlightExport export, ReadOptions options)
    {
        TrackFile read = new GeoJson(file, options).Decode(log["flight_path"]);
        Track Referred(Track track) =>
            track with
            {
                AltitudeReference = export.Reference ?? track.AltitudeReference,
                IsAboveEllipsoid = export.IsAboveEllipsoid,
            };

        return read with
        {
            Tracks = [.. read.Tracks.Select(Referred)],
            Unstated = read.Unstated & ~Unstated.Reference,
        };
    }
}
