using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>A stored scenario gives what it gave in its release.</summary>
public sealed class ReplayTests : IDisposable
{
    private const double RateTolerance = 0.001;
    private const double MetreOrDecibelTolerance = 0.01;
    private const string Rsrp = "rsrp_dbm";
    private const double KbpsTolerance = 1;
    private const double DegreeTolerance = 1.5e-7;
    private const double Exactly = 0;

    /// <summary>How the solver came by its answer is free to change.</summary>
    private static readonly string[] SolverEffort = ["solve_time_us", "proven_optimal", "passes", "cut_short", "merged_triggers"];

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Runs =>
        [.. Released.FixturesWith("timeline.csv").Where(fixture => !fixture.EndsWith("/init-run", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_stored_run_replays_with_the_same_stations_updates_and_rates(string fixture)
    {
        _scratch.CopyFixture(fixture, "stored");

        Scenario scenario = Replay.Stored(_scratch["stored/scenario.json"]);

        _scratch.Record(scenario, "again");

        // The release gave the RSRP of 15 kHz whatever the subcarriers' width, which was a wrong result.
        ShouldHaveReplayed(rsrpRiseDb: 10 * Math.Log10(scenario.Settings.SubcarrierKHz() / 15.0));
    }

    [Theory]
    [InlineData("22d8684", 2)]
    [InlineData("bbb7cc3", 1)]
    [InlineData("9b71431", 1)]
    public void The_scenario_that_init_wrote_runs_as_it_did(string release, int durationS)
    {
        _scratch.CopyFixture($"{release}/init", "init");
        _scratch.CopyFixture($"{release}/init-run", "stored");

        Tool.Run(_scratch, $"run init/scenario.json --duration {durationS} --out again").Succeeded();

        ShouldHaveReplayed();
    }

    public void Dispose() => _scratch.Dispose();

    private static double ToleranceOf(string column) =>
        column.Split('_')[^1] switch
        {
            "hz" => RateTolerance,
            "kbps" => KbpsTolerance,
            "lat" or "lon" => DegreeTolerance,
            "m" or "db" or "dbm" => MetreOrDecibelTolerance,
            _ => Exactly,
        };

    private void ShouldHaveReplayed(double rsrpRiseDb = 0)
    {
        _scratch.ShouldMatchStored("timeline.csv", ToleranceOf, except: rsrpRiseDb == 0 ? [] : [Rsrp]);
        if (rsrpRiseDb != 0)
        {
            IEnumerable<double> RsrpIn(string folder) =>
                _scratch.Table($"{folder}/timeline.csv").Select(row => row[Rsrp].Number());
            RsrpIn("again").ShouldBeCloseTo(RsrpIn("stored").Select(dbm => dbm + rsrpRiseDb), MetreOrDecibelTolerance);
        }

        _scratch.ShouldMatchStored("network.csv", ToleranceOf);
        foreach (string table in ((string[])["updates.csv", "events.csv"]).Where(name => File.Exists(_scratch[$"stored/{name}"])))
        {
            int rowCount = _scratch.Table($"stored/{table}").Count;
            _scratch.Table($"again/{table}").Should().HaveCount(rowCount);
            if (rowCount > 0)
            {
                _scratch.ShouldMatchStored(table, ToleranceOf, except: SolverEffort);
            }
        }
    }
}
