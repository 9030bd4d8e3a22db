using System.Numerics;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>The kernel where all users share one band, so that a station has one covariance in each draw.</summary>
internal sealed class NarrowBandKernel<TLanes>(Uplink shape) : LaneKernel
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly NarrowBand _band = new(shape);
    private NarrowBandBlock<TLanes>[] _blocks = [];
    private int _blockCount;
    private double[] _slopesByBlock = [];

    protected override bool AllHearAll => true;

    public override void Load(ReadOnlySpan<Uplink> draws)
    {
        _band.Load(draws);
        _blockCount = (_band.ReceiverCount + TLanes.Count - 1) / TLanes.Count;
        if (_blocks.Length < _blockCount)
        {
            AddBlocks();
        }

        ForEachBlock(static (kernel, block) => kernel._blocks[block].Load());
    }

    public override void ExpectAtLeast(ReadOnlySpan<double> uavPowersMw)
    {
        _band.Ask(uavPowersMw, association: []);
        ForEachBlock(static (kernel, block) => kernel._blocks[block].ExpectPresentPowers());
    }

    public override void Factor(ReadOnlySpan<double> uavPowersMw)
    {
        _band.Ask(uavPowersMw, association: []);
        ForEachBlock(static (kernel, block) => kernel._blocks[block].Factor());
    }

    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        _band.Ask(uavPowersMw, association);
        ForEachBlock(
            static (kernel, block) =>
            {
                kernel._blocks[block].Factor();
                kernel._blocks[block].Receive();
            }
        );
        return _band.Sinrs;
    }

    public override double Sinr(int draw, int station, int user) => BlockOf(draw, station, out int lane).Sinr(lane, user);

    public override void Beam(int station, int user, Span<Complex> beam) =>
        BlockOf(0, station, out int lane).Beam(lane, user, beam);

    public override void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs)
    {
        _band.Worths = worths;
        ForEachBlock(static (kernel, block) => kernel._blocks[block].Blame(kernel.SlopesOf(block)));

        // In the blocks' order, whichever thread did them.
        int uavCount = _band.PoweredUavs;
        for (int block = 0; block < _blockCount; block++)
        {
            ReadOnlySpan<double> slopes = SlopesOf(block);
            for (int uav = 0; uav < uavCount; uav++)
            {
                throughGround[uav] += slopes[uav];
                throughUavs[uav] += slopes[uavCount + uav];
            }
        }
    }

    public override bool Fits(Uplink uplink, Precision precision) => precision == TLanes.Precision && _band.Fits(uplink);

    private void AddBlocks()
    {
        IEnumerable<int> added = Enumerable.Range(_blocks.Length, _blockCount - _blocks.Length);
        _blocks = [.. _blocks, .. added.Select(block => new NarrowBandBlock<TLanes>(_band, block * TLanes.Count))];
        _slopesByBlock = new double[2 * _band.MostUavs * _blocks.Length];
    }

    private Span<double> SlopesOf(int block) => _slopesByBlock.AsSpan(2 * _band.MostUavs * block, 2 * _band.MostUavs);

    private NarrowBandBlock<TLanes> BlockOf(int draw, int station, out int lane)
    {
        (int block, lane) = Math.DivRem((station * _band.DrawCount) + draw, TLanes.Count);
        return _blocks[block];
    }

    private void ForEachBlock(Action<NarrowBandKernel<TLanes>, int> work) =>
        _band.Draws[0].Cores.ForEach(_band.Draws[0].Channel, _blockCount, this, work);
}
