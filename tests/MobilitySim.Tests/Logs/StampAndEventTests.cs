using MobilitySim.Scenarios.Events;
using MobilitySim.Tests.Support;
using static MobilitySim.Tests.Support.LiveLogs;

namespace MobilitySim.Tests.Logs;

public sealed class StampAndEventTests : IDisposable
{
    private const string Feed = "Telemetry:Feed=- Telemetry:Silence=0.5 Telemetry:GoneAfter=2 Simulation:Duration=8";
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("time,lat,lon,alt_m\n2025-03-01T11:00:00.250+01:00,47,8,100\n2025-03-01T11:00:10.250+01:00,47.001,8.002,100\n")]
    [InlineData(
        "time(millisecond),datetime(utc),lat,lon,alt_m\n500,2025-03-01 10:00:00,47,8,100\n"
            + "1250,2025-03-01 10:00:01,47.000075,8.00015,100\n10500,2025-03-01 10:00:10,47.001,8.002,100\n"
    )]
    public void Rows_have_the_dates_and_places_of_the_flight_file_and_so_has_a_replay(string flight)
    {
        _scratch.Record(
            Replay.Scenario($"Flight:Files:0={_scratch.Write("flight.csv", flight)} Flight:From=1 Flight:SpeedFactor=2"),
            "r"
        );

        Dictionary<string, string> halfway = _scratch.Table("r/timeline.csv").Single(row => row["time_s"] == "2");
        halfway["utc"].Should().Be("2025-03-01T10:00:05.250Z");
        halfway["lat"].Number().Should().BeApproximately(47.0005, 2e-7);
        halfway["lon"].Number().Should().BeApproximately(8.001, 2e-7);
        _scratch.Table("r/network.csv")[20]["utc"].Should().Be(halfway["utc"]);
        _scratch.Table("r/events.csv")[0].Values.Should().StartWith(["0", "2025-03-01T10:00:01.250Z", "0", "joined"]);
        _scratch.ShouldRepeat("r");
    }

    [Fact]
    public void Flights_of_different_days_keep_their_own_dates_and_a_tick_then_has_none()
    {
        string Flown(string day) =>
            _scratch.Write($"{day}.csv", $"time,x_m,y_m,z_m\n{day}T10:00:00Z,0,0,100\n{day}T10:00:01Z,9,0,100\n");

        _scratch.Record(Replay.Scenario($"Flight:Files:0={Flown("2025-03-01")} Flight:Files:1={Flown("2025-03-02")}"), "r");

        _scratch.Table("r/timeline.csv")[..2].Select(row => row["utc"][..10]).Should().Equal("2025-03-01", "2025-03-02");
        _scratch.Table("r/timeline.csv")[0].Should().NotContainKey("lat");
        _scratch.Table("r/network.csv")[0].Should().NotContainKey("utc");
        _scratch.ShouldRepeat("r");
    }

    [Fact]
    public void The_events_are_the_changes_that_the_timeline_shows()
    {
        _scratch.Record(
            Replay.Scenario("Simulation:OutageKbps=450", Replay.Line(-250, 250, 0, 20), Replay.Hover(50, 50, 3, 9)),
            "r"
        );

        List<Dictionary<string, string>> events = _scratch.Table("r/events.csv");
        string[] Times(params string[] names) =>
            [.. events.Where(row => row["uav"] == "0" && names.Contains(row["event"])).Select(row => row["time_s"])];
        Dictionary<string, string>[] rows = [.. _scratch.Table("r/timeline.csv").Where(row => row["uav"] == "0")];
        bool IsOut(int index) => index >= 0 && rows[index]["rate_bps_hz"].Number() * 180 < 450;

        events.Select(row => row["time_s"].Number()).Should().BeInAscendingOrder();
        events
            .Where(row => row["event"] is "joined" or "left")
            .Select(row => $"{row["uav"]} {row["event"]} {row["time_s"]}")
            .Should()
            .Equal("0 joined 0", "1 joined 3", "1 left 9.1");
        Times("handover")
            .Should()
            .NotBeEmpty()
            .And.Equal(rows.Where(row => row["handovers"] == "1").Select(row => row["time_s"]));
        Times("outage", "recovered")
            .Should()
            .NotBeEmpty()
            .And.Equal(rows.Where((_, index) => IsOut(index) != IsOut(index - 1)).Select(row => row["time_s"]));
    }

    [Fact]
    public void A_dropout_is_time_that_was_not_measured_and_a_landing_is_none()
    {
        _scratch.Log(
            "r",
            Feed,
            rotation: null,
            [.. Flight("a", 0, 8), .. Flight("b", 0, 1), .. Flight("b", 2.4, 3), .. Flight("c", 0, 6, z: 1)]
        );

        List<Dictionary<string, string>> ticks = _scratch.Table("r/network.csv");
        double[] measured = [.. ticks.Where(row => row["uavs_lost"] == "0").Select(row => row["min_uav_rate_bps_hz"].Number())];
        _scratch
            .Table("r/events.csv")
            .Where(row => row["event"] is "lost" or "back" or "left")
            .Select(row => $"{row["uav"]} {row["event"]} {row["time_s"]}")
            .Should()
            .Equal("b lost 1.6", "b back 2.4", "b lost 3.6", "b left 5.1", "c left 6.6");
        ticks
            .Where(row => row["uavs_lost"] == "1")
            .Should()
            .HaveCount(8 + 15)
            .And.OnlyContain(row => row["min_uav_rate_bps_hz"] == "" && row["nearest_min_uav_rate_bps_hz"] == "");
        _scratch.Json("r/summary.json").Number("meanMinUavRate").Should().BeApproximately(measured.Average(), 1e-7);
        (_scratch.Json("r/summary.json").Number("dropouts"), _scratch.Json("r/summary.json").Number("unmeasuredS"))
            .Should()
            .Be((2, 2.3));
        _scratch.PageData("r/report.html").GetProperty("dropouts").GetArrayLength().Should().Be(2);
    }

    [Fact]
    public void In_a_journal_of_format_2_a_silent_vehicle_has_simply_left()
    {
        _scratch.Log("r", Feed, rotation: null, [.. Flight("a", 0, 8), .. Flight("b", 0, 1)]);
        _scratch.Write(
            "r/journal.csv",
            File.ReadAllText(_scratch["r/journal.csv"]).Replace($"format-version,{Journal.NewestFormat}", "format-version,2")
        );

        _scratch.Record(Replay.Stored(_scratch["r/scenario.json"]), "old");

        _scratch.Table("old/network.csv").Should().OnlyContain(row => row["min_uav_rate_bps_hz"] != "");
        _scratch.ShouldRepeat("old");
    }

    public void Dispose() => _scratch.Dispose();
}
