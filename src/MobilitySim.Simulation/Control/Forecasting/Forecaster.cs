using System.Numerics;
using MathNet.Numerics.Distributions;
using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Forecasting;

/// <summary>The stretch of time for which a decision is made.</summary>
/// <param name="Latency">From now to its start.</param>
/// <param name="HeldFor">Its length.</param>
internal readonly record struct Horizon(TimeSpan Latency, TimeSpan HeldFor);

internal enum ForecastUse
{
    Choosing,

    /// <summary>Draws that are independent of those on which a decision was chosen.</summary>
    Checking,

    /// <summary>No draws at all, but the channel that is expected.</summary>
    Expecting,
}

/// <summary>
/// Draws channels that the coming period might bring, at times spread evenly over it. It uses the tracker's estimates,
/// the fading's statistics, the expected positions and random numbers of its own. A UAV that will have finished has no
/// gain in a draw.
/// </summary>
internal sealed class Forecaster(Band band, RadioSettings radio, Timekeeping time, RandomStream seed)
{
    private static readonly TimeSpan LongestHorizon = TimeSpan.FromMinutes(10);

    private readonly List<ChannelState> _buffers = [];

    /// <summary>The draws hold until the next call.</summary>
    /// <param name="known">The present.</param>
    /// <param name="routes">Where the UAVs will go.</param>
    /// <param name="horizon">The time to cover.</param>
    /// <param name="drawCount">How many.</param>
    /// <param name="use">Picks the random numbers.</param>
    /// <param name="spreads">If given, receives what each draw leaves open of each ground user's SINR.</param>
    public Uplink[] Forecast(
        Knowledge known,
        Routes routes,
        Horizon horizon,
        int drawCount,
        ForecastUse use = ForecastUse.Choosing,
        GroundSpread[][]? spreads = null
    )
    {
        horizon = Within(routes.Plan?.End - known.Time, horizon);
        RandomStream random = use == ForecastUse.Choosing ? RandomAt(known.Time) : RandomAt(known.Time).Fork(-1);
        Surprises drawn = time.IsOnTicks ? ExactSurprises : QuickNormal.Fill;
        Surprises surprises = use == ForecastUse.Expecting ? (_, values) => values.Clear() : drawn;
        UserOutlook[] outlooks = [.. Enumerable.Range(0, known.Users.Length).Select(user => OutlookOf(known, routes, user))];
        var draws = new Uplink[drawCount];
        for (int index = 0; index < drawCount; index++)
        {
            ChannelState draw = Buffer(index, outlooks.Length);
            TimeSpan ahead = Ahead(horizon, (index + 0.5) / drawCount);
            RandomStream ofDraw = random.Fork(index);
            foreach (UserOutlook outlook in outlooks)
            {
                ProcessStop.ThrowIfRequested();
                outlook.Draw(ahead, ofDraw, surprises, draw);
            }

            draws[index] = band.Over(draw);
            spreads?[index] = SpreadsOf(outlooks, draws[index]);
        }

        return draws;
    }

    private static GroundSpread[] SpreadsOf(UserOutlook[] outlooks, Uplink draw)
    {
        var spreads = new GroundSpread[draw.GroundCount];
        for (int user = 0; user < spreads.Length; user++)
        {
            spreads[user] = outlooks[user].SpreadAt(draw.GroundStations[user], draw.Channel);
        }

        return spreads;
    }

    /// <summary>Past the end of a known plan there is nothing to fit.</summary>
    private static Horizon Within(TimeSpan? planLeft, Horizon horizon)
    {
        TimeSpan[] limits = [horizon.HeldFor, LongestHorizon, planLeft - horizon.Latency ?? LongestHorizon];
        return horizon with { HeldFor = limits.Min() };
    }

    /// <summary>Format 1's numbers, which its stored runs need.</summary>
    private static void ExactSurprises(RandomStream random, Span<Complex> values)
    {
        foreach (ref Complex value in values)
        {
            value = new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
        }
    }

    private RandomStream RandomAt(TimeSpan now) =>
        time.IsOnTicks
            ? seed.Fork((int)(now.Ticks / time.Tick.Ticks))
            : seed.Fork((int)(now.Ticks >> 31)).Fork((int)(now.Ticks & int.MaxValue));

    private TimeSpan Ahead(Horizon horizon, double share)
    {
        if (time.IsOnTicks)
        {
            long heldTicks = Math.Max(1, horizon.HeldFor.Ticks / time.Tick.Ticks);
            return horizon.Latency + (time.Tick * (long)(share * heldTicks));
        }

        return horizon.Latency + (horizon.HeldFor > TimeSpan.Zero ? horizon.HeldFor * share : TimeSpan.Zero);
    }

    private UserOutlook OutlookOf(Knowledge known, Routes routes, int user) =>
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
