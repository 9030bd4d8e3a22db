using System.Text.Json;
using System.Xml.Linq;
using MobilitySim.Input;
using MobilitySim.Reporting.Maps;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Traces;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Carriers;

/// <summary>What a run under a standard stores, and what is made of that.</summary>
public sealed class CarrierResultTests : IDisposable
{
    private const string Troubled =
        "Radio:Standard=lte Carrier:BandwidthMHz=20 Carrier:Load=1 Simulation:NeedKbps=8Mbit/s Flight:SpeedFactor=3";
    private readonly Scratch _scratch = new();

    [Fact]
    public void The_summary_adds_up_from_the_tables_and_the_run_repeats()
    {
        _scratch.Record(Replay.Scenario(Troubled), "r");

        JsonElement summary = _scratch.Json("r/summary.json");
        var rows = _scratch.Table("r/timeline.csv");
        double[] leastKbps = [.. rows.GroupBy(row => row["time_s"], (_, tick) => tick.Min(row => row["rate_kbps"].Number()))];
        string[] events = [.. _scratch.Table("r/events.csv").Select(row => row["event"])];
        summary.Number("meanMinUavKbps").Should().BeApproximately(leastKbps.Average(), 1e-3);
        summary.Number("needMetFraction").Should().Be(leastKbps.Average(kbps => kbps >= 8000 ? 1 : 0)).And.BeInRange(0.05, 0.95);
        summary.Number("linkFailures").Should().Be(events.Count(name => name == "link_failure"));
        summary.Number("handoverFailures").Should().Be(events.Count(name => name == "handover_failure")).And.BePositive();
        rows.Select(row => row["rate_kbps"].Number())
            .ShouldBeCloseTo(rows.Select(row => 180 * row["blocks"].Number() * row["rate_bps_hz"].Number()), 0.01);
        rows.Should().OnlyContain(row => (row["shortfall"] != "") == (row["rate_kbps"].Number() < 8000));
        _scratch.ShouldRepeat("r");
    }

    [Fact]
    public void The_report_and_the_KML_mark_each_failure_and_shortfall_with_its_cause()
    {
        _scratch.Record(Replay.Scenario(Troubled), "r");
        var run = new StoredRun(_scratch["r"]);
        using var file = new MemoryStream();

        KmlMap.Write(file, new RateMap(run, new LocalFrame(new GeoPoint(47, 8)), TimeSpan.FromSeconds(1)));

        file.Position = 0;
        ILookup<string, string> pins = XDocument
            .Load(file)
            .Descendants()
            .Where(element => element.Name.LocalName == "Placemark")
            .ToLookup(pin => pin.Elements().First().Value, pin => pin.Elements().ElementAt(1).Value);
        pins["Handover failure"].Should().HaveCount((int)run.Summary.HandoverFailures).And.ContainMatch("*: too late*");
        pins["Under the need"].Should().ContainMatch("*lowest * Mbit/s*: interference from*");
        JsonElement page = _scratch.PageData("r/report.html");
        page.GetProperty("rateUnit").GetString().Should().Be("Mbit/s");
        page.GetProperty("trouble")
            .GetArrayLength()
            .Should()
            .Be(pins["Link failure"].Count() + pins["Handover failure"].Count() + pins["Under the need"].Count());
    }

    [Fact]
    public void A_trace_carries_what_the_timeline_does_up_to_every_tick()
    {
        _scratch.Record(Replay.Scenario(Troubled), "r");

        foreach ((int uav, MahimahiTrace trace) in MahimahiTrace.AllOf(new StoredRun(_scratch["r"])).Index())
        {
            long[] timesMs = [.. trace.Milliseconds()];
            trace.FileName.Should().Be($"{uav}.up");
            timesMs.Should().BeInAscendingOrder().And.EndWith(20_000);
            (double earned, int passed) = (0, 0);
            foreach (Dictionary<string, string> row in _scratch.Table("r/timeline.csv").Where(row => row["uav"] == $"{uav}"))
            {
                earned += row["rate_kbps"].Number() * 1000 * 0.1 / (8 * 1500);
                long endMs = (long)Math.Round((1000 * row["time_s"].Number()) + 100);
                passed += timesMs.Skip(passed).TakeWhile(timeMs => timeMs <= endMs).Count();
                ((double)passed).Should().BeApproximately(earned, 1);
            }
        }
    }

    [Fact]
    public void A_trace_carries_its_remainder_and_ends_with_the_run() =>
        new MahimahiTrace("a.up", [0, 60, 60, 240, 0], TimeSpan.FromSeconds(0.1))
            .Milliseconds()
            .Should()
            .Equal(300, 350, 400, 500);

    [Theory]
    [InlineData("name,x,y\nNorth,0,200\n=South,0,-200", "North '=South")]
    [InlineData("site,cell_id,x,y\nA,7001,0,200\nB,7002,0,-200", "7001 7002")]
    [InlineData("site,x,y,azimuth\nA,0,200,180\nA,0,200,0\nB,0,-200,0", "A/180 B")]
    [InlineData("x,y\n0,200\n0,-200", "0 1")]
    public void Stations_carry_the_names_of_the_site_table(string table, string names)
    {
        string sites = _scratch.Write("sites.csv", table);
        string flight = _scratch.Write("f.csv", "time_s,x_m,y_m,z_m\n0,0,150,30\n4,0,-150,30\n");
        string settings = $"Radio:Standard=lte Optimizer:Solver=a3 Flight:Files:0={flight}";

        _scratch.Record(Replay.Scenario($"{settings} Network:Sites={sites}"), "r");

        _scratch.Table("r/timeline.csv").Select(row => row["station_name"]).Distinct().Should().Equal(names.Split(' '));
        File.Delete(sites);
        _scratch.ShouldRepeat("r");
    }

