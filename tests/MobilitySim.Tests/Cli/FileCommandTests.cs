using System.Text.Json;
using System.Xml.Linq;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class FileCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_converted_log_inspects_as_the_log_does_under_a_comma_locale()
    {
        File.WriteAllBytes(_scratch["misnamed.txt"], Fixtures.Timed["tlog"]);
        Dictionary<string, string> german = new() { ["LC_ALL"] = "de_DE.UTF-8" };
        Tool.Run(_scratch, "convert misnamed.txt --out plain.csv", german).Succeeded();

        JsonElement log = Tool.Run(_scratch, "inspect misnamed.txt --json", german).Json,
            plain = Tool.Run(_scratch, "inspect plain.csv --json").Json;

        (log.GetProperty("format").GetString(), log.GetProperty("tracks")[0].GetProperty("altitudeReference").GetString())
            .Should()
            .Be(("tlog", "takeoff"));
        foreach (JsonElement track in new[] { log, plain }.Select(file => file.GetProperty("tracks")[0]))
        {
            new[] { "fixes", "durationS", "pathM", "altitudeRangeM", "firstLat", "firstLon" }
                .Select(key => track.Number(key))
                .ShouldMatch([5, 8, 75.1, 40, 47.3, 8.5], 1e-3);
        }

        Tool.Run(_scratch, "convert misnamed.txt --out plain.csv").ShouldBeRefused("*already holds plain.csv*");
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused()
    {
        File.WriteAllBytes(_scratch["f.gz"], Fixtures.Gzip(Fixtures.Timed["csv"])[..^14]);

        // The check is switched on in the program's own runtime configuration.
        Tool.RunAsProcess(_scratch, "inspect f.gz").ShouldBeRefused("f.gz: the compressed data is damaged or cut short");
    }

    [Fact]
    public void An_export_follows_the_flight_with_its_rates_and_keeps_names_as_text()
    {
        _scratch.Write("f.csv", "uav,time_s,lat,lon,alt_m\n=<b>&,0,47,8,100\n=<b>&,10,47.001,8,120\n");
        JsonElement summary = Tool.Run(_scratch, "run --trajectory f.csv --out r --json").Json;

        Tool.Run(_scratch, "export r").Succeeded();

        JsonElement[] lines = [.. _scratch.Json("r/rates.geojson").GetProperty("features").EnumerateArray().Skip(3)];
        JsonElement[] properties = [.. lines.Select(line => line.GetProperty("properties"))];
        lines[0]
            .GetProperty("geometry")
            .GetProperty("coordinates")[0]
            .EnumerateArray()
            .Select(part => part.GetDouble())
            .ShouldMatch([8, 47, 100], 1e-8);
        properties
            .Sum(stretch => stretch.Number("meanRateBpsHz") * (stretch.Number("toS") - stretch.Number("fromS")) / 10)
            .Should()
            .BeApproximately(summary.Number("meanMinUavRate"), 1e-4);
        XDocument
            .Load(_scratch["r/rates.kml"])
            .Descendants()
            .Where(element => element.Name.LocalName == "description")
            .Skip(1 + 3)
            .Should()
            .HaveCount(lines.Length)
            .And.OnlyContain(description => description.Value.Contains("=&lt;b&gt;&amp;,"));
    }

    [Fact]
    public void A_report_is_rebuilt_from_the_whole_rows_of_a_killed_run()
    {
        JsonElement whole = Tool.Run(_scratch, "run --out r --duration 10 --json").Json;
        File.WriteAllText(_scratch["r/network.csv"], string.Join('\n', File.ReadAllLines(_scratch["r/network.csv"])[..52])[..^3]);
        File.Delete(_scratch["r/summary.json"]);
        File.Delete(_scratch["r/report.html"]);

        Tool.Run(_scratch, "report r").Succeeded().Output.Should().StartWith("50 ticks, incomplete");

        JsonElement half = Tool.Run(_scratch, "run --duration 5 --json").Json;
        JsonElement rebuilt = JsonElement
            .Parse(File.ReadAllText(_scratch["r/report.html"]).Split("application/json\">")[1].Split("</script>")[0])
            .GetProperty("summary");
        string[] keys = ["meanMinUavRate", "updates", "handovers", "pingPongs", "groundViolationFraction"];
        keys.Select(key => rebuilt.Number(key)).ShouldMatch(keys.Select(key => half.Number(key)), 1e-6);
        whole.Number("ticks").Should().Be(100);
    }

    public void Dispose() => _scratch.Dispose();
}
