using MobilitySim.Radio;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Optimization;

internal static class Forecasts
{
    /// <summary>The band with each link's gain averaged in dB over the draws, which orders the stations for the period.</summary>
    public static Uplink Typical(Uplink present, Uplink[] draws)
    {
        ChannelState mean = present.Channel.WithOwnGains();
        var logGains = new double[draws.Length];
        for (int user = present.GroundCount; user < mean.UserCount; user++)
        {
            for (int station = 0; station < mean.StationCount; station++)
            {
                int count = 0;
                foreach (Uplink draw in draws)
                {
                    logGains[count] = draw.Channel.Gain(station, user);
                    count += logGains[count] > 0 ? 1 : 0;
                }

                if (count > 0)
                {
                    Elementwise.Log(logGains.AsSpan(0, count));
                    mean.Gains(user)[station] = Math.Exp(Elementwise.Sum(logGains.AsSpan(0, count)) / count);
                }
            }
        }

        return present with
        {
            Channel = mean,
        };
    }
}
