using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Carriers;

/// <summary>Six straight flights, against ns-3's levels, handovers, timers and failures.</summary>
public class DownlinkVectorTests
{
    [Theory]
    [InlineData("two")]
    [InlineData("two-stay")]
    [InlineData("seven")]
    [InlineData("seven-stay")]
    [InlineData("recover")]
    public void The_levels_are_those_of_ns3(string name)
    {
        List<TickResult> ticks = Replay.Collect(Case(name).Simulate);

        foreach (Dictionary<string, string> row in RowsOf(name, "downlink-ns3-levels.csv"))
        {
            UavResult uav = ticks[(int)Math.Round(10 * row["time_s"].Number())].Uavs[0];
            uav.Station.Should().Be((int)row["station"].Number(), "at {0} s", row["time_s"]);
            uav.Downlink.RsrpDbm.Should().BeApproximately(row["rsrp_dbm"].Number(), 0.05);
            uav.Downlink.SinrDb.Should().BeApproximately(row["sinr_db"].Number(), 0.05);
        }
    }

    /// <summary>In <c>seven-late</c>, ns-3 lets handovers through while T310 runs. Here they fail, at the same times.</summary>
    [Theory]
    [InlineData("two")]
    [InlineData("two-stay")]
    [InlineData("seven")]
    [InlineData("seven-stay")]
    [InlineData("seven-late")]
    [InlineData("recover")]
    public void The_events_are_those_of_ns3(string name)
    {
        List<Dictionary<string, string>> expected = RowsOf(name, "downlink-ns3-events.csv");
        string handover = name == "seven-late" ? "handover_failure" : "handover";

        // ns-3's runs end at a failure.
        var events = Case(name).Events().Select(Named).Where(happened => happened.Name is not null).ToList();
        events = expected[^1]["event"] == "failure" ? events[..expected.Count] : events;

        events
            .Select(happened => (happened.Name, $"{happened.Station}"))
            .Should()
            .Equal(expected.Select(row => (row["event"].Replace("handover", handover), row["station"])));
        foreach ((var happened, Dictionary<string, string> row) in events.Zip(expected))
        {
            happened.TimeS.Should().BeApproximately(row["time_s"].Number(), row["event"] == "handover" ? 0.25 : 0.15);
        }
    }

    [Fact]
    public void After_a_failure_the_UAV_is_silent_for_200_ms_and_joins_the_strongest_station()
    {
        Scenario scenario = Case("two-stay");
        LinkChanged[] changes = [.. scenario.Events().OfType<LinkChanged>()];
        List<TickResult> ticks = Replay.Collect(scenario.Simulate);

        changes
            .Select(change => (change.Change, change.Station))
            .Should()
            .Equal((LinkChange.TimerStarts, 0), (LinkChange.LinkFailure, 0), (LinkChange.Reconnected, 1));
        (changes[2].Time - changes[1].Time).TotalSeconds.Should().Be(0.2);
        ticks
            .Select(tick => tick.Uavs[0])
            .Where(uav => uav.IsSilent)
            .Should()
            .HaveCount(2)
            .And.OnlyContain(uav => uav.RateKbps == 0 && uav.TransmitPowerMw == 0);
        scenario
            .Summary()
            .Should()
            .BeEquivalentTo(
                new
                {
                    LinkFailures = 1,
                    HandoverFailures = 0,
                    Handovers = 0,
                }
            );
    }

    [Fact]
    public void A_UAV_out_of_all_coverage_stays_silent()
    {
        List<TickResult> ticks = Replay.Collect(Case("two", "Carrier:StationPowerDbm=-40").Simulate);

        ticks.SelectMany(tick => tick.LinkChanges).Should().ContainSingle(change => change.IsFailure);
        ticks[13..].Should().OnlyContain(tick => tick.Uavs[0].IsSilent);
    }

    [Theory]
    [InlineData(1, -13.802)]
    [InlineData(0.25, -9.542)]
    [InlineData(0, -6.021)]
    public void Midway_between_two_stations_RSRQ_is_one_over_twice_the_subcarriers_in_use(double load, double rsrqDb) =>
        Replay
            .Collect(Case("two", $"Carrier:Load={load}").Simulate)[100]
            .Uavs[0]
            .Downlink.RsrqDb.Should()
            .BeApproximately(rsrqDb, 0.01);

    private static List<Dictionary<string, string>> RowsOf(string name, string table)
    {
        List<Dictionary<string, string>> rows = Places.VectorRows(table).FindAll(row => row["case"] == name);
        rows.Should().NotBeEmpty();
        return rows;
    }

    private static (string Name, double TimeS, int Station) Named(SimulationEvent happened) =>
        happened switch
        {
            Handover handover => ("handover", happened.Time.TotalSeconds, handover.ToStation),
            LinkChanged changed => (NameOf(changed.Change), happened.Time.TotalSeconds, changed.Station),
            _ => default,
        };

    private static string NameOf(LinkChange change) =>
        change switch
        {
            LinkChange.TimerStarts => "timer_starts",
            LinkChange.TimerStops => "timer_stops",
            LinkChange.LinkFailure => "failure",
            LinkChange.HandoverFailure => "handover_failure",
            _ => null,
        };

    private static Scenario Case(string name, string settings = "")
    {
        static double[] Triple(string cell) => Array.ConvertAll(cell.Split(' '), Numbers.Number);

        Dictionary<string, string> row = RowsOf(name, "downlink-ns3-cases.csv").Single();
        IEnumerable<string> stations = row["stations_x_y_z_m"]
            .Split(';')
            .Select(Triple)
            .Select(
                (at, index) =>
                    string.Format(null, "{0}:X={1} {0}:Y={2} {0}:HeightM={3}", $"Network:Stations:{index}", at[0], at[1], at[2])
            );
        string rule =
            row["handover"] == "a3"
                ? $"Optimizer:Solver=a3 Handover:A3OffsetDb={row["a3_offset_db"]} "
                    + $"Handover:A3TimeToTrigger={row["time_to_trigger_s"]}"
                : "Optimizer:Solver=nearest Optimizer:Period=never";
        (double[] start, double[] velocity) = (Triple(row["start_x_y_z_m"]), Triple(row["velocity_x_y_z_mps"]));
        Waypoint At(double timeS) =>
            new(timeS, start[0] + (timeS * velocity[0]), start[1] + (timeS * velocity[1]), start[2] + (timeS * velocity[2]));
        return Replay.Scenario(
            "Radio:Standard=lte Radio:Propagation=powerlaw Radio:Air:GainAt1m=3.9622e-4 Radio:Air:Exponent=2.2 "
                + $"Carrier:Load=1 Carrier:T310={row["t310_s"]} {rule} {string.Join(' ', stations)} {settings}",
            [At(0), At(row["duration_s"].Number())]
        );
    }
}
