using System.Net;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using MobilitySim.Input;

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
        IEnumerable<XElement> stations = map.Stations.Select(
            (place, station) => Element("Placemark", Element("name", $"Station {station}"), Geometry("Point", place))
        );

        // Viewers show a description as HTML, so the name is escaped for that too.
        IEnumerable<XElement> stretches = map.Stretches()
            .Select(stretch =>
                Element(
                    "Placemark",
                    Element("name", $"{stretch.MeanRateBpsHz:0.00} bit/s/Hz"),
                    Element(
                        "description",
                        $"UAV {WebUtility.HtmlEncode(Writable(stretch.Uav))}, {stretch.FromS} to {stretch.ToS} s, "
                            + $"station {stretch.Station}, lowest {stretch.LowestRateBpsHz:0.00} bit/s/Hz"
                    ),
                    Element("styleUrl", $"#band{stretch.Band}"),
                    Geometry("LineString", stretch.From, stretch.To)
                )
            );
        string legend =
            $"Dark purple is under {RateMap.BandBpsHz} bit/s/Hz, "
            + $"and yellow {RateMap.BandBpsHz * (RateMap.Colours.Length - 1)} or more.";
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
                stretches
            )
        ).Save(xml);
    }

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
