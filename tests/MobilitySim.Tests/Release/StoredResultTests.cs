using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>The commands that read results still open those of the releases.</summary>
public sealed class StoredResultTests : IDisposable
{
    private const double RateTolerance = 0.001;

    /// <summary>The releases matched a baseline's harm with a bias, so what they drew from that match is not held.</summary>
    private static readonly string[] AgainstBaselines =
    [
        "gain_over_tuned_nearest",
        "gain_over_tuned_nearest_low",
        "gain_over_tuned_nearest_high",
        "tuned_offset_db",
        "vs_tuned_nearest",
    ];

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("22d8684/snapshot", 40)]
    [InlineData("22d8684/3gpp", 40)]
    [InlineData("22d8684/live", 50)]
    [InlineData("22d8684/mavlink", 50)]
    [InlineData("22d8684/staggered", 50)]
    [InlineData("bbb7cc3/power-loop", 20)]
    [InlineData("bbb7cc3/held-heights-uma", 20)]
    [InlineData("bbb7cc3/live", 40)]
    [InlineData("9b71431/lte-fleet", 20)]
    [InlineData("9b71431/nr-fleet", 20)]
    [InlineData("9b71431/lte-powers", 20)]
    [InlineData("9b71431/register", 20)]
    [InlineData("9b71431/own-controller", 20)]
    public void A_stored_run_gives_a_report_of_all_its_ticks(string fixture, int ticks)
    {
        _scratch.CopyFixture(fixture, "stored");

        Outcome report = Tool.Run(_scratch, "report stored").Succeeded();

        report.Output.Should().Contain($"{ticks} ticks").And.NotContain("incomplete");
        File.ReadAllText(_scratch["stored/report.html"]).Should().Contain("</html>");
    }

    [Theory]
    [InlineData("9b71431/log")]
    [InlineData("9b71431/fed-log")]
    public void A_stored_log_gives_a_report_of_all_its_parts_with_their_figures(string fixture)
    {
        _scratch.CopyFixture(fixture, "stored");
        JsonElement[] stored =
        [
            .. Directory.GetDirectories(_scratch["stored"]).Order().Select(part => _scratch.Json($"{part}/summary.json")),
        ];

        Tool.Run(_scratch, "report stored").Succeeded();

        JsonElement[] shown = [.. _scratch.PageData("stored/report.html").GetProperty("parts").EnumerateArray()];
        shown.Should().HaveCountGreaterThan(1).And.HaveSameCount(stored);
        foreach ((JsonElement part, JsonElement summary) in shown.Zip(stored))
        {
            part.GetProperty("summary").ShouldHaveTheFiguresOf(summary);
        }
    }

    [Fact]
    public void Stored_runs_of_all_releases_can_be_compared()
    {
        string[] fixtures =
        [
            "22d8684/snapshot",
            "22d8684/3gpp",
            "22d8684/live",
            "22d8684/mavlink",
            "bbb7cc3/power-predictive",
            "bbb7cc3/power-a3",
            "bbb7cc3/held-heights",
            "bbb7cc3/live",
            "9b71431/guard",
            "9b71431/own-controller",
            "9b71431/lte-fleet",
            "9b71431/nr-fleet",
        ];
        Array.ForEach(fixtures, fixture => _scratch.CopyFixture(fixture, fixture));

        JsonElement summary = Tool.Run(_scratch, ["compare", .. fixtures, "--json"]).Json;

        summary.ShouldHaveReleasedFields("compare");
        JsonElement[] runs = [.. summary.GetProperty("comparedRuns").EnumerateArray()];
        runs.Should().HaveSameCount(fixtures);
        foreach ((JsonElement run, string fixture) in runs.Zip(fixtures))
        {
            run.GetProperty("summary").ShouldHaveTheFiguresOf(_scratch.Json($"{fixture}/summary.json"));
        }
    }

    [Fact]
    public void A_stored_comparison_finds_its_runs_and_gives_the_figures_that_it_gave()
    {
        _scratch.CopyFixture("bbb7cc3/power-exact", "power-exact");
        _scratch.CopyFixture("bbb7cc3/power-loop", "power-loop");
        _scratch.CopyFixture("bbb7cc3/comparison", "comparison");
        JsonElement stored = _scratch.Json("comparison/summary.json");

        Tool.Run(_scratch, "report comparison").Succeeded();

        JsonElement again = _scratch.Json("comparison/summary.json");
        again.ShouldHaveTheFiguresOf(stored);
        DifferingKeys(again).Should().Contain(DifferingKeys(stored));
        File.ReadAllText(_scratch["comparison/report.html"]).Should().Contain("</html>");
    }

    [Theory]
    [InlineData("22d8684/3gpp", "export stored --origin 47,8")]
    [InlineData("22d8684/live", "export stored --origin 47,8")]
    [InlineData("22d8684/mavlink", "export stored")]
    [InlineData("bbb7cc3/live", "export stored --origin 47,8")]
    [InlineData("9b71431/lte-fleet", "export stored --origin 47,8")]
    public void A_stored_run_gives_maps_of_all_its_UAVs(string fixture, string command)
    {
        _scratch.CopyFixture(fixture, "stored");

        Tool.Run(_scratch, command).Succeeded();

        IEnumerable<string> flown = _scratch.Table("stored/timeline.csv").Select(row => row["uav"]);
        IEnumerable<string> mapped = Stretches("stored").Select(stretch => stretch.GetProperty("uav").GetString());
        mapped.Distinct().Should().BeEquivalentTo(flown.Distinct());
        File.ReadAllText(_scratch["stored/rates.kml"]).Should().Contain("<LineString>");
    }

    [Theory]
    [InlineData("22d8684/snapshot")]
    [InlineData("bbb7cc3/power-exact")]
    public void A_stored_run_gives_the_map_that_it_gave(string fixture)
    {
        _scratch.CopyFixture(fixture, "stored");
        _scratch.CopyFixture(fixture, "again");
        File.Delete(_scratch["again/rates.geojson"]);

        Tool.Run(_scratch, "export again --origin 47,8").Succeeded();

        _scratch.Json("again/rates.geojson").ShouldHaveReleasedFields("export");
        foreach (string field in new[] { "station", "fromS", "toS", "meanRateBpsHz", "lowestRateBpsHz" })
        {
            IEnumerable<double> Values(string folder) => Stretches(folder).Select(stretch => stretch.Number(field));
            Values("again").ShouldBeCloseTo(Values("stored"), RateTolerance);
        }
    }

    [Fact]
    public void A_stored_run_gives_the_trace_that_it_gave()
    {
        _scratch.CopyFixture("9b71431/register", "stored");
        string stored = File.ReadAllText(_scratch["stored/b.up"]);
        File.Delete(_scratch["stored/b.up"]);

        Tool.Run(_scratch, "export stored --format mahimahi").Succeeded();

        File.ReadAllText(_scratch["stored/b.up"]).Should().Be(stored);
    }

    [Theory]
    [InlineData("22d8684/snapshot")]
    [InlineData("22d8684/predictive-uma")]
    [InlineData("bbb7cc3/power-exact")]
    [InlineData("9b71431/guard")]
    public void A_stored_snapshot_has_the_solution_that_it_had(string fixture)
    {
        _scratch.CopyFixture(fixture, "stored");
        JsonElement stored = _scratch.Json("stored/solved.json");

        JsonElement again = Tool.Run(_scratch, "solve stored/snapshot.json --json").Json;

        again.List("association").Should().Equal(stored.List("association"));
        again.GetProperty("feasible").GetBoolean().Should().Be(stored.GetProperty("feasible").GetBoolean());
        again.Number("minUavRate").Should().BeApproximately(stored.Number("minUavRate"), RateTolerance);
        again.List("uavSinr").ShouldMatch(stored.List("uavSinr"), 0.001);
        again.List("groundSinr").ShouldMatch(stored.List("groundSinr"), 0.001);
    }

    [Theory]
    [InlineData("22d8684")]
    [InlineData("bbb7cc3")]
    [InlineData("9b71431")]
    public void Stored_shards_merge_into_the_tables_that_they_gave(string release)
    {
        _scratch.CopyFixture($"{release}/shard-0", "shard-0");
        _scratch.CopyFixture($"{release}/shard-1", "shard-1");
        _scratch.CopyFixture($"{release}/merged", "stored");

        JsonElement summary = Tool.Run(_scratch, "merge shard-0 shard-1 --out again --json").Json;

        summary.ShouldHaveReleasedFields("sweep", upTo: release);
        ShouldHaveTheStoredSweep();
    }

    [Theory]
    [InlineData("22d8684")]
    [InlineData("bbb7cc3")]
    [InlineData("9b71431")]
    public void A_stored_sweeps_pieces_give_the_tables_that_they_gave(string release)
    {
        _scratch.CopyFixture($"{release}/merged", "stored");
        _scratch.CopyFixture($"{release}/merged", "again");
        Array.ForEach(Directory.GetFiles(_scratch["again"], "*.csv"), File.Delete);
        File.Delete(_scratch["again/summary.json"]);

        Tool.Run(_scratch, "report again").Succeeded();

        ShouldHaveTheStoredSweep();
    }

    public void Dispose() => _scratch.Dispose();

    private static IEnumerable<string> DifferingKeys(JsonElement comparison) =>
        comparison.GetProperty("differences").EnumerateArray().Select(difference => difference.GetProperty("key").GetString());

    private IEnumerable<JsonElement> Stretches(string folder) =>
        _scratch
            .Json($"{folder}/rates.geojson")
            .GetProperty("features")
            .EnumerateArray()
            .Select(feature => feature.GetProperty("properties"))
            .Where(properties => properties.TryGetProperty("uav", out _));

    /// <summary>The figures are held. The verdicts and the gains over baselines that are drawn from them are free to change.</summary>
    private void ShouldHaveTheStoredSweep()
    {
        const double LastDigit = 2e-7;
        string[] tables = [.. Directory.GetFiles(_scratch["stored"], "*.csv").Select(Path.GetFileName)];
        tables.Should().Contain(["sweep.csv", "runs.csv"]);
        foreach (string table in tables)
        {
            _scratch.ShouldMatchStored(table, _ => LastDigit, except: AgainstBaselines);
        }

        _scratch.Json("again/summary.json").GetProperty("complete").GetBoolean().Should().BeTrue();
        File.ReadAllText(_scratch["again/report.html"]).Should().Contain("</html>");
    }
}
