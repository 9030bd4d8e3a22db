using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// One vector of receivers on a carrier. After the UAVs' columns comes one for each lane's own ground user, and then four through
/// which the ground users that are heard pass.
/// </summary>
internal sealed class CarrierBlock<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly int[] _stations;
    private readonly HeardGround _heard;
    private readonly LaneCovariance<TLanes> _covariance;
    private readonly int _ownColumn;
    private readonly int[] _passing;

    // Empty if the lanes listen for UAVs.
    private readonly int[] _ownUsers;

    // By UAV and lane.
    private readonly double[] _gainsPerNoiseMw;

    /// <summary>It serves every channel in which the ground users have these gains and powers.</summary>
    /// <param name="uplink">The first of them.</param>
    /// <param name="stations">Each lane's. A spare lane repeats the last, and is never read.</param>
    /// <param name="ownUsers">Each lane's ground user likewise; empty if they listen for UAVs.</param>
    /// <param name="mostUavs">In any of them.</param>
    public CarrierBlock(Uplink uplink, int[] stations, int[] ownUsers, int mostUavs)
    {
        (_stations, _ownUsers, _ownColumn) = (stations, ownUsers, mostUavs);
        _heard = new HeardGround(uplink, stations, ownUsers);
        _passing = [.. Enumerable.Range(_ownColumn + 1, 4)];
        _covariance = new(uplink.Channel.AntennaCount, _passing[^1] + 1);
        _gainsPerNoiseMw = new double[mostUavs * TLanes.Count];
        foreach ((int lane, int user) in ownUsers.Index())
        {
            double received = uplink.Channel.Gain(stations[lane], user) / uplink.NoiseMw * uplink.GroundPowerMw(user);
            Lanes.Set(ref _covariance.Received(_ownColumn), lane, received);
        }

        foreach ((int lane, int station) in stations.Index())
        {
            _covariance.SetAntennaCount(lane, uplink.Channel.AntennaCounts[station]);
        }
    }

    /// <param name="uplink">The channel.</param>
    /// <param name="byStation">For lanes that listen for ground users: the blocks that listen for UAVs, loaded already.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Uplink uplink, ReadOnlySpan<CarrierBlock<TLanes>> byStation)
    {
        ChannelState channel = uplink.Channel;
        double perNoiseMw = 1 / uplink.NoiseMw;
        Span<int> inEveryLane = stackalloc int[TLanes.Count];
        for (int user = uplink.GroundCount, uav = 0; user < channel.UserCount; user++, uav++)
        {
            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                SetGain(lane, uav, channel.Gain(_stations[lane], user) * perNoiseMw);
            }

            inEveryLane.Fill(user);
            Copy(channel, inEveryLane, column: uav);
        }

        if (_ownUsers.Length > 0)
        {
            Copy(channel, _ownUsers, _ownColumn);
        }

        _covariance.Begin(uplink.Error);
        for (int lane = 0; lane < _ownUsers.Length; lane++)
        {
            (int block, int stationLane) = Math.DivRem(_stations[lane], TLanes.Count);
            _covariance.TakeGround(lane, byStation[block]._covariance, stationLane);
        }

        for (int first = 0; first < _heard.ColumnCount; first += 4)
        {
            ReadOnlySpan<int> columns = _passing.AsSpan(0, Math.Min(4, _heard.ColumnCount - first));
            for (int place = 0; place < columns.Length; place++)
            {
                int start = (first + place) * TLanes.Count;
                _covariance.Received(columns[place]) = Lanes.At<TLanes>(_heard.Received, start);
                Copy(channel, _heard.Users.AsSpan(start), columns[place]);
            }

            _covariance.AddGround(columns);
        }
    }

    /// <summary>Changes what one lane hears of a UAV, from the next factoring on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetGain(int lane, int uav, double gainPerNoiseMw) =>
        _gainsPerNoiseMw[(uav * TLanes.Count) + lane] = gainPerNoiseMw;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(ReadOnlySpan<double> uavPowersMw)
    {
        for (int uav = 0; uav < uavPowersMw.Length; uav++)
        {
            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                Lanes.Set(ref _covariance.Received(uav), lane, _gainsPerNoiseMw[(uav * TLanes.Count) + lane] * uavPowersMw[uav]);
            }
        }

        _covariance.Factor(uavPowersMw.Length);
    }

    /// <summary>Of a UAV or, for a negative number, of the lane's own ground user.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SignalShare(int lane, int uav) =>
        Lanes.Get(ref _covariance.Form(ColumnOf(uav)), lane) * Lanes.Get(ref _covariance.Received(ColumnOf(uav)), lane);

    public void Beam(int lane, int uav, Span<Complex> beam) => _covariance.Beam(lane, ColumnOf(uav), beam);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ColumnOf(int uav) => uav < 0 ? _ownColumn : uav;

    /// <summary>A user for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(ChannelState channel, ReadOnlySpan<int> users, int column)
    {
        ref TLanes staleVariance = ref _covariance.StaleVariance(column);
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            Lanes.Set(ref staleVariance, lane, channel.StaleVariance(_stations[lane], users[lane]));
        }

        LaneCopy<TLanes>.Fill(_covariance.Estimates(column), TLanes.Count, new Links(channel, _stations, users));
    }

    private readonly ref struct Links(ChannelState channel, int[] stations, ReadOnlySpan<int> users) : ILaneLinks
    {
        private readonly ReadOnlySpan<int> _users = users;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<Complex> Estimate(int lane) => channel.Estimate(stations[lane], _users[lane]);
    }
}
