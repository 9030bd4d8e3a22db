using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>The tuned kernel. It allocates only when a problem outgrows its buffers.</summary>
internal sealed class VectorKernel : IMmseKernel
{
    // Above an SINR of 40 dB, 1 − s has lost four digits, and the SINR is taken from the beam instead.
    public const double LeastTrustedRemainder = 1e-4;

    private StationBlock[] _blocks = [];
    private double[] _powersMw = [];
    private Complex[] _beam = [];
    private int[] _association = [];
    private int _uavCount;
    private int? _servedCount;
    private Uplink? _uplink;

    // Does the work while the problem is on a carrier.
    private CarrierKernel? _onCarrier;

    private Uplink Loaded => _uplink ?? throw new InvalidOperationException("Load a problem first.");

    public void Load(Uplink uplink)
    {
        _uplink = uplink;
        _onCarrier = uplink.Carrier is null ? null : _onCarrier ?? new CarrierKernel();
        if (_onCarrier is not null)
        {
            _onCarrier.Load(uplink);
            return;
        }

        Reserve(uplink.Channel);
        uplink.GroundPowersMw(_powersMw);
        uplink.Cores.ForEach(uplink.Channel, _blocks.Length, this, static (kernel, block) => kernel.LoadBlock(block));
    }

    public void Factor(ReadOnlySpan<double> uavPowersMw) => Factor(uavPowersMw, association: [], solvesServed: false);

    public void Factor(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association) =>
        Factor(uavPowersMw, association, solvesServed: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sinr(int station, int user)
    {
        if (_onCarrier is not null)
        {
            return _onCarrier.Sinr(station, user);
        }

        (uint block, uint lane) = Math.DivRem((uint)station, (uint)StationBlock.Width);
        double share = _blocks[block].SignalShare((int)lane, user, _powersMw[user]);
        return 1 - share >= LeastTrustedRemainder ? share / (1 - share) : SinrFromBeam(station, user);
    }

    public void Beam(int station, int user, Span<Complex> beam)
    {
        if (_onCarrier is not null)
        {
            _onCarrier.Beam(station, user, beam);
            return;
        }

        _blocks[station / StationBlock.Width].Beam(station % StationBlock.Width, user, beam);
    }

    private double SinrFromBeam(int station, int user)
    {
        Beam(station, user, _beam);
        return EffectiveSinr.Of(Loaded, _powersMw, station, user, _beam);
    }

    private void LoadBlock(int block) =>
        _blocks[block].Load(Loaded, block * StationBlock.Width, _powersMw.AsSpan(0, Loaded.GroundCount));

    private void Factor(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association, bool solvesServed)
    {
        if (_onCarrier is not null)
        {
            _onCarrier.Factor(uavPowersMw, association);
            return;
        }

        uavPowersMw.CopyTo(_powersMw.AsSpan(Loaded.GroundCount));
        association.CopyTo(_association);
        (_uavCount, _servedCount) = (uavPowersMw.Length, solvesServed ? association.Length : null);
        Loaded.Cores.ForEach(Loaded.Channel, _blocks.Length, this, static (kernel, block) => kernel.FactorBlock(block));
    }

    private void FactorBlock(int block)
    {
        int groundCount = Loaded.GroundCount;
        _blocks[block].Factor(groundCount, _powersMw.AsSpan(groundCount, _uavCount));
        if (_servedCount is int count)
        {
            _blocks[block].SolveServed(groundCount, _association.AsSpan(0, count));
        }
    }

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
        _association = new int[channel.UserCount];
        _beam = new Complex[channel.AntennaCount];
    }
}
