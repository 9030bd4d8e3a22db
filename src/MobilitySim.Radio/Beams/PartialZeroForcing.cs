using System.Numerics;

namespace MobilitySim.Radio.Beams;

/// <summary>
/// Nulls the cell's other ground users and all other UAVs or, where they are more than N − 1, the strongest N − 1.
/// </summary>
internal static class PartialZeroForcing
{
    // A channel with less than this share of its power outside the nulled space lies in it already.
    private const double LeastNewShare = 1e-20;

    /// <summary>Projects the matched filter onto the space that the nulled channels leave.</summary>
    public static void Null(Uplink uplink, double[] powersMw, int station, int user, Span<Complex> beam)
    {
        ChannelState channel = uplink.Channel;
        IEnumerable<int> nulled = Enumerable
            .Range(0, channel.UserCount)
            .Where(other => other != user && (other >= uplink.GroundCount || uplink.GroundStations[other] == station))
            .Where(other => powersMw[other] > 0)
            .OrderByDescending(other =>
                powersMw[other] * channel.Gains(other)[station] * ComplexSpans.SquaredNorm(channel.Estimate(station, other))
            )
            .Take(channel.AntennaCounts[station] - 1);
        List<Complex[]> basis = [];
        foreach (int other in nulled)
        {
            Complex[] direction = channel.Estimate(station, other).ToArray();
            RemoveComponents(direction, basis);
            if (ComplexSpans.SquaredNorm(direction) > LeastNewShare * ComplexSpans.SquaredNorm(channel.Estimate(station, other)))
            {
                basis.Add(direction);
            }
        }

        RemoveComponents(beam, basis);
    }

    private static void RemoveComponents(Span<Complex> vector, List<Complex[]> basis)
    {
        foreach (Complex[] direction in basis)
        {
            Complex share = ComplexSpans.InnerProduct(direction, vector) / ComplexSpans.SquaredNorm(direction);
            for (int antenna = 0; antenna < vector.Length; antenna++)
            {
                vector[antenna] -= share * direction[antenna];
            }
        }
    }
}
