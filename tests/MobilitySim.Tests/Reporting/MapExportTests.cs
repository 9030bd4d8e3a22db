using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

public sealed class MapExportTests : IDisposable
{
    private const string Troubled = "--standard lte --bandwidth 20MHz --need 8Mbit/s --set Carrier:Load=1 --speed-factor 3";
    private const string Dated =
        "uav,time,lat,lon,height_m\na,2026-05-14T09:59:50Z,47,8,100\na,2026-05-14T10:00:10Z,47.001,8,100\n";
    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    // The order of KML 2.2's schema, among the elements that share a parent here.
    private static readonly string[] SchemaOrder =
    [
        .. "name description TimeSpan TimeStamp styleUrl Style ExtendedData Folder Placemark Point LineString".Split(' '),
        .. "begin end altitudeMode coordinates color width".Split(' '),
    ];

    private readonly Scratch _scratch = new();

    [Fact]
    public void Both_maps_carry_the_timelines_levels_and_the_stations_bearings()
    {
        XDocument kml = Export(Troubled);

        var timeline = _scratch.Table("r/timeline.csv").ToLookup(row => row["uav"]);
        JsonElement[] stretches = Features("stroke");
        foreach (JsonElement stretch in stretches)
        {
            bool IsWithin(double timeS) => timeS >= stretch.Number("fromS") && timeS < stretch.Number("toS");
            var rows = timeline[stretch.GetProperty("uav").GetString()].Where(row => IsWithin(row["time_s"].Number())).ToList();
            ShouldSumUp(stretch, "SinrDb", rows.Select(row => row["sinr_db"]));
            ShouldSumUp(stretch, "RsrpDbm", rows.Select(row => row["rsrp_dbm"]));
            ShouldSumUp(stretch, "DownlinkSinrDb", rows.Select(row => row["downlink_sinr_db"]));
        }

        timeline.SelectMany(rows => rows).Should().Contain(row => row["sinr_db"] == "", "a lost link has no SINR");
        Numbers(kml, "meanRsrpDbm").Order().Should().Equal(stretches.Select(stretch => stretch.Number("meanRsrpDbm")).Order());

        // The three stations stand to the north, south-west and south-east, and face the middle.
        Features("bearingDeg").Select(station => station.Number("bearingDeg")).Should().Equal(180, 60, 300);
        Numbers(kml, "bearingDeg").Should().Equal(180, 60, 300);
    }

    [Fact]
    public void The_KML_has_folders_in_the_schemas_order_and_counts_an_undated_flight_from_1970()
    {
        XDocument kml = Export(Troubled);

        Dictionary<string, XElement> folders = Folders(kml);
        folders.Keys.Should().Contain(["Stations", "UAV 0", "UAV 3", "Handover failure", "Under the need"]);
        folders["UAV 3"].Descendants(Kml + "description").Should().OnlyContain(text => text.Value.StartsWith("UAV 3,"));
        foreach (XElement parent in kml.Descendants().Where(element => element.Elements().Count() > 1))
        {
            parent.Elements().Select(child => Array.IndexOf(SchemaOrder, child.Name.LocalName)).Should().BeInAscendingOrder();
        }

        XElement failures = folders["Handover failure"];
        SecondsSince1970(failures, "when").ShouldBeCloseTo(Numbers(failures, "fromS"), 1e-3);
        SecondsSince1970(folders["UAV 0"], "begin").ShouldBeCloseTo(Numbers(folders["UAV 0"], "fromS"), 1e-3);
        SecondsSince1970(folders["UAV 0"], "end").Should().EndWith(20);
        kml.Descendants(Kml + "description").First().Value.Should().Contain("no date");
        Features("stroke").Should().OnlyContain(stretch => stretch.GetProperty("fromUtc").ValueKind == JsonValueKind.Null);
    }

    [Fact]
    public void A_dated_flight_keeps_its_UTC_at_any_speed_and_an_undated_one_beside_it_gets_no_times()
    {
        _scratch.Write("a.csv", Dated);
        _scratch.Write("b.csv", "uav,time_s,lat,lon,height_m\nb,0,47,8.001,100\nb,20,47.001,8.001,100\n");

        Dictionary<string, XElement> folders = Folders(Export("a.csv b.csv --speed-factor 2"));

        string[] begins = [.. folders["UAV a"].Descendants(Kml + "begin").Select(time => time.Value)];
        begins
            .Should()
            .StartWith("2026-05-14T09:59:50.000Z")
            .And.BeSubsetOf(_scratch.Table("r/timeline.csv").Select(row => row["utc"]));
        folders["UAV a"].Descendants(Kml + "end").Last().Value.Should().Be("2026-05-14T10:00:10.000Z");
        folders["UAV b"].Descendants(Kml + "TimeSpan").Should().BeEmpty();
        Features("stroke").Select(stretch => stretch.GetProperty("fromUtc").GetString()).OfType<string>().Should().Equal(begins);
    }

    public void Dispose() => _scratch.Dispose();

    private static void ShouldSumUp(JsonElement stretch, string quantity, IEnumerable<string> cells)
    {
        double?[] values = [.. cells.Select(cell => cell == "" ? (double?)null : cell.Number())];
        stretch.GetProperty($"mean{quantity}").Deserialize<double?>().Should().BeApproximately(values.Average(), 1e-4);
        stretch.GetProperty($"lowest{quantity}").Deserialize<double?>().Should().BeApproximately(values.Min(), 1e-4);
    }

    private static Dictionary<string, XElement> Folders(XDocument kml) =>
        kml.Descendants(Kml + "Folder").ToDictionary(folder => folder.Element(Kml + "name").Value);

    private static IEnumerable<double> Numbers(XContainer part, string name) =>
        part.Descendants(Kml + "Data").Where(data => data.Attribute("name").Value == name).Select(data => data.Value.Number());

    private static IEnumerable<double> SecondsSince1970(XElement folder, string name) =>
        folder.Descendants(Kml + name).Select(time => XmlConvert.ToDateTimeOffset(time.Value).ToUnixTimeMilliseconds() / 1000.0);

    private XDocument Export(string flags)
    {
        Tool.Run(_scratch, $"run {flags} --out r").Succeeded();
        Tool.Run(_scratch, "export r --origin 47,8").Succeeded();
        return XDocument.Load(_scratch["r/rates.kml"]);
    }

    /// <summary>The properties of the GeoJSON's features that have the given one.</summary>
    private JsonElement[] Features(string property) =>
        [
            .. _scratch
                .Json("r/rates.geojson")
                .GetProperty("features")
                .EnumerateArray()
                .Select(feature => feature.GetProperty("properties"))
                .Where(properties => properties.TryGetProperty(property, out _)),
        ];
}
