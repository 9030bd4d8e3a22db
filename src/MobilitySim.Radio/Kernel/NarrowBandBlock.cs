using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// One vector of receivers on the narrow band. A receiver is a station in one draw, and they are numbered station by station.
/// After the UAVs' columns come those of each lane's own k-th ground user, so that one solve serves all lanes, and then four
/// through which the other ground users pass.
/// </summary>
internal sealed class NarrowBandBlock<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int None = -1;
    private const int FewestAntennasToPrefetch = 16;

    private readonly NarrowBand _band;
    private readonly LaneCovariance<TLanes> _covariance;

    // By lane. A spare lane repeats the last receiver, and is never read.
    private readonly int[] _stations;
    private readonly int[] _draws;
    private readonly ChannelState[] _channels = new ChannelState[TLanes.Count];
    private readonly int _laneCount;

    // By column and lane: whose link it is.
    private readonly int[] _ownUsers;
    private readonly int _ownCount;

    // By UAV and lane.
    private readonly double[] _gainsPerNoiseMw;

    // Reading these is faster than reading a link's own zeros.
    private readonly Complex[] _zeros;
    private readonly int[] _passing;
    private readonly int[] _blamed = new int[4];
    private readonly int[] _solved;
    private int _solvedCount;
    private AlignedArray<TLanes>? _forBlame;

    public NarrowBandBlock(NarrowBand band, int firstReceiver)
    {
        _band = band;
        _laneCount = Math.Min(TLanes.Count, band.ReceiverCount - firstReceiver);
        (_stations, _draws) = (new int[TLanes.Count], new int[TLanes.Count]);
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            (_stations[lane], _draws[lane]) = Math.DivRem(firstReceiver + Math.Min(lane, _laneCount - 1), band.DrawCount);
            _ownCount = Math.Max(_ownCount, band.GroundUsersOf[_stations[lane]].Length);
        }

        int firstPassing = FirstOwn + _ownCount;
        _passing = [firstPassing, firstPassing + 1, firstPassing + 2, firstPassing + 3];
        _covariance = new(band.AntennaCounts.Max(), firstPassing + 4);
        _gainsPerNoiseMw = new double[band.MostUavs * TLanes.Count];
        _zeros = new Complex[band.AntennaCounts.Max()];
        _solved = new int[firstPassing];
        _ownUsers = new int[_ownCount * TLanes.Count];
        Array.Fill(_ownUsers, None);
        for (int lane = 0; lane < _laneCount; lane++)
        {
            _covariance.SetAntennaCount(lane, band.AntennaCounts[_stations[lane]]);
            int[] ownUsers = band.GroundUsersOf[_stations[lane]];
            for (int own = 0; own < ownUsers.Length; own++)
            {
                _ownUsers[(own * TLanes.Count) + lane] = ownUsers[own];
            }
        }
    }

    private int FirstOwn => _band.MostUavs;

    /// <summary>Copies the band's links into lanes, and sums the noise and the ground users.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load()
    {
        for (int lane = 0; lane < _channels.Length; lane++)
        {
            _channels[lane] = _band.Draws[_draws[lane]].Channel;
        }

        LoadGround();
        double perNoiseMw = _band.PerNoiseMw;
        for (int user = _band.GroundCount, uav = 0; user < _channels[0].UserCount; user++, uav++)
        {
            Copy(user, column: uav);
            for (int lane = 0; lane < _laneCount; lane++)
            {
                _gainsPerNoiseMw[(uav * TLanes.Count) + lane] = _channels[lane].Gain(_stations[lane], user) * perNoiseMw;
            }
        }

        for (int own = 0; own < _ownCount; own++)
        {
            CopyOwn(own);
        }
    }

    /// <summary>At the band's present powers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor()
    {
        TakePowers();
        _covariance.Factor(_band.PoweredUavs);
    }

    public void ExpectPresentPowers()
    {
        TakePowers();
        _covariance.AddUavsAsTheyAre(_band.PoweredUavs);
    }

    /// <summary>Fills in the band's SINRs for the links that these receivers serve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Receive()
    {
        SolveServed();
        (double[] sinrs, int drawCount) = (_band.Sinrs, _band.DrawCount);
        foreach (int column in _solved.AsSpan(0, _solvedCount))
        {
            for (int lane = 0; lane < _laneCount; lane++)
            {
                if (Served(lane, column) is int user and not None)
                {
                    sinrs[(user * drawCount) + _draws[lane]] = SinrOf(lane, column, user);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sinr(int lane, int user) =>
        user < _band.GroundCount ? GroundSinr(lane, user) : SinrOf(lane, column: user - _band.GroundCount, user);

    public void Beam(int lane, int user, Span<Complex> beam) => _covariance.Beam(lane, ColumnOf(lane, user), beam);

    /// <summary>This block's part of <see cref="ForecastKernel.Blame"/>, for the links that were received last.</summary>
    /// <param name="slopes">Receives each UAV's through the ground users, and then each one's through the UAVs.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blame(Span<double> slopes)
    {
        int uavCount = _band.PoweredUavs;
        Span<TLanes> space = (_forBlame ??= new((6 * _band.MostUavs) + 4)).Span;
        Span<TLanes> sums = space[..(2 * uavCount)];
        Span<TLanes> scales = space.Slice(sums.Length, 4);
        Span<TLanes> leaks = space[(sums.Length + 4)..];
        sums.Clear();

        int count = 0;
        for (int index = 0; index < _solvedCount; index++)
        {
            _blamed[count] = _solved[index];
            count += FindScales(_solved[index], ref scales[count]) ? 1 : 0;
            if (count == 4 || (count > 0 && index == _solvedCount - 1))
            {
                AddLeaks(_blamed.AsSpan(0, count), scales, leaks, sums);
                count = 0;
            }
        }

        for (int index = 0; index < sums.Length; index++)
        {
            slopes[index] = TLanes.Sum(sums[index] * _covariance.Received(index < uavCount ? index : index - uavCount));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLeaks(ReadOnlySpan<int> columns, ReadOnlySpan<TLanes> scales, Span<TLanes> leaks, Span<TLanes> sums)
    {
        _covariance.Leaks(columns, leaks);
        int uavCount = sums.Length / 2;
        for (int place = 0; place < columns.Length; place++)
        {
            Span<TLanes> target = columns[place] >= FirstOwn ? sums[..uavCount] : sums[uavCount..];
            for (int uav = 0; uav < target.Length; uav++)
            {
                target[uav] = TLanes.AddProduct(target[uav], scales[place], leaks[(4 * uav) + place]);
            }
        }
    }

    /// <summary>
    /// Each link's worth over its interference and noise, which through the beam Q⁻¹ h̄ come to form / (1 + SINR). Says whether
    /// any link is worth something.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindScales(int column, ref TLanes scales)
    {
        scales = default;
        bool matters = false;
        for (int lane = 0; lane < _laneCount; lane++)
        {
            int user = Served(lane, column);
            int link = (user * _band.DrawCount) + _draws[lane];
            if (user != None && _band.Worths[link] != 0 && _band.Sinrs[link] > 0)
            {
                Lanes.Set(ref scales, lane, _band.Worths[link] * (1 + _band.Sinrs[link]) / _covariance.Form(lane, column));
                matters = true;
            }
        }

        return matters;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakePowers()
    {
        ReadOnlySpan<int> draws = _draws.AsSpan(0, _laneCount);
        for (int uav = 0; uav < _band.PoweredUavs; uav++)
        {
            ReadOnlySpan<double> powersMw = _band.PowersMw(_band.GroundCount + uav);
            ReadOnlySpan<double> gains = _gainsPerNoiseMw.AsSpan(uav * TLanes.Count, draws.Length);
            ref TLanes received = ref _covariance.Received(uav);
            for (int lane = 0; lane < draws.Length; lane++)
            {
                Lanes.Set(ref received, lane, gains[lane] * powersMw[draws[lane]]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadGround()
    {
        _covariance.Begin(_band.Draws[0].Error);
        double perNoiseMw = _band.PerNoiseMw;
        for (int first = 0; first < _band.GroundCount; first += 4)
        {
            ReadOnlySpan<int> columns = _passing.AsSpan(0, Math.Min(4, _band.GroundCount - first));
            for (int place = 0; place < columns.Length; place++)
            {
                int user = first + place;
                Copy(user, columns[place]);
                ReadOnlySpan<double> powersMw = _band.PowersMw(user);
                ref TLanes received = ref _covariance.Received(columns[place]);
                for (int lane = 0; lane < _laneCount; lane++)
                {
                    Lanes.Set(
                        ref received,
                        lane,
                        _channels[lane].Gain(_stations[lane], user) * perNoiseMw * powersMw[_draws[lane]]
                    );
                }
            }

            _covariance.AddGround(columns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(int user, int column)
    {
        Span<ComplexLanes<TLanes>> estimates = _covariance.Estimates(column);
        bool looksAhead = estimates.Length >= FewestAntennasToPrefetch && user + 1 < _channels[0].UserCount;
        ref TLanes staleVariance = ref _covariance.StaleVariance(column);
        for (int lane = 0; lane < _laneCount; lane++)
        {
            Lanes.Set(ref staleVariance, lane, _channels[lane].StaleVariance(_stations[lane], user));
            if (looksAhead)
            {
                Prefetch.All<Complex>(Link(lane, user + 1));
            }

            if (!LaneCopy<TLanes>.TakesFour)
            {
                LaneCopy<TLanes>.One(Link(lane, user), estimates, lane);
            }
            else if (lane % 4 == 0)
            {
                LaneCopy<TLanes>.Four(
                    Link(lane, user),
                    Link(lane + 1, user),
                    Link(lane + 2, user),
                    Link(lane + 3, user),
                    estimates,
                    lane
                );
            }
        }
    }

    /// <summary>A lane that has no such user gets the first of all, and is never read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyOwn(int own)
    {
        Span<ComplexLanes<TLanes>> estimates = _covariance.Estimates(FirstOwn + own);
        ref TLanes received = ref _covariance.Received(FirstOwn + own);
        for (int lane = 0; lane < _laneCount; lane++)
        {
            int user = OwnOrFirst(own, lane);
            Lanes.Set(ref received, lane, ReceivedOf(lane, user));
            if (!LaneCopy<TLanes>.TakesFour)
            {
                LaneCopy<TLanes>.One(Link(lane, user), estimates, lane);
            }
            else if (lane % 4 == 0)
            {
                LaneCopy<TLanes>.Four(
                    OwnLink(own, lane),
                    OwnLink(own, lane + 1),
                    OwnLink(own, lane + 2),
                    OwnLink(own, lane + 3),
                    estimates,
                    lane
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OwnOrFirst(int own, int lane) => Math.Max(0, _ownUsers[(own * TLanes.Count) + lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Complex> OwnLink(int own, int lane) => Link(lane, OwnOrFirst(own, lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Complex> Link(int lane, int user) =>
        _channels[lane].IsMeanOnly(_stations[lane], user) ? _zeros : _channels[lane].Estimate(_stations[lane], user);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ReceivedOf(int lane, int user) =>
        _channels[lane].Gain(_stations[lane], user) * _band.PerNoiseMw * _band.PowersMw(user)[_draws[lane]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveServed()
    {
        int count = 0;
        for (int own = 0; own < _ownCount; own++)
        {
            _solved[count++] = FirstOwn + own;
        }

        ReadOnlySpan<int> association = _band.Association;
        for (int uav = 0; uav < association.Length; uav++)
        {
            if (association[uav] >= _stations[0] && association[uav] <= _stations[^1])
            {
                _solved[count++] = uav;
            }
        }

        _solvedCount = count;
        _covariance.Solve(_solved.AsSpan(0, count));
    }

    /// <summary>The user whom a lane serves in a column, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Served(int lane, int column)
    {
        if (column >= FirstOwn)
        {
            return _ownUsers[((column - FirstOwn) * TLanes.Count) + lane];
        }

        return _band.Association[column] == _stations[lane] ? _band.GroundCount + column : None;
    }

    /// <summary>Another station's ground user is seldom asked for, and is copied in then.</summary>
    private int ColumnOf(int lane, int user)
    {
        if (user >= _band.GroundCount)
        {
            return user - _band.GroundCount;
        }

        if (Array.IndexOf(_band.GroundUsersOf[_stations[lane]], user) is int own and >= 0)
        {
            return FirstOwn + own;
        }

        Copy(user, _passing[0]);
        _covariance.Forget(_passing[0]);
        return _passing[0];
    }

    private double GroundSinr(int lane, int user) =>
        SinrFrom(_covariance.Form(lane, ColumnOf(lane, user)) * ReceivedOf(lane, user), lane, user);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SinrOf(int lane, int column, int user)
    {
        double received = Lanes.Get(ref _covariance.Received(column), lane);
        return SinrFrom(_covariance.Form(lane, column) * received, lane, user);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SinrFrom(double share, int lane, int user) =>
        1 - share >= SignalShare.LeastTrustedRemainder(TLanes.Precision) ? share / (1 - share) : SinrFromBeam(lane, user);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double SinrFromBeam(int lane, int user)
    {
        Span<Complex> beam = stackalloc Complex[_channels[lane].AntennaCount];
        Beam(lane, user, beam);
        return _band.SinrThrough(beam, _draws[lane], _stations[lane], user);
    }
}
