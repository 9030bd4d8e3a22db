using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>The SINR of any beam z: S / (z^H Q z − S), with S = w |z^H h̄|² and all estimation error counted as noise.</summary>
internal static class EffectiveSinr
{
    /// <summary>At the user's serving station, with the others as it hears them.</summary>
    public static double Served(Uplink uplink, double[] powersMw, Allocation allocation, int user, ReadOnlySpan<Complex> beam)
    {
        int station = allocation.ServingStation(user);
        return Of(uplink, allocation.HeardMw(powersMw, station, user), station, user, beam);
    }

    /// <summary>Sums the denominator from its non-negative terms, so no digits cancel at high SINR.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(Uplink uplink, ReadOnlySpan<double> powersMw, int station, int user, ReadOnlySpan<Complex> beam)
    {
        ChannelState channel = uplink.Channel;
        var error = new BeamError(uplink, station, beam);
        double signalMw = 0;
        double disturbanceMw = uplink.NoiseMw * error.SquaredNorm;
        for (int other = 0; other < channel.UserCount; other++)
        {
            double receivedMw = powersMw[other] * channel.Gain(station, other);
            if (receivedMw == 0)
            {
                continue;
            }

            double throughBeamMw = receivedMw * ComplexSpans.ProjectedPower(beam, channel.Estimate(station, other));
            signalMw = other == user ? throughBeamMw : signalMw;
            disturbanceMw += (other == user ? 0 : throughBeamMw) + (receivedMw * error.Of(other));
        }

        // A zero estimate gives a zero beam, and 0 / 0.
        return signalMw == 0 ? 0 : signalMw / disturbanceMw;
    }
}
