using System.Text;
using MobilitySim.Cli.Feeds;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Live;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories.Mavlink;
using static MobilitySim.Tests.Support.LiveLogs;

namespace MobilitySim.Tests.Logs;

/// <summary>What the inbox makes of positions that queued up, before the start or in a stall.</summary>
public sealed class BacklogTests : IDisposable
{
    private readonly LiveMetrics _metrics = new();
    private readonly SettableWall _wall = new();
    private readonly Roster _roster = Replay.Scenario("Telemetry:Feed=-").Roster;
    private readonly Inbox _inbox;

    public BacklogTests() => _inbox = new Inbox(_metrics);

    [Theory]
    [InlineData(1, 1, 21.0)]
    [InlineData(1, 200, 23.0)]
    [InlineData(1, 23, 23.0)]
    [InlineData(1, 6, 23.0)]
    [InlineData(16, 23, 21.0)]
    public void What_queued_up_is_dropped_until_the_feed_has_its_own_pace_again(
        int usualPerPulse,
        int backlogPerPulse,
        double currentS
    )
    {
        Start();
        Run(pulses: 5, usualPerPulse);
        _wall.Elapsed += TimeSpan.FromSeconds(20);
        Run(pulses: 20, backlogPerPulse);
        Run(pulses: 20, usualPerPulse);

        _inbox
            .Drain(TimeSpan.FromSeconds(0.5), _roster)
            .Should()
            .HaveCount((5 * usualPerPulse) + 1)
            .And.EndWith(new StallBegan(20));
        _inbox.Drain(TimeSpan.FromSeconds(currentS - 0.05), _roster).Should().BeEmpty();
        _inbox.IsBehindStall.Should().BeTrue();
        _inbox.Drain(TimeSpan.FromSeconds(currentS), _roster).Should().Contain(new StallEnded());
    }

    [Fact]
    public void A_feed_that_is_quicker_after_a_long_stall_is_not_dropped_for_as_long_again()
    {
        Start();
        _wall.Elapsed += TimeSpan.FromHours(8);
        Run(pulses: 400, positionsPerPulse: 16);

        _metrics.CountOf(PacketFault.Stale).Should().Be(300 * 16);
        Drained().OfType<PositionReceived>().Should().HaveCount(100 * 16);
    }

    [Fact]
    public void A_silent_feed_and_late_ticks_are_no_stall_but_a_sleep_that_only_the_system_clock_counts_is()
    {
        Start();
        Run(pulses: 100, positionsPerPulse: 0);
        Run(pulses: 1, positionsPerPulse: 1);
        _wall.Ahead = () => TimeSpan.FromHours(1);
        Run(pulses: 1, positionsPerPulse: 1);

        Drained().Should().HaveCount(2).And.EndWith(new StallBegan(3600) { IsClockLeap = true });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_line_that_queued_up_lends_no_velocity_to_the_next(bool isBeforeStart)
    {
        var lines = new FeedLines(hasOrigin: false, TimeSpan.FromSeconds(3));
        void Send(int x) =>
            new LineFeed(
                new MemoryStream(Encoding.UTF8.GetBytes($$"""{"uav": 1, "x_m": {{x}}, "y_m": 0, "z_m": 90}""")),
                lines,
                _inbox
            ).ReadAll(Assert.Fail);

        Start(queueUp: isBeforeStart ? () => Send(x: 0) : null);
        if (!isBeforeStart)
        {
            _wall.Elapsed += TimeSpan.FromSeconds(5);
            Send(x: 0);
        }

        Run(pulses: 6, positionsPerPulse: 0);
        Send(x: 50);

        PositionReceived kept = Drained().OfType<PositionReceived>().Last();
        (kept.LocalM, kept.Report.EastMps).Should().Be(((50, 0), 0));
    }

    [Theory]
    [InlineData(false, "landed True, flying False")]
    [InlineData(true, "landed True")]
    public void The_last_dropped_height_is_passed_on_as_far_as_the_queue_can_be_trusted(bool canOverflow, string heard)
    {
        Start(canOverflow: canOverflow);
        Array.ForEach([At("landed", 0), At("flying", 0)], position => _inbox.Receive(position));
        _wall.Elapsed += TimeSpan.FromSeconds(2);
        Array.ForEach(
            [At("landed", 0), At("flying", 0, z: 0), At("stranger", 0, z: 0), At("landed", 0, z: 1), At("flying", 0)],
            position => _inbox.Receive(position)
        );
        Run(pulses: 5, positionsPerPulse: 0);

        LiveEvent[] events = Drained();

        string.Join(", ", events.OfType<HeardInStall>().Select(last => $"{_roster.Names[last.Uav]} {last.HasLanded}"))
            .Should()
            .Be(heard);
        events.Should().EndWith(new StallEnded());
        _roster.IndexOf("stranger").Should().BeNull();
    }

    [Theory]
    [InlineData(1, 0, false, "a 29, b 7")]
    [InlineData(9, 0, false, "b 7")]
    [InlineData(1, 8, false, "b 7")]
    [InlineData(9, 0, true, "a 29, b 7")]
    public void Of_what_queued_up_before_the_start_only_what_may_be_current_counts(
        double waitS,
        double stallS,
        bool ends,
        string kept
    )
    {
        Start(waitS, queueUp: () =>
        {
            _wall.Elapsed += TimeSpan.FromSeconds(stallS);
            Array.ForEach([.. Enumerable.Range(0, 30).Select(x => At("a", x)), At("b", 7)], position => _inbox.Receive(position));
            if (ends)
            {
                _inbox.End();
            }
        });

        PositionReceived[] first = [.. _inbox.Drain(TimeSpan.Zero, _roster).Cast<PositionReceived>()];

        string.Join(", ", first.Select(position => $"{position.Name} {position.LocalM.Value.X}")).Should().Be(kept);
        _metrics.CountOf(PacketFault.Stale).Should().Be(31 - first.Length);
        _inbox.HasEnded.Should().Be(ends);
    }

    public void Dispose() => _metrics.Dispose();

    private LiveEvent[] Drained() => _inbox.Drain(_inbox.Now(), _roster);

    private void Start(double waitS = 1, bool canOverflow = false, Action queueUp = null)
    {
        _inbox.WatchForStalls(_wall, new FeedQueue(TimeSpan.FromSeconds(waitS), canOverflow));
        queueUp?.Invoke();
        while (!_inbox.TryToStart())
        {
            Run(pulses: 1, positionsPerPulse: 0);
        }

        TimeSpan zero = _wall.Elapsed;
        _inbox.Now = () => _wall.Elapsed - zero;
    }

    private void Run(int pulses, int positionsPerPulse)
    {
        for (int pulse = 0; pulse < pulses; pulse++)
        {
            for (int position = 0; position < positionsPerPulse; position++)
            {
                _inbox.Receive(At("a", position));
            }

            _wall.Elapsed += StallWatch.Pulse;
            _inbox.Pulse();
        }
    }
}
