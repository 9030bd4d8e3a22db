using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// One vector of receivers on a carrier. After the UAVs' columns come one for each lane's own ground user, and one for each
/// ground user that some lane hears. Only the links that are heard are copied.
/// </summary>
internal sealed class CarrierBlock<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly Receivers _receivers;
    private readonly LaneCovariance<TLanes> _covariance;
    private readonly int[] _groundColumns;
    private readonly int _ownColumn;

    // By UAV and lane.
    private readonly double[] _gainsPerNoiseMw;

    /// <summary>It serves every channel in which the ground users have these gains and powers.</summary>
    public CarrierBlock(Uplink uplink, Receivers receivers, int mostUavs)
    {
        (_receivers, _ownColumn) = (receivers, mostUavs);
        _groundColumns = [.. Enumerable.Range(_ownColumn + 1, receivers.GroundUserCount)];
        _covariance = new(uplink.Channel.AntennaCount, _ownColumn + 1 + _groundColumns.Length);
        _gainsPerNoiseMw = new double[mostUavs * TLanes.Count];
        foreach (HeardLink link in receivers.GroundLinks)
        {
            double received = link.GainPerNoiseMw * uplink.GroundPowerMw(link.User);
            Lanes.Set(ref _covariance.Received(_groundColumns[link.Place]), link.Lane, received);
            if (link.User == receivers.FirstGroundUser + link.Lane)
            {
                Lanes.Set(ref _covariance.Received(_ownColumn), link.Lane, received);
            }
        }

        foreach ((int lane, int station) in receivers.Stations.Index())
        {
            _covariance.SetAntennaCount(lane, uplink.Channel.AntennaCounts[station]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Uplink uplink)
    {
        ChannelState channel = uplink.Channel;
        foreach (ref readonly HeardLink link in _receivers.GroundLinks.AsSpan())
        {
            Copy(channel, link.Station, link.User, link.Lane, _ownColumn + 1 + link.Place);
        }

        double perNoiseMw = 1 / uplink.NoiseMw;
        for (int lane = 0; lane < _receivers.Stations.Length; lane++)
        {
            int station = _receivers.Stations[lane];
            for (int user = uplink.GroundCount, uav = 0; user < channel.UserCount; user++, uav++)
            {
                SetGain(lane, uav, channel.Gain(station, user) * perNoiseMw);
                Copy(channel, station, user, lane, column: uav);
            }

            if (_receivers.FirstGroundUser + lane is int own)
            {
                Copy(channel, station, own, lane, _ownColumn);
            }
        }

        _covariance.Begin(uplink.Error);
        _covariance.AddGround(_groundColumns);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Copy(ChannelState channel, int station, int user, int lane, int column)
    {
        Lanes.Set(ref _covariance.StaleVariance(column), lane, channel.StaleVariance(station, user));
        LaneCopy<TLanes>.One(channel.Estimate(station, user), _covariance.Estimates(column), lane);
    }
}
