using System.Text.Json;
using System.Xml;
using MobilitySim.Input;
using MobilitySim.Trajectories.Readers.Maps;
using MobilitySim.Trajectories.Tables;
using Fields = System.Collections.Generic.List<(string Name, string Value)>;

namespace MobilitySim.Trajectories.Sites;

/// <summary>Opens a file of stations as a table. A map's points become rows, and their properties columns.</summary>
internal static class SiteMaps
{
    public static Table Open(InputFile file, TableOptions options)
    {
        string head = file.HeadText(options.Encoding);
        if (JsonInput.Begins(head))
        {
            return FromJson(file, options);
        }

        if (!XmlTrackReader.IsMap(file, head))
        {
            return TableFiles.Open(file, options, SiteRoles.Subject);
        }

        var pins = new Pins();
        XmlTrackReader.Walk(file, options.Encoding, _ => pins);
        return ToTable(file, "kml", pins.Points, options);
    }

    private static Table FromJson(InputFile file, TableOptions options)
    {
        List<JsonElement> values = file.ReadJsonValues(options.Encoding);
        var root = new JsonField(values[0], file.Name);
        if (values is not [{ ValueKind: JsonValueKind.Object }] || !GeoJson.IsRoot(root))
        {
            return Likeliest(new JsonSearch(file, options, SiteRoles.Subject).In(values, alternatives: "GeoJSON"));
        }

        GeoJson.RefuseOtherSystems(root);
        JsonField[] features = root["features"].IsMissing ? [root] : root["features"].Items();
        return ToTable(file, "geojson", [.. features.SelectMany(PointsOf)], options);
    }

    private static Table Likeliest(List<JsonFind> finds)
    {
        static (int, int, bool, int) Rank(JsonFind find) =>
            (
                find.IsAtTop ? find.RowCount : 0,
                find.KeyFit,
                find.Table.Header.Has(SiteRoles.Height, loosely: true),
                find.RowCount
            );

        JsonFind best = JsonFind.Credible(finds).OrderByDescending(Rank).First();
        string[] leftOut = [.. finds.Where(find => find != best).Select(find => Wording.Quote(find.Path))];
        return leftOut is []
            ? best.Table
            : best.Table with
            {
                Notes = [$"the stations are read from {best.Name} only; left out {Wording.List(leftOut)}"],
            };
    }

    /// <summary>A feature that is no point gives a row with no position, so that it is counted.</summary>
    private static IEnumerable<Fields> PointsOf(JsonField feature)
    {
        JsonField geometry = feature["geometry"];
        JsonField[][] positions = geometry["type"].TextOrNull() switch
        {
            "Point" => [geometry["coordinates"].Items()],
            "MultiPoint" => [.. geometry["coordinates"].Items().Select(position => position.Items())],
            _ =>
            [
                [],
            ],
        };
        return positions.Select(position =>
            Point(
                [.. position.Select(part => part.Value.GetRawText())],
                isAboveGround: false,
                JsonTable.Fields(feature["properties"].Value)
            )
        );
    }

    /// <summary>A point's third number is a height only if it is above the ground, and no property gives one.</summary>
    private static Fields Point(string[] position, bool isAboveGround, IEnumerable<(string Name, string Value)> properties)
    {
        static bool IsCoordinate(string name) => Title.Squeeze(name) is "lon" or "lat" or "z";

        string[] names = ["lon", "lat", isAboveGround ? "z" : "point altitude"];
        return [.. names.Zip(position), .. properties.Where(property => !IsCoordinate(property.Name))];
    }

    private static Table ToTable(InputFile file, string format, List<Fields> points, TableOptions options) =>
        points.Exists(point => point.Exists(field => field.Name == "lat"))
            ? JsonTable.OfRecords(file, format, points, point => point, options, SiteRoles.Subject).OfPlaces()
            : throw file.Refuse($"holds no points that could be stations; {SiteRoles.Subject.ExportAdvice}");

    /// <summary>KML's pins, with their extended data.</summary>
    private sealed class Pins : IXmlFormat
    {
        private readonly KmlData _data = new();
        private string[]? _position;
        private bool _isAboveGround;

        public List<Fields> Points { get; } = [];

        public void Open(XmlReader element, int line)
        {
            _data.Open(element);
            if (element.LocalName == "Placemark")
            {
                _position = null;
                _isAboveGround = false;
            }
        }

        public void Close(string name, string parent, string text, int line)
        {
            _data.Close(name, parent, text);
            switch (name, parent)
            {
                case ("name", "Placemark"):
                    _data.Properties.Add(("label", text));
                    break;
                case ("coordinates", "Point"):
                    _position = text.Split(',', StringSplitOptions.TrimEntries);
                    break;
                case ("altitudeMode", "Point"):
                    _isAboveGround = text == "relativeToGround";
                    break;
                case ("Placemark", _):
                    // A pin at 0 m lies on the ground, and says nothing of the antenna.
                    bool hasHeight = _isAboveGround && _position is [_, _, string up] && PlainText.NumberOrNaN(up) > 0;
                    Points.Add(Point(_position ?? [], hasHeight, _data.Properties));
                    break;
            }
        }

        public TrackFile Finish() => new(Name: "", "kml", "pins", [], []);
    }
}
