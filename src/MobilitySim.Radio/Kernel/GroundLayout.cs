using System.Runtime.InteropServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>All that the layout of a carrier's blocks depends on. Laying them out is slow, so it is done only when this changes.</summary>
internal sealed class GroundLayout
{
    private double[] _gains = [];
    private double[] _powersMw = [];
    private double[] _newPowersMw = [];
    private (double NoiseMw, Audience OfGroundUsers) _band;

    /// <summary>Takes a problem's values, and returns whether they differ from the last.</summary>
    public bool Follow(Uplink uplink)
    {
        _newPowersMw = _newPowersMw.Length == uplink.GroundCount ? _newPowersMw : new double[uplink.GroundCount];
        uplink.GroundPowersMw(_newPowersMw);
        ReadOnlySpan<double> gains = uplink.Channel.GainsOfFirst(uplink.GroundCount);
        (double, Audience) band = (uplink.NoiseMw, uplink.Access.OfGroundUsers);
        if (band == _band && HaveSameBits(gains, _gains) && HaveSameBits(_newPowersMw, _powersMw))
        {
            return false;
        }

        (_band, _gains, _powersMw) = (band, gains.ToArray(), [.. _newPowersMw]);
        return true;
    }

    /// <summary>Compares them as bytes, which is vectorised, as comparing doubles is not.</summary>
    private static bool HaveSameBits(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        MemoryMarshal.AsBytes(first).SequenceEqual(MemoryMarshal.AsBytes(second));
}
