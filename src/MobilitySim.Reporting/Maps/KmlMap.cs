using System.Net;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using MobilitySim.Input;
using MobilitySim.Reporting.Runs;

namespace MobilitySim.Reporting.Maps;

/// <summary>A placemark per station and per stretch, at its height above the ground.</summary>
internal static class KmlMap
{
    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    public static void Write(Stream file, RateMap map)
    {
        // KML writes colours as alpha, blue, green, red.
        IEnumerable<XElement> styles = RateMap.Colours.Select(
            (rgb, band) =>
                Element(
                    "Style",
                    new XAttribute("id", $"band{band}"),
                    Element("LineStyle", Element("color", $"ff{rgb[4..]}{rgb[2..4]}{rgb[..2]}"), Element("width", 5))
                )
        );
        IEnumerable<XElement> stations = map.Stations.Select(station =>
            Element("Placemark", Element("name", $"Station {Writable(station.Name)}"), Geometry("Point", station.Place))
        );

        IEnumerable<XElement> stretches = map.Stretches()
            .Select(stretch =>
                Element(
                    "Placemark",
                    Element("name", $"{stretch.ShownRate.Mean:0.00} {map.Unit}"),
                    Element(
                        "description",
                        $"UAV {AsHtml(stretch.Uav)}, {stretch.FromS} to {stretch.ToS} s, "
                            + $"station {AsHtml(map.StationName(stretch.Station))}, "
                            + $"lowest {stretch.ShownRate.Lowest:0.00} {map.Unit}"
                    ),
                    Element("styleUrl", $"#band{map.BandOf(stretch)}"),
                    Geometry("LineString", stretch.From, stretch.To)
                )
            );
        string legend =
            $"Dark purple is under {map.BandWidth} {map.Unit}, "
            + $"and yellow {map.BandWidth * (RateMap.Colours.Length - 1):0.##} or more.";
        using var xml = XmlWriter.Create(
            file,
            new XmlWriterSettings
            {
                Encoding = new UTF8Encoding(false),
                Indent = true,
                NewLineChars = "\n",
            }
        );
        new XStreamingElement(
            Kml + "kml",
            new XStreamingElement(
                Kml + "Document",
                Element("name", "UAV rates"),
                Element("description", legend),
                styles,
                stations,
                stretches,
                map.Spots.Select(spot => Pin(map, spot.Spot, spot.Uav, spot.Place))
            )
        ).Save(xml);
    }

    private static XElement Pin(RateMap map, TroubleSpot spot, string uav, MapPoint place)
    {
        const string Red = "ff0000ff";
        const string Orange = "ff0099ff";
        string when = spot.UnderS is null
            ? $"at {spot.FromS} s"
            : $"for {spot.UnderS} s between {spot.FromS} and {spot.ToS} s, lowest {spot.LowestRate:0.00} {map.Unit}";
        return Element(
            "Placemark",
            Element("name", spot.Kind),
            Element("description", $"UAV {AsHtml(uav)}, {when}, station {AsHtml(spot.Station)}: {AsHtml(spot.Cause)}"),
            Element("Style", Element("IconStyle", Element("color", spot.UnderS is null ? Red : Orange))),
            Geometry("Point", place)
        );
    }

    /// <summary>Escapes text for a description, which viewers show as HTML.</summary>
    private static string AsHtml(string text) => WebUtility.HtmlEncode(Writable(text));

    private static string Writable(string name) =>
        string.Concat(Wording.Printable(name).Where(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter)));

    private static XElement Element(string name, params object[] content) => new(Kml + name, content);

    private static XElement Geometry(string kind, params MapPoint[] points) =>
        Element(
            kind,
            Element("altitudeMode", "relativeToGround"),
            Element(
                "coordinates",
                string.Join(
                    ' ',
                    points.Select(point => $"{point.Longitude:0.########},{point.Latitude:0.########},{point.HeightM}")
                )
            )
        );
}
