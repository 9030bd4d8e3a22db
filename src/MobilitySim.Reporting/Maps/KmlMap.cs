using System.Text;
using System.Xml;
using System.Xml.Linq;
using MobilitySim.Input;
using MobilitySim.Reporting.Runs;
using static MobilitySim.Reporting.Maps.Kml;

namespace MobilitySim.Reporting.Maps;

/// <summary>A folder for the stations, for each UAV's stretches and for each kind of trouble.</summary>
internal static class KmlMap
{
    // KML writes colours as alpha, blue, green, red.
    private const string Red = "ff0000ff";
    private const string Orange = "ff0099ff";

    // KML has no time without a date.
    private static readonly DateTime UndatedZero = DateTime.UnixEpoch;

    public static void Write(Stream file, RateMap map)
    {
        var document = new XStreamingElement(
            Namespace + "Document",
            Element("name", "UAV rates"),
            Description(Legend(map)),
            RateMap.Colours.Select(BandStyle),
            Folder("Stations", map.Stations.Select(Station)),
            map.Stretches()
                .GroupBy(stretch => stretch.Uav)
                .Select(path => Folder($"UAV {path.Key}", path.Select(stretch => Line(map, stretch)))),
            map.Spots.GroupBy(pin => pin.Spot.Kind).Select(kind => Folder(kind.Key, kind.Select(pin => Pin(map, pin))))
        );
        using var xml = XmlWriter.Create(
            file,
            new XmlWriterSettings
            {
                Encoding = new UTF8Encoding(false),
                Indent = true,
                NewLineChars = "\n",
            }
        );
        new XStreamingElement(Namespace + "kml", document).Save(xml);
    }

    private static string Legend(RateMap map) =>
        $"Dark purple is under {map.BandWidth} {map.Unit}, "
        + $"and yellow {map.BandWidth * (RateMap.Colours.Length - 1):0.##} or more."
        + (map.HasUtc ? "" : $" The flight has no date, so its times count from {UtcStamp.Format(UndatedZero)}.");

    private static XElement BandStyle(string rgb, int band) =>
        Element(
            "Style",
            new XAttribute("id", $"band{band}"),
            Element("LineStyle", Element("color", $"ff{rgb[4..]}{rgb[2..4]}{rgb[..2]}"), Element("width", 5))
        );

    private static XElement Station(MapStation station) =>
        Placemark(
            $"Station {station.Name}",
            station.Caveat
                ?? (
                    $"{station.Place.HeightM} m high"
                    + (station.BearingDeg is double bearingDeg ? $", facing {bearingDeg:0.#}°" : "")
                ),
            time: null,
            style: null,
            MapProperties.Of(station),
            Geometry("Point", station.Place)
        );

    private static XElement Line(RateMap map, Stretch stretch) =>
        Placemark(
            $"{stretch.ShownRate.Mean:0.00} {map.Unit}",
            $"UAV {stretch.Uav}, {stretch.FromS} to {stretch.ToS} s, station {map.StationName(stretch.Station)}, "
                + $"lowest {stretch.ShownRate.Lowest:0.00} {map.Unit}"
                + Mean("uplink SINR", stretch.SinrDb, "dB")
                + Mean("RSRP", stretch.RsrpDbm, "dBm")
                + Mean("downlink SINR", stretch.DownlinkSinrDb, "dB"),
            When(map, stretch.Utc, stretch.FromS, stretch.ToS),
            Element("styleUrl", $"#band{map.BandOf(stretch)}"),
            MapProperties.Of(map, stretch),
            Geometry("LineString", stretch.From, stretch.To)
        );

    private static string Mean(string name, MeanAndLowest? level, string unit) =>
        level is MeanAndLowest known ? $", mean {name} {known.Mean:0.0} {unit}" : "";

    private static XElement Pin(RateMap map, MapSpot pin)
    {
        TroubleSpot spot = pin.Spot;
        string what = spot.UnderS is null
            ? $"at {spot.FromS} s"
            : $"for {spot.UnderS} s between {spot.FromS} and {spot.ToS} s "
                + $"(longest spell here: {spot.SpellS} s, from {spot.SpellFromS} s), lowest {spot.LowestRate:0.00} {map.Unit}";
        return Placemark(
            spot.Kind,
            $"UAV {pin.Uav}, {what}, station {spot.Station}: {spot.Cause}",
            When(map, pin.Utc, spot.FromS, spot.ToS),
            Element("Style", Element("IconStyle", Element("color", spot.UnderS is null ? Red : Orange))),
            MapProperties.Of(pin),
            Geometry("Point", pin.Place)
        );
    }

    /// <summary>An undated UAV among dated ones gets no time, which would stretch a viewer's slider over decades.</summary>
    private static XElement? When(RateMap map, UtcSpan utc, double fromS, double toS) =>
        utc switch
        {
            (DateTime from, DateTime to) => Time(from, to),
            _ when map.HasUtc => null,
            _ => Time(UndatedZero.AddSeconds(fromS), UndatedZero.AddSeconds(toS)),
        };
}
