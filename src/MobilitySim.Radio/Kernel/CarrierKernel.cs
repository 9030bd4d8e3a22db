using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The kernel where the users of a cell hear different things, as on a carrier. Each ground user has a covariance
/// of its own, and each station one more for its UAVs. Few stations serve a UAV, so theirs are factored on first use.
/// </summary>
/// <param name="shape">A problem of the size that this kernel is to take.</param>
internal sealed class CarrierKernel<TLanes>(Uplink shape) : LaneKernel
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly bool[] _airIsFactored = new bool[BlockCount(shape.Channel.StationCount)];
    private readonly double[] _powersMw = new double[shape.Channel.UserCount];
    private readonly double[] _sinrs = new double[shape.Channel.UserCount];
    private readonly int[] _association = new int[shape.UavCount];
    private CarrierBlock<TLanes>[] _ground = [];
    private CarrierBlock<TLanes>[] _air = [];
    private int _servedCount;
    private Uplink _uplink = shape;

    // The blocks' layout depends on these, so it is redone when a problem has other values.
    private double[] _groundGains = [];
    private double[] _groundPowersMw = [];
    private (double NoiseMw, Audience OfGroundUsers) _band;

    private ReadOnlySpan<int> Association => _association.AsSpan(0, _servedCount);

    private ReadOnlySpan<double> UavPowersMw => _powersMw.AsSpan(_uplink.GroundCount, _uplink.UavCount);

    public override bool Fits(Uplink uplink, Precision precision) =>
        uplink.UavCount <= _association.Length
        && uplink.GroundStations.SequenceEqual(_uplink.GroundStations)
        && uplink.Channel.AntennaCounts.SequenceEqual(_uplink.Channel.AntennaCounts);

    public override void Load(ReadOnlySpan<Uplink> draws)
    {
        (_uplink, _servedCount) = (draws[0], 0);
        _uplink.GroundPowersMw(_powersMw);
        LayOutIfGroundDiffers();
        Array.Clear(_airIsFactored);
        _uplink.Cores.ForEach(_uplink.Channel, _air.Length, this, static (kernel, block) =>
            kernel._air[block].Load(kernel._uplink, byStation: [])
        );
        _uplink.Cores.ForEach(_uplink.Channel, _ground.Length, this, static (kernel, block) =>
            kernel._ground[block].Load(kernel._uplink, kernel._air)
        );
    }

    public override void Factor(ReadOnlySpan<double> uavPowersMw) => Factor(uavPowersMw, association: []);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        Factor(uavPowersMw, association);
        for (int user = 0; user < _uplink.GroundCount + association.Length; user++)
        {
            _sinrs[user] = Sinr(draw: 0, _uplink.ServingStation(user, association), user);
        }

        return _sinrs;
    }

    /// <summary>A ground user is received only at its own station.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Sinr(int draw, int station, int user)
    {
        double share = BlockOf(station, user, out int lane).SignalShare(lane, user - _uplink.GroundCount);
        return 1 - share >= SignalShare.LeastTrustedRemainder(TLanes.Precision)
            ? share / (1 - share)
            : SinrFromBeam(station, user);
    }

    public override void Beam(int station, int user, Span<Complex> beam) =>
        BlockOf(station, user, out int lane).Beam(lane, user - _uplink.GroundCount, beam);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs)
    {
        Span<Complex> beam = stackalloc Complex[_uplink.Channel.AntennaCount];
        Span<double> shares = stackalloc double[_servedCount];
        for (int user = 0; user < _uplink.GroundCount + _servedCount; user++)
        {
            if (worths[user] == 0)
            {
                continue;
            }

            Beam(_uplink.ServingStation(user, Association), user, beam);
            InterferenceShares.Of(beam, _sinrs[user], _uplink, _powersMw, Association, user, shares);
            Span<double> slopes = user < _uplink.GroundCount ? throughGround : throughUavs;
            for (int uav = 0; uav < shares.Length; uav++)
            {
                slopes[uav] += worths[user] * shares[uav];
            }
        }
    }

    /// <summary>Compares them as bytes, which is vectorised, as comparing doubles is not.</summary>
    private static bool HaveSameBits(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        MemoryMarshal.AsBytes(first).SequenceEqual(MemoryMarshal.AsBytes(second));

    private static int BlockCount(int lanes) => (lanes + TLanes.Count - 1) / TLanes.Count;

    /// <summary>The indices of the receivers in a block's lanes, out of so many in all. The spare lanes repeat the last.</summary>
    private static int[] InLanes(int block, int count) =>
        [.. Enumerable.Range(block * TLanes.Count, TLanes.Count).Select(number => Math.Min(number, count - 1))];

    private void LayOutIfGroundDiffers()
    {
        ReadOnlySpan<double> gains = _uplink.Channel.GainsOfFirst(_uplink.GroundCount);
        ReadOnlySpan<double> powersMw = _powersMw.AsSpan(0, _uplink.GroundCount);
        (double, Audience) band = (_uplink.NoiseMw, _uplink.Access.OfGroundUsers);
        if (band != _band || !HaveSameBits(gains, _groundGains) || !HaveSameBits(powersMw, _groundPowersMw))
        {
            (_band, _groundGains, _groundPowersMw) = (band, gains.ToArray(), powersMw.ToArray());
            _ground = [.. Enumerable.Range(0, BlockCount(_uplink.GroundCount)).Select(NewGroundBlock)];
            _air = [.. Enumerable.Range(0, _airIsFactored.Length).Select(NewAirBlock)];
        }
    }

    private void Factor(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        uavPowersMw.CopyTo(_powersMw.AsSpan(_uplink.GroundCount));
        if (!association.SequenceEqual(Association))
        {
            // The cells that the UAVs leave hear them as any other cell does.
            SetGainsInOwnCells(_uplink.Allocate(association: []));
            association.CopyTo(_association);
            _servedCount = association.Length;
            SetGainsInOwnCells(_uplink.Allocate(association));
        }

        Array.Clear(_airIsFactored);
        _uplink.Cores.ForEach(_uplink.Channel, _ground.Length, this, static (kernel, block) =>
            kernel._ground[block].Factor(kernel.UavPowersMw)
        );
    }

    private double SinrFromBeam(int station, int user)
    {
        Span<Complex> beam = stackalloc Complex[_uplink.Channel.AntennaCount];
        Beam(station, user, beam);
        return EffectiveSinr.Of(_uplink, _uplink.Allocate(Association).HeardMw(_powersMw, station, user), station, user, beam);
    }

    /// <summary>Sets what the ground users in each UAV's cell hear of it.</summary>
    private void SetGainsInOwnCells(Allocation allocation)
    {
        int[] groundStations = _uplink.GroundStations;
        for (int uav = 0; uav < _servedCount; uav++)
        {
            (int station, int user) = (_association[uav], groundStations.Length + uav);
            double gainPerNoiseMw = _uplink.Channel.Gain(station, user) * (1 / _uplink.NoiseMw);
            for (
                int own = Array.IndexOf(groundStations, station);
                own >= 0;
                own = Array.IndexOf(groundStations, station, own + 1)
            )
            {
                _ground[own / TLanes.Count]
                    .SetGain(own % TLanes.Count, uav, allocation.HeardShare(station, own, user) * gainPerNoiseMw);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CarrierBlock<TLanes> BlockOf(int station, int user, out int lane)
    {
        bool isGround = user < _uplink.GroundCount;
        (int index, lane) = Math.DivRem(isGround ? user : station, TLanes.Count);
        return isGround ? _ground[index] : FactoredAirBlock(index);
    }

    private CarrierBlock<TLanes> FactoredAirBlock(int index)
    {
        if (!_airIsFactored[index])
        {
            _air[index].Factor(UavPowersMw);
            _airIsFactored[index] = true;
        }

        return _air[index];
    }

    private CarrierBlock<TLanes> NewAirBlock(int index) =>
        new(_uplink, InLanes(index, _uplink.Channel.StationCount), ownUsers: [], _association.Length);

    private CarrierBlock<TLanes> NewGroundBlock(int index)
    {
        int[] users = InLanes(index, _uplink.GroundCount);
        return new(_uplink, Array.ConvertAll(users, user => _uplink.GroundStations[user]), users, _association.Length);
    }
}
