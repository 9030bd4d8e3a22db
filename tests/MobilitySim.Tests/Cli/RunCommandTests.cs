using System.Text.Json;
using MathNet.Numerics.Statistics;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class RunCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void With_no_arguments_each_run_gets_a_new_folder_and_the_same_timeline()
    {
        Outcome first = Tool.Run(_scratch, "run").Succeeded();
        Tool.Run(_scratch, "run").Succeeded();

        first.Output.Should().ContainAll("bit/s/Hz", "kbit/s", "timeline.csv", "report.html");
        first.Errors.Should().NotContain("warning");
        string[] timelines =
        [
            .. Directory
                .GetDirectories(_scratch["results"])
                .Select(folder => File.ReadAllText(Path.Combine(folder, "timeline.csv"))),
        ];
        timelines.Should().HaveCount(2).And.AllBe(timelines[0]);
        timelines[0]
            .Should()
            .StartWith("time_s,uav,x_m,y_m,z_m,station,tx_power_dbm,sinr_db,rate_bps_hz,csi_age_s,decision_age_s,");
    }

    [Fact]
    public void The_summary_agrees_with_the_tables()
    {
        JsonElement summary = Tool.Run(_scratch, "run --json --out r --period 0.7 --latency 1").Json;
        var (timeline, network, updates) = (
            _scratch.Table("r/timeline.csv"),
            _scratch.Table("r/network.csv"),
            _scratch.Table("r/updates.csv")
        );
        double[] least = [.. timeline.GroupBy(row => row["time_s"]).Select(tick => tick.Min(row => row["rate_bps_hz"].Number()))];
        int changes = timeline
            .GroupBy(row => row["uav"])
            .Sum(uav => uav.Zip(uav.Skip(1)).Count(pair => pair.First["station"] != pair.Second["station"]));

        JsonElement.DeepEquals(summary, _scratch.Json("r/summary.json")).Should().BeTrue();
        summary.GetProperty("complete").GetBoolean().Should().BeTrue();
        network.Select(row => row["min_uav_rate_bps_hz"].Number()).Should().Equal(least);
        (summary.Number("ticks"), summary.Number("simulatedSeconds"), summary.Number("updates"), summary.Number("handovers"))
            .Should()
            .Be((600, 60, updates.Count, changes));
        updates.Sum(row => row["handovers"].Number()).Should().Be(changes);
        updates[^1]["effective_time_s"].Should().BeEmpty();
        summary.Number("meanMinUavRate").Should().BeApproximately(least.Average(), 1e-6);
        summary.Number("p05MinUavRate").Should().BeApproximately(least.QuantileCustom(0.05, QuantileDefinition.R7), 6e-5);
        summary
            .Number("groundViolationFraction")
            .Should()
            .Be(network.Count(row => row["min_ground_sinr_db"].Number() < 0) / 600.0);
        timeline
            .Max(row => Math.Abs(Math.Log2(1 + Math.Pow(10, row["sinr_db"].Number() / 10)) - row["rate_bps_hz"].Number()))
            .Should()
            .BeLessThan(1e-6);
    }

    [Fact]
    public void The_stored_scenario_repeats_the_run_after_its_folder_moved_and_its_flight_was_deleted()
    {
        _scratch.Write(
            "f.csv",
            "uav,time,lat,lon,alt_ft\n=a,1777000000.3,47.1,8.2,400\n=a,1777000020,47.102,8.203,420\nb,1777000005,47.1,8.204,500\nb,1777000012,47.101,8.2,500\n"
        );
        Outcome first = Tool.Run(
                _scratch,
                "run --trajectory f.csv --out a --seed 5 --fading nakagami --period 0.35 --from 2 --speed-factor 1.5 --set Csi:Correlation=1"
            )
            .Succeeded();
        File.Delete(_scratch["f.csv"]);
        Directory.Move(_scratch["a"], _scratch["moved"]);
        _scratch.Write(
            "appsettings.json",
            """{ "Simulation": { "Duration": 1 }, "Network": { "GroundUsers": [ { "X": 0, "Y": 0 } ] } }"""
        );

        Tool.Run(_scratch, "run moved/scenario.json --out b").Succeeded();

        first.Errors.Should().Contain("default network is centred on the flight, at 47.10");
        File.ReadAllBytes(_scratch["b/timeline.csv"]).Should().Equal(File.ReadAllBytes(_scratch["moved/timeline.csv"]));
    }

    [Fact]
    public void Each_layer_of_settings_overrides_those_below()
    {
        _scratch.Write(
            "appsettings.json",
            """{ "Simulation": { "Duration": 1, "Seed": 1 }, "Radio": { "RicianKDb": 1, "CarrierGHz": 1, "DopplerScale": 1.5 } }"""
        );
        _scratch.Write(
            "s.json",
            """{ "Simulation": { "Seed": 2 }, "Radio": { "RicianKDb": 2, "CarrierGHz": 2.5, "GroundSpeedKmh": 2 } }"""
        );
        Dictionary<string, string> environment = new()
        {
            ["MOBILITYSIM_Simulation__Seed"] = "3",
            ["MOBILITYSIM_RADIO__RICIANKDB"] = "3",
            ["MOBILITYSIM_Radio__CarrierGHz"] = "3",
        };

        Tool.Run(_scratch, "run s.json --seed 5 --set Simulation:Seed=4 --set Radio:RicianKDb=4 --out r", environment)
            .Succeeded();

        JsonElement resolved = _scratch.Json("r/scenario.json"),
            radio = resolved.GetProperty("Radio");
        new[] { "DopplerScale", "GroundSpeedKmh", "CarrierGHz", "RicianKDb" }
            .Select(key => radio.Number(key))
            .Should()
            .Equal(1.5, 2, 3, 4);
        resolved.GetProperty("Simulation").Number("Seed").Should().Be(5);
    }

    [Fact]
    public void A_snapshot_solves_to_what_the_run_decided_even_on_aged_estimates()
    {
        Tool.Run(_scratch, "run --out r --duration 3 --csi-period 0.3 --snapshot-at 2s").Succeeded();

        JsonElement answer = Tool.Run(_scratch, "solve r/snapshot.json --json").Json;

        File.ReadAllLines(_scratch["r/snapshot.json"]).Should().ContainSingle().Which.Should().Contain("staleVariance");
        answer
            .Number("minUavRate")
            .Should()
            .BeApproximately(_scratch.Table("r/updates.csv")[1]["promised_rate_bps_hz"].Number(), 1e-7);
    }

    [Fact]
    public void Earlier_results_go_only_with_force_and_never_for_bad_input()
    {
        Tool.Run(_scratch, "run --out r --duration 1 --snapshot-at 0").Succeeded();
        _scratch.Write("r/notes.txt", "mine");

        Tool.Run(_scratch, "run --out r").ShouldBeRefused("r: already holds summary.json*--force");
        Tool.Run(_scratch, "run --out r --force --trajectory none.csv").ShouldBeRefused("none.csv: no such file");
        _scratch.Json("r/summary.json").Number("ticks").Should().Be(10);
        Tool.Run(_scratch, "run r/scenario.json --out r --duration 2 --force").Succeeded();

        _scratch.Json("r/summary.json").Number("ticks").Should().Be(20);
        (File.Exists(_scratch["r/snapshot.json"]), File.Exists(_scratch["r/notes.txt"])).Should().Be((false, true));
    }

    [Theory]
    [InlineData("run", "scenario.json")]
    [InlineData("run --sites mine/network.csv", "network.csv")]
    [InlineData("sweep --trajectory mine/timeline.csv", "timeline.csv")]
    public void Not_even_force_replaces_the_users_own_files(string command, string name)
    {
        _scratch.Write($"mine/{name}", "time_s,x_m,y_m,z_m\n0,0,0,100\n9,99,0,100\n");

        Tool.Run(_scratch, $"{command} --out mine --force").ShouldBeRefused($"mine: the results would replace your {name}*");
    }

    [Theory]
    [InlineData("run --power optimize --ground-budget 101%", "--ground-budget: *'101%' is not a share from 0 to 100 %*")]
    [InlineData("run --power optimize --ground-budget=-1%", "--ground-budget: *is not a share*")]
    [InlineData("run --power-period 5ms", "--power-period: *needs --power optimize*")]
    [InlineData("run --beam-period 0", "--beam-period: Beams:Period: must be at least*")]
    [InlineData("run --perod 1", "*unknown flag '--perod'; did you mean '--period'?")]
    [InlineData("run --period", "*--period*")]
    [InlineData("run --track 0 --track b", "--track: Flight:Tracks: there is no track 'b'*")]
    [InlineData("rnu", "*did you mean 'run'?")]
    [InlineData("run --set Csi:Corelation=1", "--set: unknown key*'Csi:Correlation'?")]
    [InlineData("run --snapshot-at 2min", "--snapshot-at: 120s is after the end*")]
    [InlineData("run --set Network:Antennas=5", "--set: Network:Antennas: 4 UAVs*only 3*")]
    [InlineData("run --trajectory builtin:orbt", "*there are *crossing, *orbit*")]
    public void Bad_usage_is_refused_before_anything_is_written(string commandLine, string expected)
    {
        Tool.Run(_scratch, commandLine).ShouldBeRefused(expected);

        Directory.GetFileSystemEntries(_scratch.Folder).Should().BeEmpty();
    }

    [Fact]
    public void An_interrupted_run_leaves_whole_rows_a_report_and_an_incomplete_summary()
    {
        _scratch.Write("f.csv", "time_s,x_m,y_m,z_m\n0,0,0,100\n9000000,100,0,100\n");
        using var tool = new Tool(_scratch, "run --trajectory f.csv --out r".Split(' '));
        tool.WaitUntil(() => new FileInfo(_scratch["r/timeline.csv"]) is { Exists: true, Length: > 1000 });

        // The host treats SIGINT and SIGTERM alike, and a test run in the background inherits an ignored SIGINT.
        tool.Signal("TERM");

        tool.Finish().ExitCode.Should().Be(130);
        _scratch.Json("r/summary.json").GetProperty("complete").GetBoolean().Should().BeFalse();
        _scratch.Table("r/timeline.csv").Should().HaveCount((int)_scratch.Json("r/summary.json").Number("ticks"));
        File.Exists(_scratch["r/report.html"]).Should().BeTrue();
    }

    [Fact]
    public void A_real_Airdata_flight_replays()
    {
        Outcome outcome = Tool.Run(
            _scratch,
            ["run", "--trajectory", Places.RealFlight("flightlog-csv/sitrec_airdata.csv"), "--out", "r", "--json"]
        );
        var rows = _scratch.Table("r/timeline.csv");

        outcome.Json.Number("simulatedSeconds").Should().Be(548.8);
        rows.Zip(rows.Skip(1), (a, b) =>
                double.Hypot(a["x_m"].Number() - b["x_m"].Number(), a["y_m"].Number() - b["y_m"].Number())
            )
            .Sum()
            .Should()
            .BeApproximately(947.17, 1);
        rows.Max(row => row["z_m"].Number()).Should().BeApproximately(111.1, 1);
    }

    public void Dispose() => _scratch.Dispose();
}
