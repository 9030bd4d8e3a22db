using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>What a user is given of a wide band.</summary>
/// <param name="Blocks">G, the most resource blocks.</param>
/// <param name="Alpha">The share of the path loss that its power makes up for.</param>
/// <param name="NoiseMw">At the station, on one block.</param>
/// <param name="LeastPowerMw">Over all its blocks.</param>
internal sealed record Grant(int Blocks, double Alpha, double NoiseMw, double LeastPowerMw);

/// <summary>
/// Power control on the large-scale gain. On the narrow band it inverts the channel: p = min(P_max, P_0 / β). With a grant, the
/// power on each of M blocks is min(P_max / M, P_0 β^−α). Either way, it never falls as the gain does.
/// </summary>
internal readonly record struct PowerControl(double TargetReceiveMw, double MaxPowerMw)
{
    /// <summary>Null on the narrow band.</summary>
    public Grant? Grant { get; init; }

    public static PowerControl FromDbm(double targetReceiveDbm, double maxPowerDbm) =>
        new(Decibels.ToLinear(targetReceiveDbm), Decibels.ToLinear(maxPowerDbm));

    /// <summary>The open-loop power on one block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TransmitPowerMw(double servingGain) =>
        Grant is null
            ? double.MinNative(MaxPowerMw, TargetReceiveMw / servingGain)
            : Within(TargetReceiveMw * Math.Pow(servingGain, -Grant.Alpha), servingGain);

    /// <summary>M: as many blocks as full power keeps 0 dB over the noise at one antenna, from one to the whole grant.</summary>
    public int MostBlocks(double servingGain) =>
        Grant is null ? 1 : (int)Math.Clamp(MaxPowerMw * servingGain / Grant.NoiseMw, 1, Grant.Blocks);

    /// <summary>A power on one block, held so that all blocks together are within what the user can transmit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Within(double powerMw, double servingGain) => Grant is null ? powerMw : Within(Grant, powerMw, servingGain);

    /// <summary>What it costs to be served at this gain, for an association of the least total power.</summary>
    public double Cost(double servingGain)
    {
        if (Grant is not null)
        {
            // A power on one block stays level between two sizes of the grant, so the loss itself orders the stations.
            return 1 / Math.Max(servingGain, 1e-30);
        }

        // Nudged, so that among stations that all need the maximum, the stronger wins.
        double powerMw = TransmitPowerMw(servingGain);
        return powerMw * (1 + (1e-9 * (1 - (powerMw * servingGain / TargetReceiveMw))));
    }

    private double Within(Grant grant, double powerMw, double servingGain)
    {
        int blocks = MostBlocks(servingGain);
        return Math.Min(MaxPowerMw / blocks, Math.Max(grant.LeastPowerMw / blocks, powerMw));
    }
}
