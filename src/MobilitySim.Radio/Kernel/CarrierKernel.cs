using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The kernel of a carrier on which every UAV has a whole grant. In each draw, each ground user has a covariance
/// of its own, and each station one more for its UAVs. Few stations serve a UAV, so theirs are factored on first use. Lanes and
/// tables go receiver by receiver, and then draw by draw.
/// </summary>
/// <param name="shape">A problem of the size that this kernel is to take.</param>
/// <param name="drawCount">How many draws it is given at once. The ground users have the same gains in all.</param>
internal sealed class CarrierKernel<TLanes>(Uplink shape, int drawCount) : LaneKernel
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly bool[] _airIsFactored = new bool[ReceiverDraws.BlockCount<TLanes>(shape.Channel.StationCount, drawCount)];
    private readonly double[] _uavPowersMw = new double[shape.UavCount * drawCount];
    private readonly double[] _sinrs = new double[shape.Channel.UserCount * drawCount];
    private readonly int[] _association = new int[shape.UavCount];
    private readonly Uplink[] _draws = [.. Enumerable.Repeat(shape, drawCount)];
    private readonly GroundLayout _layout = new();
    private CarrierBlock<TLanes>[] _ground = [];
    private CarrierBlock<TLanes>[] _air = [];
    private int _servedCount;
    private bool _isStale;

    private Uplink First => _draws[0];

    private ReadOnlySpan<int> Association => _association.AsSpan(0, _servedCount);

    private Span<double> UavPowersMw => _uavPowersMw.AsSpan(0, First.UavCount * drawCount);

    public override bool Fits(Uplink uplink, Precision precision) =>
        uplink.Access.Cells is null && HasCarrierShape(uplink, First, mostUavs: _association.Length);

    public override void Load(ReadOnlySpan<Uplink> draws)
    {
        draws.CopyTo(_draws);
        _servedCount = 0;
        _isStale = Array.Exists(_draws, static draw => draw.Channel.HasStaleLinks());
        if (_layout.Follow(First))
        {
            _ground = NewBlocks(First.GroundCount, areGroundUsers: true);
            _air = NewBlocks(First.Channel.StationCount, areGroundUsers: false);
        }

        Array.Clear(_airIsFactored);
        First.Cores.ForEach(First.Channel, _air.Length, this, static (kernel, block) =>
            kernel._air[block].Load(kernel._draws, byStation: [], kernel._isStale)
        );
        First.Cores.ForEach(First.Channel, _ground.Length, this, static (kernel, block) =>
            kernel._ground[block].Load(kernel._draws, kernel._air, kernel._isStale)
        );
    }

    public override void Factor(ReadOnlySpan<double> uavPowersMw) => Factor(uavPowersMw, association: []);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        Factor(uavPowersMw, association);
        for (int user = 0; user < First.GroundCount + association.Length; user++)
        {
            int station = First.ServingStation(user, association);
            for (int draw = 0; draw < drawCount; draw++)
            {
                _sinrs[(user * drawCount) + draw] = Sinr(draw, station, user);
            }
        }

        return _sinrs;
    }

    /// <summary>A ground user is received only at its own station.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Sinr(int draw, int station, int user)
    {
        double share = BlockOf(draw, station, user, out int lane).SignalShare(lane, user - First.GroundCount);
        return 1 - share >= SignalShare.LeastTrustedRemainder(TLanes.Precision)
            ? share / (1 - share)
            : SinrFromBeam(draw, station, user);
    }

    public override void Beam(int station, int user, Span<Complex> beam) =>
        BlockOf(draw: 0, station, user, out int lane).Beam(lane, user - First.GroundCount, beam);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs)
    {
        int groundCount = First.GroundCount;
        for (int user = 0; user < groundCount + _servedCount; user++)
        {
            // A user's draws may run over the end of one block and into the next.
            for (int draw = 0, count; draw < drawCount; draw += count)
            {
                CarrierBlock<TLanes> block = BlockOf(draw, First.ServingStation(user, Association), user, out int lane);
                count = Math.Min(drawCount - draw, TLanes.Count - lane);
                int link = (user * drawCount) + draw;
                Span<double> slopes = user < groundCount ? throughGround : throughUavs;
                block.Blame(lane, user - groundCount, worths.AsSpan(link, count), _sinrs.AsSpan(link), slopes[.._servedCount]);
            }
        }
    }

    private Allocation AllocationIn(Uplink draw) => new(draw, _association, _servedCount, shares: null);

    private CarrierBlock<TLanes>[] NewBlocks(int receiverCount, bool areGroundUsers)
    {
        List<CarrierBlock<TLanes>> blocks = [];
        foreach ((int[] receivers, int[] draws) in ReceiverDraws.Blocks<TLanes>(receiverCount, drawCount))
        {
            int[] stations = areGroundUsers ? Array.ConvertAll(receivers, user => First.GroundStations[user]) : receivers;
            blocks.Add(new(First, draws, stations, ownUsers: areGroundUsers ? receivers : [], _association.Length));
        }

        return [.. blocks];
    }

    private void Factor(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        uavPowersMw.CopyTo(_uavPowersMw);
        if (!association.SequenceEqual(Association))
        {
            // The cells that the UAVs leave hear them as any other cell does.
            SetGainsInOwnCells(First.BeforeAssociation());
            association.CopyTo(_association);
            _servedCount = association.Length;
            SetGainsInOwnCells(AllocationIn(First));
        }

        Array.Clear(_airIsFactored);
        First.Cores.ForEach(First.Channel, _ground.Length, this, static (kernel, block) =>
            kernel._ground[block].Factor(kernel.UavPowersMw, kernel._draws.Length)
        );
    }

    private double SinrFromBeam(int draw, int station, int user)
    {
        Uplink uplink = _draws[draw];
        Span<Complex> beam = stackalloc Complex[uplink.Channel.AntennaCount];
        BlockOf(draw, station, user, out int lane).Beam(lane, user - uplink.GroundCount, beam);
        var powersMw = new double[uplink.Channel.UserCount];
        uplink.GroundPowersMw(powersMw);
        for (int uav = 0; uav < uplink.UavCount; uav++)
        {
            powersMw[uplink.GroundCount + uav] = _uavPowersMw[(uav * drawCount) + draw];
        }

        return EffectiveSinr.Of(uplink, AllocationIn(uplink).HeardMw(powersMw, station, user), station, user, beam);
    }

    /// <summary>Sets what the ground users in each UAV's cell hear of it.</summary>
    private void SetGainsInOwnCells(Allocation allocation)
    {
        int[] groundStations = First.GroundStations;
        double perNoiseMw = 1 / First.NoiseMw;
        for (int uav = 0; uav < _servedCount; uav++)
        {
            (int station, int user) = (_association[uav], groundStations.Length + uav);
            for (
                int own = Array.IndexOf(groundStations, station);
                own >= 0;
                own = Array.IndexOf(groundStations, station, own + 1)
            )
            {
                double share = allocation.HeardShare(station, own, user);
                for (int draw = 0; draw < drawCount; draw++)
                {
                    BlockOf(draw, station, own, out int lane)
                        .SetGain(lane, uav, share * _draws[draw].Channel.Gain(station, user) * perNoiseMw);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CarrierBlock<TLanes> BlockOf(int draw, int station, int user, out int lane)
    {
        bool isGround = user < First.GroundCount;
        (int index, lane) = Math.DivRem(((isGround ? user : station) * drawCount) + draw, TLanes.Count);
        return isGround ? _ground[index] : FactoredAirBlock(index);
    }

    private CarrierBlock<TLanes> FactoredAirBlock(int index)
    {
        if (!_airIsFactored[index])
        {
            _air[index].Factor(UavPowersMw, drawCount);
            _airIsFactored[index] = true;
        }

        return _air[index];
    }
}
