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
        file.Warnings.Should().ContainSingle().Which.Should().EndWith($"only component {autopilot}'s are used");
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
        file.Warnings.Should().ContainMatch("the clock of system 1 restarts 1 time*");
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
}
