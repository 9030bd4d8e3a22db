using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>The stretch of time for which a decision is made.</summary>
/// <param name="Latency">From now to its start.</param>
/// <param name="HeldFor">Its length.</param>
internal readonly record struct Horizon(TimeSpan Latency, TimeSpan HeldFor);

/// <summary>
/// Draws channels that the coming period might bring, at times spread evenly over it. It uses the tracker's estimates,
/// the fading's statistics, the expected positions and random numbers of its own. A UAV that will have finished has no
/// gain in a draw.
/// </summary>
internal sealed class Forecaster(Band band, RadioSettings radio, Routes routes, Timekeeping time, RandomStream seed)
{
    private static readonly TimeSpan LongestHorizon = TimeSpan.FromMinutes(10);

    private readonly List<ChannelState> _buffers = [];

    /// <summary>The draws hold until the next call.</summary>
    public Uplink[] Forecast(Knowledge known, Horizon horizon, int drawCount)
    {
        long heldTicks = Math.Max(1, Length(known.Time, horizon).Ticks / time.Tick.Ticks);
        RandomStream random = seed.Fork((int)(known.Time.Ticks / time.Tick.Ticks));
        UserOutlook[] outlooks = [.. Enumerable.Range(0, known.Users.Length).Select(user => OutlookOf(known, user))];
        var draws = new Uplink[drawCount];
        for (int index = 0; index < drawCount; index++)
        {
            ChannelState draw = Buffer(index, outlooks.Length);
            TimeSpan ahead = horizon.Latency + (time.Tick * (long)((index + 0.5) / drawCount * heldTicks));
            RandomStream ofDraw = random.Fork(index);
            Array.ForEach(outlooks, outlook => outlook.Draw(ahead, ofDraw, draw));
            draws[index] = band.Over(draw);
        }

        return draws;
    }

    /// <summary>Past the end of a known plan there is nothing to fit.</summary>
    private TimeSpan Length(TimeSpan now, Horizon horizon)
    {
        TimeSpan left = routes.End - now - horizon.Latency ?? LongestHorizon;
        return new[] { horizon.HeldFor, left, LongestHorizon }.Min();
    }

    private UserOutlook OutlookOf(Knowledge known, int user) =>
        user < band.GroundCount ? new GroundOutlook(known, user, radio) : new UavOutlook(known, user, radio, routes);

    private ChannelState Buffer(int index, int userCount)
    {
        if (index == _buffers.Count)
        {
            _buffers.Add(band.NewChannel());
        }

        _buffers[index].UserCount = userCount;
        return _buffers[index];
    }
}
