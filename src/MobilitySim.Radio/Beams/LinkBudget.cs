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
        var ofLinks = new BeamError(uplink, station, beam);
        double norm = Math.Max(double.Epsilon, ofLinks.SquaredNorm);
        (double signal, double fromUavs, double fromGround, double error) = (0, 0, 0, 0);
        for (int other = 0; other < channel.UserCount; other++)
        {
            double received = uplink.Received(station, other, powersMw[other]);
            double through = received * ComplexSpans.ProjectedPower(beam, channel.Estimate(station, other)) / norm;

            // A link that has only its mean power keeps it as a variance, but that is interference and no error.
            bool isFaint = channel.IsMeanOnly(station, other);
            double faint = isFaint ? received * channel.StaleVariance(station, other) : 0;
            error += received * (isFaint ? ofLinks.OfEveryLink : ofLinks.Of(other)) / norm;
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
