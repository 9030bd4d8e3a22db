using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using static MobilitySim.Reference.LogBytes;

namespace MobilitySim.Tests.Trajectories;

public class TlogTests
{
    private const double DegreesPerM = 1 / 111_319.49;

    [Theory]
    [InlineData(1, 191, true)]
    [InlineData(1, 191, false)]
    [InlineData(7, 1, true)]
    public void The_flight_is_the_autopilots_though_a_companion_speaks_first(byte autopilot, byte companion, bool beats)
    {
        byte[] heartbeats = Pack(At(60, Heartbeat(1, 18, 8, companion)), At(60, Heartbeat(1, 2, 3, autopilot)));

        TrackFile file = Tracks.Read(
            Pack(
                Flown(0, 2, bootS: 0, heightM: 0, companion),
                Flown(0, 60, bootS: 90, heightM: 80, autopilot),
                beats ? heartbeats : []
            )
        );

        Track track = file.Tracks.Should().ContainSingle().Subject;
        track.DurationS.Should().BeApproximately(60, 1e-5);
        track.Fixes.Should().OnlyContain(fix => fix.AltitudeM == 80);
        file.Warnings.Should()
            .ContainSingle()
            .Which.Should()
            .Match($"*60.0 s * component {autopilot} are used, and not the 2.0 s * component {companion}");
    }

    [Fact]
    public void The_autopilots_raw_fixes_come_before_a_companions_positions_and_have_their_own_times_too()
    {
        byte[] Raw(int step) =>
            At(
                step / 4 * 4,
                Mavlink(2, 1, 0, 24, 24, Pack(step * 1_000_000L, E7(1), E7(8 + (step * 1e-4)), 500_000, 0L, (byte)3, (byte)9))
            );

        TrackFile file = Tracks.Read(Pack(Flown(0, 2, 0, component: 191), Pack([.. Enumerable.Range(0, 10).Select(Raw)])));

        file.Tracks[0].Fixes.Should().HaveCount(10);
        file.Tracks[0].DurationS.Should().BeApproximately(9, 1e-5);
    }

    [Fact]
    public void An_autopilot_that_covers_little_of_the_log_gives_way_and_both_spans_are_given()
    {
        TrackFile file = Tracks.Read(Pack(Flown(0, 2, bootS: 90), Flown(0, 60, bootS: 0, component: 191)));

        file.Tracks.Should().ContainSingle().Which.DurationS.Should().BeApproximately(60, 1e-5);
        file.Warnings.Should()
            .ContainSingle()
            .Which.Should()
            .Match("*only 2.0 s * component 1, so the 60.0 s * component 191 are used");
    }

    [Theory]
    [InlineData("one late", "dropped 1 position *")]
    [InlineData("late repeats", "dropped 12 positions *")]
    [InlineData("a slow link", "dropped 115 positions *")]
    [InlineData("a slow link as dense", "dropped * positions *")]
    [InlineData("a late burst", "dropped 50 positions *")]
    [InlineData("one ahead", "dropped 1 position *")]
    [InlineData("a step ahead", "*restarts or leaps 1 time*")]
    [InlineData("a step back", "*restarts or leaps 1 time*")]
    [InlineData("microseconds", "*counts 1000 s in each of the ground station's*timed by their arrival")]
    [InlineData("seconds", "*counts 0.001 s in each of the ground station's*timed by their arrival")]
    [InlineData("noise", "*timed by their arrival")]
    [InlineData("ten times as fast", "*its own clock, which counts 120.0 s where*12.0 s*")]
    public void A_flight_keeps_its_length_and_speed_whatever_befalls_its_stamps(string mishap, string warning)
    {
        double[] timesS = [.. Enumerable.Range(0, 601).Select(step => step / 5.0)];
        IEnumerable<Report> steady = timesS.Select(timeS => new Report(timeS, timeS, 100 + timeS));
        IEnumerable<Report> Every(int step) => steady.Where((_, index) => index % step == 0);
        IEnumerable<Report> Late(IEnumerable<Report> some, double lateS) =>
            some.Select(each => each with { ArrivalS = each.ArrivalS + lateS });
        IEnumerable<Report> Stamped(Func<double, double> ownS) => timesS.Select(timeS => new Report(timeS, timeS, ownS(timeS)));
        IEnumerable<Report> reports = mishap switch
        {
            "one late" => steady.Select(each => each.FlownS == 50 ? each with { ArrivalS = 56.05 } : each),
            "late repeats" => steady.Concat(Late(Every(50).SkipLast(1), 6.05)),
            "a slow link" => steady.Concat(Late(Every(5), 12.05)),
            "a slow link as dense" => steady.Concat(Late(steady, 7.05)),
            "a late burst" => steady.Concat(steady.Take(50).Select(each => each with { ArrivalS = 70.1 })),
            "one ahead" => Stamped(timeS => timeS + (timeS == 50 ? 1100 : 100)),
            "a step ahead" => Stamped(timeS => timeS + (timeS > 50 ? 700 : 100)),
            "a step back" => Stamped(timeS => timeS + (timeS > 50 ? 70 : 100)),
            "microseconds" => Stamped(timeS => 1000 * timeS),
            "seconds" => Every(5).Select(each => each with { OwnS = each.OwnS / 1000 }),
            "noise" => Stamped(timeS => timeS * timeS * 7919 % 3001),
            _ => steady.Select(each => each with { ArrivalS = each.ArrivalS / 10 }),
        };

        TrackFile file = Read(reports);

        Track track = file.Tracks.Should().ContainSingle().Subject;
        track.DurationS.Should().BeApproximately(120, 1e-3);
        track.SomeLegs().Should().OnlyContain(leg => Math.Abs(leg.SpeedMps - 10) < 0.1);
        file.Warnings.Should().ContainMatch(warning);
        file.Warnings.Where(other => !other.Contains("repeated time")).Should().ContainSingle();
    }

