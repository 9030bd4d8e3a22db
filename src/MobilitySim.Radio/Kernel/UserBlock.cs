using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// One vector of users under a scheduler. A lane's covariance is the sum of the other cells that its station has, plus its user and,
/// for a ground user, that cell's other ground users. Its user has the first column, and those others pass through the next four.
/// </summary>
internal sealed class UserBlock<TLanes>(int[] users, int[] draws, int antennaCount)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private static readonly int[] Own = [0];
    private static readonly int[] Passing = [1, 2, 3, 4];

    private readonly LaneCovariance<TLanes> _covariance = new(antennaCount, Own.Length + Passing.Length);
    private readonly ChannelState[] _channels = new ChannelState[TLanes.Count];
    private readonly int[] _stations = new int[TLanes.Count];
    private readonly bool _isOneRow = ReceiverDraws.AreInARow(draws);
    private HeardGround? _heard;

    // Each lane's w.
    private readonly double[] _received = new double[TLanes.Count];

    /// <summary>Each lane's user. It may be changed before a load.</summary>
    public int[] Users => users;

    /// <summary>Each lane's draw, likewise.</summary>
    public int[] Draws => draws;

    /// <summary>Each lane's station, which must be set before a load.</summary>
    public int[] Stations => _stations;

    /// <summary>For lanes of ground users, whose gains and powers must then stay as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LoadGround(Uplink[] uplinks)
    {
        Load(uplinks);
        HeardGround heard = _heard ??= new HeardGround(uplinks[0], _stations, users);
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            _received[lane] = uplinks[0].Received(_stations[lane], users[lane], uplinks[0].GroundPowerMw(users[lane]));
        }

        for (int first = 0; first < heard.ColumnCount; first += Passing.Length)
        {
            ReadOnlySpan<int> columns = Passing.AsSpan(0, Math.Min(Passing.Length, heard.ColumnCount - first));
            for (int place = 0; place < columns.Length; place++)
            {
                int start = (first + place) * TLanes.Count;
                _covariance.Received(columns[place]) = Lanes.At<TLanes>(heard.Received, start);
                Copy(heard.Users.AsSpan(start), columns[place]);
            }

            _covariance.AddGround(columns);
        }
    }

    /// <summary>Copies the links of the lanes' users. Lanes of UAVs then need their powers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Uplink[] uplinks)
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            _channels[lane] = uplinks[draws[lane]].Channel;
            _covariance.SetAntennaCount(lane, _channels[lane].AntennaCounts[_stations[lane]]);
        }

        _covariance.Begin(uplinks[0], hasNoise: false);
        Copy(users, Own[0]);
    }

    /// <param name="lane">A UAV's.</param>
    /// <param name="received">Its w.</param>
    /// <param name="summedShare">The share of that which its station's sum has already.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetPower(int lane, double received, double summedShare)
    {
        _received[lane] = received;
        Lanes.Set(ref _covariance.Received(Own[0]), lane, received * (1 - summedShare));
    }

    /// <param name="byStation">The stations' sums, station by station and then draw by draw.</param>
    /// <param name="drawCount">How many draws those have.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(CarrierBlock<TLanes>[] byStation, int drawCount)
    {
        // A ground user is in the sum of its cell's ground users.
        _covariance.Sum(uavCount: _heard is null ? Own.Length : 0);
        if (_isOneRow && drawCount % TLanes.Count == 0)
        {
            _covariance.AddSum(byStation[((_stations[0] * drawCount) + draws[0]) / TLanes.Count].Covariance);
        }
        else
        {
            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                (int block, int stationLane) = Math.DivRem((_stations[lane] * drawCount) + draws[lane], TLanes.Count);
                _covariance.AddSum(lane, byStation[block].Covariance, stationLane);
            }
        }

        _covariance.FactorSum();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SignalShare(int lane) => Lanes.Get(ref _covariance.Form(Own[0]), lane) * _received[lane];

    public void Beam(int lane, Span<Complex> beam) => _covariance.Beam(lane, Own[0], beam);

    /// <summary>These lanes' part of <see cref="ForecastKernel.Blame"/>. They must be one user's, as the station's are.</summary>
    /// <param name="station">The sum that was added to them.</param>
    /// <param name="timesForm">What each lane's log SINR is worth, times 1 + SINR.</param>
    /// <param name="leaks">Room for four for each UAV.</param>
    /// <param name="slopes">Each UAV's part is added to this.</param>
    /// <param name="ownUav">The lanes' UAV; negative for a ground user.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blame(LaneCovariance<TLanes> station, TLanes timesForm, Span<TLanes> leaks, Span<double> slopes, int ownUav)
    {
        // Through the beam Q⁻¹ h̄, a link's interference and noise come to form / (1 + SINR).
        _covariance.SolveServed(Own);
        TLanes scale = timesForm / TLanes.Max(_covariance.Form(Own[0]), TLanes.All(1e-30));
        _covariance.Leaks(first: 0, Own, leaks, station);
        for (int uav = 0; uav < slopes.Length; uav++)
        {
            slopes[uav] += TLanes.Sum(scale * leaks[4 * uav] * station.Received(uav));
        }

        // A UAV is in no sum of its own station, but meets its own estimation error.
        if (ownUav >= 0)
        {
            _covariance.SolveServed(Own);
            _covariance.Leaks(first: 0, Own, leaks, _covariance);
            slopes[ownUav] += TLanes.Sum(scale * leaks[0] * _covariance.Received(Own[0]));
        }
    }

    /// <summary>A user for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(ReadOnlySpan<int> copied, int column)
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            Lanes.Set(ref _covariance.StaleVariance(column), lane, _channels[lane].StaleVariance(_stations[lane], copied[lane]));
        }

        LaneCopy<TLanes>.Fill(_covariance.Estimates(column), TLanes.Count, new LaneLinks(_channels, _stations, copied));
    }
}
