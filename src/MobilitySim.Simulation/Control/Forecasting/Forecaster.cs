using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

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
internal sealed class Forecaster(Band band, ForecastSampling sampling, RandomStream seed)
{
    private static readonly TimeSpan LongestHorizon = TimeSpan.FromMinutes(10);

    private readonly DrawBuffers _buffers = new();

    /// <summary>Draws the channels, which hold until their buffers are used again.</summary>
    /// <param name="known">The present.</param>
    /// <param name="routes">Where the UAVs will go.</param>
    /// <param name="horizon">The time to cover.</param>
    /// <param name="drawCount">How many.</param>
    /// <param name="use">Picks the random numbers.</param>
    /// <param name="spreads">If given, receives what each draw leaves open of each ground user's SINR.</param>
    /// <param name="buffers">Where to draw. Null for the forecaster's own buffers.</param>
    public Uplink[] Forecast(
        Knowledge known,
        Routes routes,
        Horizon horizon,
        int drawCount,
        ForecastUse use = ForecastUse.Choosing,
        GroundSpread[][]? spreads = null,
        DrawBuffers? buffers = null
    )
    {
        horizon = Within(routes.Plan?.End - known.Time, horizon);
        RandomStream ofNow = sampling.StreamAt(seed, known.Time);
        RandomStream random = use == ForecastUse.Choosing ? ofNow : ofNow.Fork(-1);

        FillSurprises surprises = use == ForecastUse.Expecting ? (_, values) => values.Clear() : sampling.FillSurprises;
        IOutlook outlook = known.Source.Expect(known, routes);
        var draws = new Uplink[drawCount];
        for (int index = 0; index < drawCount; index++)
        {
            draws[index] = known.Estimate with { Channel = (buffers ?? _buffers).Take(band, index, known.Users.Length) };
        }

        ChannelState present = known.Estimate.Channel;
        long sizeOfDraw = Cores.SizeOf(present) + Cores.SizeOfSampling(present, known.Flying.Length);
        band.Cores.ForEach(sizeOfDraw, drawCount, draws, (all, index) =>
        {
            TimeSpan ahead = horizon.Latency + sampling.Into(horizon.HeldFor, (index + 0.5) / drawCount);
            GroundSpread[]? ofDraw = spreads is null ? null : spreads[index] = new GroundSpread[band.GroundCount];
            outlook.Draw(new ForecastDraw(all[index], index, ahead, horizon.HeldFor, random.Fork(index), surprises, ofDraw));
        });
        return draws;
    }

    /// <summary>Cuts a horizon to the longest allowed, and to the end of a known plan.</summary>
    private static Horizon Within(TimeSpan? planLeft, Horizon horizon)
    {
        TimeSpan[] limits = [horizon.HeldFor, LongestHorizon, planLeft - horizon.Latency ?? LongestHorizon];
        return horizon with { HeldFor = limits.Min() };
    }
}