    [Theory]
    [InlineData("Carrier:BandwidthMHz=20", "*needs --standard lte (1.4, 3, 5, 10, 15, 20 MHz) or --standard nr*")]
    [InlineData("Radio:Standard=lte Carrier:BandwidthMHz=40MHz", "*no carrier of 40 MHz; choose 1.4, 3, 5, 10, 15, 20 MHz")]
    [InlineData("Radio:Standard=lte Carrier:GrantBlocks=51", "*only 50 blocks")]
    [InlineData("Radio:Standard=lte Carrier:QoutDb=0", "*above Carrier:QinDb*")]
    [InlineData("Simulation:NeedKbps=8MB/s", "*8MB/s*")]
    public void What_a_carrier_lacks_is_refused(string settings, string message) =>
        FluentActions.Invoking(() => Replay.Scenario(settings)).Should().Throw<BadInputException>().WithMessage(message);

    [Theory]
    [InlineData("Carrier:Load=50%", "*no effect without --standard*")]
    [InlineData("Radio:Standard=nr Radio:BandwidthKHz=20000", "Radio:BandwidthKHz has no effect*")]
    [InlineData("Radio:Standard=lte Simulation:NeedKbps=30Mbps", "*more than this carrier can give, which is 23.7 Mbit/s*")]
    [InlineData("Radio:Standard=lte Simulation:NeedKbps=8", "The need is only 8 kbit/s*")]
    [InlineData("Flight:RaiseM=-105", "Lowered by 105 m, some of the flight would be under the ground*")]
    public void A_setting_that_cannot_work_gets_a_note(string settings, string note) =>
        Replay.Scenario(settings).Notes.Should().ContainMatch(note);

    [Fact]
    public void A_stored_scenario_keeps_its_own_values_under_a_standard_and_a_note_names_them()
    {
        _scratch.Record(Replay.Scenario("Simulation:Duration=1"), "narrow");

        var layers = SettingsFile.Overlay(SettingLayers.Defaults, _scratch["narrow/scenario.json"]);
        Scenario scenario = Scenario.Resolve(layers.WithAssignment("Radio:Standard=lte", "--standard").Bind(), null);

        scenario.Network.AntennaCounts.Should().AllBeEquivalentTo(8);
        scenario.Notes.Should().ContainMatch("*Radio:Propagation powerlaw (not uma)*Network:Antennas 8 (not 2)*");
    }

    [Theory]
    [InlineData("lte")]
    [InlineData("nr")]
    public void A_usual_set_up_raises_no_warning(string standard) =>
        Replay
            .Scenario($"Radio:Standard={standard} Network:HexSites=19 Network:Sectors=3 Simulation:Tick=0.5")
            .Events()
            .OfType<WarningRaised>()
            .Should()
            .BeEmpty();

    [Fact]
    public void A_raised_flight_is_the_same_as_one_flown_higher()
    {
        const string Lte = "Radio:Standard=lte Optimizer:Solver=predictive";

        var raised = Replay.Run($"{Lte} Flight:RaiseM=30m", Replay.Line(-200, 200, 0, durationS: 8, z: 60));
        var higher = Replay.Run(Lte, Replay.Line(-200, 200, 0, durationS: 8, z: 90));

        raised.Select(tick => tick.MinUavKbps.Value).ShouldMatch(higher.Select(tick => tick.MinUavKbps.Value), 1e-9);
    }

    [Theory]
    [InlineData("Power:Control=balance Power:MeanLevelDb=-20", "backoff")]
    [InlineData("Carrier:P0Dbm=-105", "noise")]
    public void A_shortfall_is_put_down_to_the_network_where_that_holds_the_power_low(string control, string cause)
    {
        const string Alone = "Radio:Standard=lte Network:GroundUsersPerStation=0 Simulation:NeedKbps=20000";

        _scratch.Record(Replay.Scenario($"{Alone} {control}", Replay.Hover(50, 0, toS: 1)), "r");

        _scratch.Table("r/timeline.csv").Select(row => row["shortfall"]).Distinct().Should().Equal(cause);
    }

    [Fact]
    public void Events_name_their_stations()
    {
        const string Named =
            "Network:Stations:0:X=-200 Network:Stations:0:Y=0 Network:Stations:0:Name=West "
            + "Network:Stations:1:X=200 Network:Stations:1:Y=0 Network:Stations:1:Name=East";
        Waypoint[] flight = [new(0, -150, 0, 100), new(10, 150, 0, 100)];

        _scratch.Record(
            Replay.Scenario($"Radio:Standard=lte Radio:Propagation=powerlaw Optimizer:Solver=a3 {Named}", flight),
            "r"
        );

        _scratch
            .Table("r/events.csv")
            .Select(row => row["detail"])
            .Should()
            .Equal("station 'West'", "station 'East': from station 'West'");
    }

    public void Dispose() => _scratch.Dispose();
}
