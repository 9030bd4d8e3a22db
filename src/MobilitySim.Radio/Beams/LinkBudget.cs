using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Beams;

/// <summary>The powers out of a user's beam, each over the noise. The SINR is the first over one plus the rest.</summary>
internal sealed record LinkBudget(double Signal, double UavInterference, double GroundInterference, double EstimationError)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LinkBudget Of(Uplink uplink, double[] powersMw, int station, int user, Complex[] beam)
    {
        ChannelState channel = uplink.Channel;
        double norm = Math.Max(double.Epsilon, ComplexSpans.SquaredNorm(beam));
        double freshError = uplink.Error.PowerThrough(beam) / norm;
        (double signal, double fromUavs, double fromGround, double error) = (0, 0, 0, 0);
        for (int other = 0; other < channel.UserCount; other++)
        {
            double received = uplink.Received(station, other, powersMw[other]);
            double through = received * ComplexSpans.ProjectedPower(beam, channel.Estimate(station, other)) / norm;
            double white = received * channel.StaleVariance(station, other);
            (double unknown, double faint) = channel.IsMeanOnly(station, other) ? (0.0, white) : (white, 0.0);
            error += (received * freshError) + unknown;
            if (other == user)
            {
                signal = through;
            }
            else if (other < uplink.GroundCount)
            {
                fromGround += through + faint;
            }
            else
            {
                fromUavs += through;
            }
        }

        return new LinkBudget(signal, fromUavs, fromGround, error);
    }
}
