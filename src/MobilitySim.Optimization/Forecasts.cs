using MobilitySim.Radio;

namespace MobilitySim.Optimization;

internal static class Forecasts
{
    /// <summary>The band with each link's gain averaged in dB over the draws, which orders the stations for the period.</summary>
    /// <remarks>On the border of two sectors the last digit decides that order, so stored runs need this very arithmetic.</remarks>
    public static Uplink Typical(Uplink present, IReadOnlyList<Uplink> draws)
    {
        ChannelState mean = present.Channel.WithOwnGains();
        for (int user = present.GroundCount; user < mean.UserCount; user++)
        {
            for (int station = 0; station < mean.StationCount; station++)
            {
                IEnumerable<double> gains = draws.Select(draw => draw.Channel.Gains(user)[station]).Where(gain => gain > 0);
                mean.Gains(user)[station] = Math.Exp(gains.DefaultIfEmpty(mean.Gains(user)[station]).Average(Math.Log));
            }
        }

        return present with
        {
            Channel = mean,
        };
    }
}
