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
    private readonly int[] _draws;
    private readonly bool _isOneRow;
    private readonly int[] _stations;
    private readonly ChannelState[] _channels = new ChannelState[TLanes.Count];
    private readonly HeardGround _heard;
    private readonly LaneCovariance<TLanes> _covariance;
    private readonly int _ownColumn;
    private readonly int[] _passing;

    // Empty if the lanes listen for UAVs.
    private readonly int[] _ownUsers;

    // By UAV and lane.
    private readonly double[] _gainsPerNoiseMw;
    private LaneBlame<TLanes>? _blame;
    private bool _isStale;

    /// <summary>It serves every channel in which the ground users have these gains and powers.</summary>
    /// <param name="uplink">The first of them.</param>
    /// <param name="draws">Each lane's draw. A spare lane repeats the last, and is never read.</param>
    /// <param name="stations">Each lane's station.</param>
    /// <param name="ownUsers">Each lane's ground user; empty if they listen for UAVs.</param>
    /// <param name="mostUavs">In any of them.</param>
    public CarrierBlock(Uplink uplink, int[] draws, int[] stations, int[] ownUsers, int mostUavs)
    {
        (_draws, _stations, _ownUsers, _ownColumn) = (draws, stations, ownUsers, mostUavs);
        _isOneRow = ReceiverDraws.AreInARow(draws);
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

    public LaneCovariance<TLanes> Covariance => _covariance;

    /// <param name="draws">The channels.</param>
    /// <param name="byStation">For lanes that listen for ground users: the blocks that listen for UAVs, loaded already.</param>
    /// <param name="isStale">Whether any link has a stale variance. Reading them is much of the work of loading.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Uplink[] draws, ReadOnlySpan<CarrierBlock<TLanes>> byStation, bool isStale)
    {
        _isStale = isStale;
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            _channels[lane] = draws[_draws[lane]].Channel;
        }

        Uplink uplink = draws[0];
        double perNoiseMw = 1 / uplink.NoiseMw;
        Span<int> inEveryLane = stackalloc int[TLanes.Count];
        for (int user = uplink.GroundCount, uav = 0; user < uplink.Channel.UserCount; user++, uav++)
        {
            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                SetGain(lane, uav, _channels[lane].Gain(_stations[lane], user) * perNoiseMw);
            }

            inEveryLane.Fill(user);
            Copy(inEveryLane, column: uav);
        }

        if (_ownUsers.Length > 0)
        {
            Copy(_ownUsers, _ownColumn);
        }

        _covariance.Begin(uplink);
        for (int lane = 0; lane < _ownUsers.Length; lane++)
        {
            (int block, int stationLane) = Math.DivRem((_stations[lane] * draws.Length) + _draws[lane], TLanes.Count);
            _covariance.TakeGround(lane, byStation[block]._covariance, stationLane);
        }

        for (int first = 0; first < _heard.ColumnCount; first += 4)
        {
            ReadOnlySpan<int> columns = _passing.AsSpan(0, Math.Min(4, _heard.ColumnCount - first));
            for (int place = 0; place < columns.Length; place++)
            {
                int start = (first + place) * TLanes.Count;
                _covariance.Received(columns[place]) = Lanes.At<TLanes>(_heard.Received, start);
                Copy(_heard.Users.AsSpan(start), columns[place]);
            }

            _covariance.AddGround(columns);
        }
    }

    /// <summary>Changes what one lane hears of a UAV, from the next factoring on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetGain(int lane, int uav, double gainPerNoiseMw) =>
        _gainsPerNoiseMw[(uav * TLanes.Count) + lane] = gainPerNoiseMw;

    /// <summary>For a table of powers, UAV by UAV and then draw by draw.</summary>
    public void Factor(Span<double> uavPowersMw, int drawCount)
    {
        Sum(uavPowersMw, drawCount);
        _covariance.FactorSum();
    }

    /// <summary>The same without the factoring, for others to take the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(Span<double> uavPowersMw, int drawCount)
    {
        int uavCount = uavPowersMw.Length / drawCount;
        for (int uav = 0; uav < uavCount; uav++)
        {
            if (drawCount == 1 || _isOneRow)
            {
                TLanes powersMw = _isOneRow
                    ? Lanes.At<TLanes>(uavPowersMw, (uav * drawCount) + _draws[0])
                    : TLanes.All(uavPowersMw[uav]);
                _covariance.Received(uav) = Lanes.At<TLanes>(_gainsPerNoiseMw, uav * TLanes.Count) * powersMw;
                continue;
            }

            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                double powerMw = uavPowersMw[(uav * drawCount) + _draws[lane]];
                Lanes.Set(ref _covariance.Received(uav), lane, _gainsPerNoiseMw[(uav * TLanes.Count) + lane] * powerMw);
            }
        }

        _covariance.Sum(uavCount);
    }

    /// <summary>One user's part of <see cref="ForecastKernel.Blame"/>, for its draws in some neighbouring lanes.</summary>
    /// <param name="firstLane">The first of those lanes.</param>
    /// <param name="uav">The user: a UAV or, for a negative number, the lanes' own ground user.</param>
    /// <param name="worths">What its log SINR is worth in each of them.</param>
    /// <param name="sinrs">Its SINR in each.</param>
    /// <param name="slopes">Each UAV's part is added to this.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blame(int firstLane, int uav, ReadOnlySpan<double> worths, ReadOnlySpan<double> sinrs, Span<double> slopes)
    {
        // Through the beam Q⁻¹ h̄, a link's interference and noise come to form / (1 + SINR).
        TLanes timesForm = default;
        for (int place = 0; place < worths.Length; place++)
        {
            Lanes.Set(ref timesForm, firstLane + place, sinrs[place] > 0 ? worths[place] * (1 + sinrs[place]) : 0);
        }

        if (TLanes.IsZero(timesForm))
        {
            return;
        }

        ReadOnlySpan<int> column = [ColumnOf(uav)];
        _covariance.SolveServed(column);
        LaneBlame<TLanes> blame = _blame ??= new(_covariance, mostUavs: _ownColumn);
        blame.Begin(slopes.Length);
        blame.Scales[0] = timesForm / TLanes.Max(_covariance.Form(column[0]), TLanes.All(1e-30));
        blame.Add(first: 0, column);
        Span<double> ofBoth = stackalloc double[2 * slopes.Length];
        blame.End(ofBoth);
        for (int other = 0; other < slopes.Length; other++)
        {
            slopes[other] += ofBoth[other] + ofBoth[slopes.Length + other];
        }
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
    private void Copy(ReadOnlySpan<int> users, int column)
    {
        ref TLanes staleVariance = ref _covariance.StaleVariance(column);
        staleVariance = default;
        for (int lane = 0; _isStale && lane < TLanes.Count; lane++)
        {
            Lanes.Set(ref staleVariance, lane, _channels[lane].StaleVariance(_stations[lane], users[lane]));
        }

        LaneCopy<TLanes>.Fill(_covariance.Estimates(column), TLanes.Count, new LaneLinks(_channels, _stations, users));
    }
}
