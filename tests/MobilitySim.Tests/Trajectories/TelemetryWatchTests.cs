using MobilitySim.Trajectories.Mavlink;
using static MobilitySim.Reference.LogBytes;

namespace MobilitySim.Tests.Trajectories;

public class TelemetryWatchTests
{
    private readonly List<string> _warnings = [];
    private readonly List<PositionReport> _accepted = [];
    private readonly SteppedTime _time = new();
    private readonly TelemetryDecoder _decoder;

    public TelemetryWatchTests() => _decoder = new TelemetryDecoder(_accepted.Add, (_, _) => { }, _warnings.Add, _time);

    [Theory]
    [InlineData(0, 0.0002)]
    [InlineData(2000, 0)]
    [InlineData(600_000, 0.01)]
    public void Two_senders_under_one_id_are_noticed_once_by_their_places_or_clocks(int laterMs, double apartDeg)
    {
        for (int step = 0; step < 50; step++)
        {
            _decoder.Feed(GlobalPosition(2, 1, step, 200 * step, 47, 8, 50));
            _decoder.Feed(GlobalPosition(2, 1, step, (200 * step) + laterMs, 47 + apartDeg, 8, 50));
        }

        _warnings.Should().ContainSingle().Which.Should().Match("Two senders*system id 1*--auto-sysid.");
    }

    [Fact]
    public void One_sender_over_two_links_that_reboots_and_a_fleet_with_its_own_ids_are_not_doubted()
    {
        byte[] Frame(int system, int step) =>
            GlobalPosition(2, system, step, 200 * (step % 100), 47 + system, 8 + (step * 3e-5), 50);

        for (int step = 5; step < 300; step++)
        {
            _decoder.Feed(Pack(Frame(1, step), Frame(2, step), Frame(1, step - 5)));
        }

        _accepted.Select(report => report.System).Distinct().Should().Equal(1, 2);
        _warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(false, "*no positions: GLOBAL_POSITION_INT (33) is not among the messages 0.*")]
    [InlineData(true, "*no positions: no aircraft has a fix yet.")]
    public void Frames_without_positions_are_noticed_once_after_five_seconds(bool sendsZeros, string expected)
    {
        for (_time.Seconds = 0; _time.Seconds < 20; _time.Seconds++)
        {
            _decoder.Feed(sendsZeros ? GlobalPosition(2, 1, _time.Seconds, 0, 0, 0, 0) : Heartbeat(1, type: 2));
            _warnings.Should().HaveCount(_time.Seconds < 5 ? 0 : 1);
        }

        _warnings.Single().Should().Match(expected);
    }

    [Fact]
    public void An_antenna_tracker_is_no_UAV()
    {
        _decoder.Feed(Pack(Heartbeat(1, type: 2), Heartbeat(2, type: 5)));
        _decoder.Feed(Pack(GlobalPosition(2, 1, 1, 0, 47, 8, 50), GlobalPosition(2, 2, 1, 0, 47, 8, 0)));

        _accepted.Select(report => report.System).Should().Equal(1);
    }

    [Theory]
    [InlineData(1, 191, true)]
    [InlineData(1, 191, false)]
    [InlineData(7, 1, true)]
    public void Only_the_autopilots_positions_count_though_a_companion_speaks_first(byte autopilot, byte companion, bool beats)
    {
        _decoder.Feed(beats ? Pack(Heartbeat(1, 18, 8, companion), Heartbeat(1, 2, 3, autopilot)) : []);
        for (_time.Seconds = 0; _time.Seconds < 20; _time.Seconds++)
        {
            _decoder.Feed(GlobalPosition(2, 1, _time.Seconds, 1000 * _time.Seconds, 47, 8, 0, component: companion));
            if (_time.Seconds is > 0 and <= 10)
            {
                _decoder.Feed(GlobalPosition(2, 1, _time.Seconds, 1000 * _time.Seconds, 47, 8, 80, component: autopilot));
            }
        }

        _accepted.Should().HaveCount(10).And.OnlyContain(report => report.HeightM == 80);
        _warnings.Should().ContainSingle().Which.Should().EndWith($"Only component {autopilot}'s are used.");
    }

    [Fact]
    public void A_companion_stands_in_for_an_autopilot_that_sends_no_positions_and_that_is_said()
    {
        for (_time.Seconds = 0; _time.Seconds < 10; _time.Seconds++)
        {
            _decoder.Feed(Heartbeat(1, type: 2));
            _decoder.Feed(GlobalPosition(2, 1, _time.Seconds, 1000 * _time.Seconds, 47, 8, 80, component: 191));
        }

        _accepted.Should().HaveCount(7);
        _warnings.Should().ContainSingle().Which.Should().Match("*no positions from an autopilot*component 191*");
    }

    private sealed class SteppedTime : TimeProvider
    {
        public int Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