    [Fact]
    public void A_link_that_skips_from_its_backlog_to_the_present_begins_no_boot()
    {
        IEnumerable<int> heardS = Enumerable.Range(0, 61).Where(timeS => timeS is < 25 or > 32);

        TrackFile file = Read(heardS.Select(timeS => new Report(timeS is > 20 and < 25 ? 32.5 : timeS, timeS, 100 + timeS)));

        file.Tracks[0].SomeLegs().Should().HaveCount(52).And.OnlyContain(leg => Math.Abs(leg.SpeedMps - 10) < 0.1);
        file.Warnings.Should().BeEmpty();
    }

    [Fact]
    public void A_companion_that_alone_has_positions_is_used_and_that_is_said() =>
        Tracks
            .Read(Pack(At(0, Heartbeat(1, type: 2)), Flown(0, 5, bootS: 0, component: 191)))
            .Warnings.Should()
            .Equal("system 1 has no positions from an autopilot, so those of component 191 are used");

    [Fact]
    public void Stalls_a_late_frame_and_a_damaged_stamp_leave_a_steady_flight_steady_and_dated()
    {
        double ArrivalS(int step) =>
            step switch
            {
                40 => -1e8,
                100 => 21.1,
                _ => step % 30 >= 26 ? (step + 30 - (step % 30)) / 5.0 : step / 5.0,
            };
        IEnumerable<int> steps = Enumerable.Range(0, 300).OrderBy(step => step == 100 ? 105.5 : step);

        TrackFile file = Tracks.Read(Pack([.. steps.Select(step => At(ArrivalS(step), Position(step / 5.0, step / 5.0)))]));

        Track track = file.Tracks[0];
        track.SomeLegs().Should().HaveCount(299).And.OnlyContain(leg => Math.Abs(leg.SpeedMps - 10) < 0.1);
        track.UtcAt(track.Fixes[0].TimeS).Should().Be(DateTime.UnixEpoch.AddSeconds(Fixtures.StartUnixS));
        file.Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(5)]
    [InlineData(28)]
    [InlineData(70)]
    [InlineData(2_000_000)]
    public void The_time_between_two_boots_is_the_ground_stations(double secondBootS)
    {
        TrackFile file = Tracks.Read(Pack(Flown(0, 10, bootS: 20), Flown(200, 210, secondBootS)));

        file.Tracks.Should().ContainSingle().Which.DurationS.Should().BeApproximately(210, 1e-5);
        file.Warnings.Should().ContainMatch("the clock of system 1 restarts or leaps 1 time*");
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(-7200)]
    public void A_leap_of_the_ground_stations_clock_is_no_part_of_the_flight_and_is_named(double leapS)
    {
        byte[] Frame(int timeS) => At(timeS + (timeS > 10 ? leapS : 0), Position(timeS, 20 + timeS));

        TrackFile file = Tracks.Read(Pack([.. Enumerable.Range(0, 21).Select(Frame)]));

        file.Tracks.Should().ContainSingle().Which.DurationS.Should().BeApproximately(20, 1e-5);
        file.Warnings.Should().ContainSingle().Which.Should().Match("*its own clock, which counts 20.0 s where*");
    }

    private static TrackFile Read(IEnumerable<Report> reports) =>
        Tracks.Read(
            Pack([.. reports.OrderBy(each => each.ArrivalS).Select(each => At(each.ArrivalS, Position(each.FlownS, each.OwnS)))])
        );

    private static byte[] At(double timeS, byte[] frame) => Stamped(Fixtures.StartUnixS + timeS, frame);

    /// <summary>On the way east at 10 m/s.</summary>
    private static byte[] Position(double flownS, double bootS, double heightM = 80, byte component = 1) =>
        GlobalPosition(2, 1, 0, (int)Math.Round(1000 * bootS), 0, 8 + (10 * flownS * DegreesPerM), heightM, component: component);

    private static byte[] Flown(int fromS, int toS, double bootS, double heightM = 80, byte component = 1) =>
        Pack([
            .. Enumerable
                .Range(0, toS - fromS + 1)
                .Select(step => At(fromS + step, Position(fromS + step, bootS + step, heightM, component))),
        ]);

    private sealed record Report(double ArrivalS, double FlownS, double OwnS);
}
