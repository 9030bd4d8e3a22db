using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>
/// Which share of a link's interference and noise comes from each UAV, estimation error included. With the beam held and
/// the UAVs' powers multiplied by r, that total becomes (1 − Σ s + Σ s r) times as large. An MMSE beam is optimal, so
/// −s is also the slope of log SINR against a UAV's log power.
/// </summary>
internal static class InterferenceShares
{
    /// <param name="beam">The link's best, at these powers.</param>
    /// <param name="sinr">What that gives.</param>
    /// <param name="uplink">The band.</param>
    /// <param name="powersMw">Every user's.</param>
    /// <param name="allocation">Who hears whom.</param>
    /// <param name="user">The link's.</param>
    /// <param name="shares">Receives one for each UAV.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(
        ReadOnlySpan<Complex> beam,
        double sinr,
        Uplink uplink,
        ReadOnlySpan<double> powersMw,
        Allocation allocation,
        int user,
        Span<double> shares
    )
    {
        int station = allocation.ServingStation(user);
        ChannelState channel = uplink.Channel;
        double signalMw =
            powersMw[user] * channel.Gain(station, user) * ComplexSpans.ProjectedPower(beam, channel.Estimate(station, user));
        double perMw = signalMw > 0 ? sinr / signalMw : 0;
        var error = new BeamError(uplink, station, beam);
        for (int uav = 0, other = uplink.GroundCount; uav < shares.Length; uav++, other++)
        {
            double direct = other == user ? 0 : ComplexSpans.ProjectedPower(beam, channel.Estimate(station, other));
            shares[uav] = perMw * powersMw[other] * channel.Gain(station, other) * (direct + error.Of(other));
            shares[uav] *= allocation.HeardShare(station, user, other);
        }
    }
}
