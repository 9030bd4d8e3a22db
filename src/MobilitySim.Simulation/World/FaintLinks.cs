using MobilitySim.Radio;

namespace MobilitySim.Simulation.World;

/// <summary>
/// The ground links whose fading cannot move a rate, so that their mean power will do. Through a unit beam, a link of mean power w
/// varies by w. Each station leaves out its faintest for as long as together they vary by a tiny share of the noise.
/// </summary>
internal sealed class FaintLinks
{
    // 40 dB under the noise. Five such deviations move a rate by 0.0007 bit/s/Hz, and only where noise is all that disturbs it.
    private const double MostDeviation = 1e-4;

    private readonly Range[][] _fadingAt;

    /// <param name="uplink">Has the ground users' gains. Its channel keeps only the means of their faint links from now on.</param>
    public FaintLinks(Uplink uplink)
    {
        for (int station = 0; station < uplink.Channel.StationCount; station++)
        {
            LeaveOutFaintest(uplink, station);
        }

        _fadingAt = [.. Enumerable.Range(0, uplink.GroundCount).Select(user => StretchesWithFading(uplink.Channel, user))];
    }

    /// <summary>The stretches of stations at which a ground user's fading counts.</summary>
    public Range[] FadingAt(int user) => _fadingAt[user];

    private static void LeaveOutFaintest(Uplink uplink, int station)
    {
        double Received(int user) => uplink.Received(station, user, uplink.GroundPowerMw(user));

        double variance = 0;
        IEnumerable<int> others = Enumerable.Range(0, uplink.GroundCount).Where(user => uplink.GroundStations[user] != station);
        foreach (int user in others.OrderBy(Received))
        {
            variance += Received(user) * Received(user);
            if (variance > MostDeviation * MostDeviation)
            {
                return;
            }

            uplink.Channel.KeepMeanOnly(station, user);
        }
    }

    private static Range[] StretchesWithFading(ChannelState channel, int user)
    {
        List<Range> stretches = [];
        for (int station = 0, start = 0; station <= channel.StationCount; station++)
        {
            if (station == channel.StationCount || channel.IsMeanOnly(station, user))
            {
                stretches.AddRange(start < station ? [start..station] : []);
                start = station + 1;
            }
        }

        return [.. stretches];
    }
}
