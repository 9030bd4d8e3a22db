using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>The commands that read results still open those of the release.</summary>
public sealed class StoredResultTests : IDisposable
{
    private const double RateTolerance = 0.001;
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("snapshot", 40)]
    [InlineData("3gpp", 40)]
    [InlineData("live", 50)]
    [InlineData("mavlink", 50)]
    [InlineData("staggered", 50)]
    public void A_stored_run_gives_a_report_of_all_its_ticks(string fixture, int ticks)
    {
        _scratch.CopyFixture(fixture, "stored");

        Outcome report = Tool.Run(_scratch, "report stored").Succeeded();

        report.Output.Should().Contain($"{ticks} ticks").And.NotContain("incomplete");
        File.ReadAllText(_scratch["stored/report.html"]).Should().Contain("</html>");
    }

    [Fact]
    public void Stored_runs_can_be_compared()
    {
        string[] fixtures = ["snapshot", "3gpp", "live", "mavlink"];
        Array.ForEach(fixtures, fixture => _scratch.CopyFixture(fixture, fixture));

        JsonElement summary = Tool.Run(_scratch, ["compare", .. fixtures, "--json"]).Json;

        summary
            .GetProperty("comparedRuns")
            .EnumerateArray()
            .Select(run => run.GetProperty("summary").Number("meanMinUavRate"))
            .Should()
            .Equal(fixtures.Select(fixture => _scratch.Json($"{fixture}/summary.json").Number("meanMinUavRate")));
    }

    [Theory]
    [InlineData("3gpp", "export stored --origin 47,8")]
    [InlineData("live", "export stored --origin 47,8")]
    [InlineData("mavlink", "export stored")]
    public void A_stored_run_gives_maps_of_all_its_UAVs(string fixture, string command)
    {
        _scratch.CopyFixture(fixture, "stored");

        Tool.Run(_scratch, command).Succeeded();

        IEnumerable<string> flown = _scratch.Table("stored/timeline.csv").Select(row => row["uav"]);
        IEnumerable<string> mapped = Stretches("stored").Select(stretch => stretch.GetProperty("uav").GetString());
        mapped.Distinct().Should().BeEquivalentTo(flown.Distinct());
        File.ReadAllText(_scratch["stored/rates.kml"]).Should().Contain("<LineString>");
    }

    [Fact]
    public void A_stored_run_gives_the_map_that_it_gave()
    {
        _scratch.CopyFixture("snapshot", "stored");
        _scratch.CopyFixture("snapshot", "again");
        File.Delete(_scratch["again/rates.geojson"]);

        Tool.Run(_scratch, "export again --origin 47,8").Succeeded();

        _scratch.Json("again/rates.geojson").ShouldHaveReleasedFields("export");
        foreach (string field in new[] { "station", "fromS", "toS", "meanRateBpsHz", "lowestRateBpsHz" })
        {
            IEnumerable<double> Values(string folder) => Stretches(folder).Select(stretch => stretch.Number(field));
            Values("again").ShouldBeCloseTo(Values("stored"), RateTolerance);
        }
    }

    [Theory]
    [InlineData("snapshot")]
    [InlineData("predictive-uma")]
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

    [Fact]
    public void Stored_shards_merge_into_the_tables_that_they_gave()
    {
        _scratch.CopyFixture("shard-0", "shard-0");
        _scratch.CopyFixture("shard-1", "shard-1");
        _scratch.CopyFixture("merged", "stored");

        JsonElement summary = Tool.Run(_scratch, "merge shard-0 shard-1 --out again --json").Json;

        summary.ShouldHaveReleasedFields("sweep");
        ShouldHaveTheStoredSweep();
    }

    [Fact]
    public void A_stored_sweeps_pieces_give_the_tables_that_they_gave()
    {
        _scratch.CopyFixture("merged", "stored");
        _scratch.CopyFixture("merged", "again");
        File.Delete(_scratch["again/sweep.csv"]);
        File.Delete(_scratch["again/runs.csv"]);
        File.Delete(_scratch["again/summary.json"]);

        Tool.Run(_scratch, "report again").Succeeded();

        ShouldHaveTheStoredSweep();
    }

    public void Dispose() => _scratch.Dispose();

    private IEnumerable<JsonElement> Stretches(string folder) =>
        _scratch
            .Json($"{folder}/rates.geojson")
            .GetProperty("features")
            .EnumerateArray()
            .Select(feature => feature.GetProperty("properties"))
            .Where(properties => properties.TryGetProperty("uav", out _));

    /// <summary>The figures are held. The verdicts drawn from them are free to change.</summary>
    private void ShouldHaveTheStoredSweep()
    {
        const double LastDigit = 2e-7;
        _scratch.ShouldMatchStored("sweep.csv", LastDigit, Released.List("columns", "sweep.csv"));
        _scratch.ShouldMatchStored("runs.csv", LastDigit, Released.List("columns", "runs.csv"));
        _scratch.Json("again/summary.json").GetProperty("complete").GetBoolean().Should().BeTrue();
        File.ReadAllText(_scratch["again/report.html"]).Should().Contain("</html>");
    }
}
