using System.Numerics;

namespace MobilitySim.Radio.Kernel;

/// <summary>The tuned kernel. It allocates only when a problem outgrows its buffers.</summary>
internal sealed class VectorKernel : IMmseKernel
{
    // Above an SINR of 40 dB, 1 − s has lost four digits, and the SINR is taken from the beam instead.
    private const double LeastTrustedRemainder = 1e-4;

    private StationBlock[] _blocks = [];
    private double[] _powersMw = [];
    private Complex[] _beam = [];
    private Uplink? _uplink;

    private Uplink Loaded => _uplink ?? throw new InvalidOperationException("Load a problem first.");

    public void Load(Uplink uplink)
    {
        _uplink = uplink;
        Reserve(uplink.Channel);
        for (int user = 0; user < uplink.GroundCount; user++)
        {
            _powersMw[user] = uplink.TransmitPowerMw(user, uplink.GroundStations[user]);
        }

        for (int block = 0; block < _blocks.Length; block++)
        {
            _blocks[block].Load(uplink, block * StationBlock.Width, _powersMw.AsSpan(0, uplink.GroundCount));
        }
    }

    public void Factor(ReadOnlySpan<double> uavPowersMw)
    {
        uavPowersMw.CopyTo(_powersMw.AsSpan(Loaded.GroundCount));
        foreach (StationBlock block in _blocks)
        {
            block.Factor(Loaded.GroundCount, uavPowersMw);
        }
    }

    public double Sinr(int station, int user)
    {
        (uint block, uint lane) = Math.DivRem((uint)station, (uint)StationBlock.Width);
        double share = _blocks[block].SignalShare((int)lane, user, _powersMw[user]);
        if (1 - share >= LeastTrustedRemainder)
        {
            return share / (1 - share);
        }

        Beam(station, user, _beam);
        return EffectiveSinr.Of(Loaded, _powersMw, station, user, _beam);
    }

    public void Beam(int station, int user, Span<Complex> beam) =>
        _blocks[station / StationBlock.Width].Beam(station % StationBlock.Width, user, beam);

    private void Reserve(ChannelState channel)
    {
        int blockCount = (channel.StationCount + StationBlock.Width - 1) / StationBlock.Width;
        if (_blocks.Length == blockCount && _blocks[0].Fits(channel))
        {
            return;
        }

        _blocks = new StationBlock[blockCount];
        for (int block = 0; block < blockCount; block++)
        {
            _blocks[block] = new StationBlock(channel.AntennaCount, channel.UserCount);
        }

        _powersMw = new double[channel.UserCount];
        _beam = new Complex[channel.AntennaCount];
    }
}
