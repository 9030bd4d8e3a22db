using System.Numerics;

namespace MobilitySim.Radio.Beams;

/// <summary>
/// A fixed unit beam's SINR as a function of the powers w_j that reach its station, in units of the noise:
/// SINR = w_user · Signal / (1 + Σ_j w_j · Leak[j]). Leaks include estimation error, the user's own too.
/// </summary>
internal sealed record BeamResponse(int Station, int User, double Signal, double[] Leak)
{
    public static BeamResponse Of(Uplink uplink, int station, int user, ReadOnlySpan<Complex> beam, Allocation allocation)
    {
        ChannelState channel = uplink.Channel;
        var error = new BeamError(uplink, station, beam);
        double norm = Math.Max(double.Epsilon, error.SquaredNorm);
        double signal = 0;
        var leak = new double[channel.UserCount];
        for (int other = 0; other < leak.Length; other++)
        {
            double through = ComplexSpans.ProjectedPower(beam, channel.Estimate(station, other)) / norm;
            signal = other == user ? through : signal;
            leak[other] = (other == user ? 0 : through) + (error.Of(other) / norm);
            leak[other] *= allocation.HeardShare(station, user, other);
        }

        return new BeamResponse(station, user, signal, leak);
    }

    /// <summary>What a user at this transmit power adds to the denominator.</summary>
    public double Interference(Uplink uplink, int other, double powerMw) =>
        uplink.Received(Station, other, powerMw) * Leak[other];

    /// <summary>The noise and the interference of the users whose powers are given, from user 0 on.</summary>
    public double Denominator(Uplink uplink, ReadOnlySpan<double> powersMw)
    {
        double sum = 1;
        for (int other = 0; other < powersMw.Length; other++)
        {
            sum += Interference(uplink, other, powersMw[other]);
        }

        return sum;
    }
}
