using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// One vector of receivers on the narrow band. After the UAVs' columns come those of each lane's own k-th ground user, so that
/// one solve serves all lanes, and then four through which the other ground users pass.
/// </summary>
internal sealed class NarrowBandBlock<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int None = -1;

    private readonly NarrowBand _band;
    private readonly ReceiverLanes<TLanes> _lanes;
    private readonly LaneCovariance<TLanes> _covariance;
    private readonly int _firstOwn;
    private readonly int[] _passing;

    // By column and lane: the place in the band's tables of the link that the lane serves, if any.
    private readonly int[] _servedLinks;

    // By own column and lane. A lane that has no such user gets the first of all, and is never read.
    private readonly int[] _ownUsers;

    // By UAV and lane.
    private readonly double[] _gainsPerNoiseMw;

    // The columns in which some lane serves a link, the own ones first.
    private readonly int[] _served;
    private int _ownCount;
    private int _servedCount;
    private LaneBlame<TLanes>? _blame;

    public NarrowBandBlock(NarrowBand band, int firstReceiver)
    {
        (_band, _lanes, _firstOwn) = (band, new(band, firstReceiver), band.MostUavs);
        int firstPassing = _firstOwn + band.MostGroundUsersOfOne;
        _passing = [firstPassing, firstPassing + 1, firstPassing + 2, firstPassing + 3];
        _covariance = new(band.AntennaCounts.Max(), firstPassing + 4);
        _servedLinks = new int[firstPassing * TLanes.Count];
        _ownUsers = new int[band.MostGroundUsersOfOne * TLanes.Count];
        _gainsPerNoiseMw = new double[band.MostUavs * TLanes.Count];
        _served = new int[firstPassing];
    }

    /// <summary>Copies the band's links into lanes, and sums the noise and the ground users.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load()
    {
        if (_lanes.Follow())
        {
            FindOwnUsers();
        }

        LoadGround();
        for (int uav = 0; uav < _band.Draws[0].UavCount; uav++)
        {
            int user = _band.GroundCount + uav;
            _lanes.Copy(user, _covariance, column: uav);
            Span<double> gains = OfColumn(_gainsPerNoiseMw, uav);
            for (int lane = 0; lane < gains.Length; lane++)
            {
                gains[lane] = _lanes.GainPerNoiseMw(lane, user);
            }
        }

        for (int own = 0; own < _ownCount; own++)
        {
            Span<int> users = OfColumn(_ownUsers, own);
            _lanes.Copy(users, _covariance.Estimates(_firstOwn + own));
            ref TLanes received = ref _covariance.Received(_firstOwn + own);
            for (int lane = 0; lane < users.Length; lane++)
            {
                Lanes.Set(ref received, lane, _lanes.Received(lane, users[lane]));
            }
        }
    }

    public void ExpectPresentPowers()
    {
        TakePowers();
        _covariance.AddUavsAsTheyAre(_band.PoweredUavs);
    }

    /// <summary>At the band's present powers.</summary>
    public void Factor()
    {
        TakePowers();
        _covariance.Factor(_band.PoweredUavs);
    }

    /// <summary>Fills in the band's SINRs for the links that these receivers serve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Receive()
    {
        FindServedUavs();
        ReadOnlySpan<int> columns = _served.AsSpan(0, _servedCount);
        _covariance.SolveServed(columns);
        double[] sinrs = _band.Sinrs;
        TLanes mostTrustedShare = TLanes.All(1 - SignalShare.LeastTrustedRemainder(TLanes.Precision));
        double mostTrustedSinr = (1 / SignalShare.LeastTrustedRemainder(TLanes.Precision)) - 1;
        foreach (int column in columns)
        {
            TLanes share = _covariance.Form(column) * _covariance.Received(column);
            TLanes byShare = share / (TLanes.All(1) - share);
            ReadOnlySpan<int> links = OfColumn(_servedLinks, column);
            if (_lanes.IsOneRow && TLanes.IsZero(TLanes.WhereGreater(share, mostTrustedShare, share)))
            {
                Lanes.At<TLanes>(sinrs, links[0]) = byShare;
                continue;
            }

            for (int lane = 0; lane < links.Length; lane++)
            {
                if (links[lane] != None)
                {
                    double sinr = Lanes.Get(ref byShare, lane);
                    sinrs[links[lane]] =
                        sinr >= 0 && sinr <= mostTrustedSinr ? sinr : SinrFromBeam(lane, links[lane] / _band.DrawCount);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sinr(int lane, int user)
    {
        double share = Lanes.Get(ref _covariance.Form(ColumnOf(lane, user)), lane) * _lanes.Received(lane, user);
        return 1 - share >= SignalShare.LeastTrustedRemainder(TLanes.Precision) ? share / (1 - share) : SinrFromBeam(lane, user);
    }

    public void Beam(int lane, int user, Span<Complex> beam) => _covariance.Beam(lane, ColumnOf(lane, user), beam);

    /// <summary>This block's part of <see cref="ForecastKernel.Blame"/>, for the links that were received last.</summary>
    /// <param name="slopes">Receives each UAV's through the ground users, and then each one's through the UAVs.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blame(Span<double> slopes)
    {
        LaneBlame<TLanes> blame = _blame ??= new(_covariance, _band.MostUavs);
        blame.Begin(_band.PoweredUavs);
        for (int first = 0; first < _servedCount; first += 4)
        {
            ReadOnlySpan<int> columns = _served.AsSpan(first, Math.Min(4, _servedCount - first));
            bool matters = false;
            for (int place = 0; place < columns.Length; place++)
            {
                // Through the beam Q⁻¹ h̄, a link's interference and noise come to form / (1 + SINR).
                (TLanes worth, TLanes sinr) = WorthsAndSinrs(columns[place]);
                TLanes timesForm = TLanes.WhereGreater(sinr, default, TLanes.AddProduct(worth, worth, sinr));
                blame.Scales[place] = timesForm / TLanes.Max(_covariance.Form(columns[place]), TLanes.All(1e-30));
                matters |= !TLanes.IsZero(timesForm);
            }

            if (matters)
            {
                blame.Add(first, columns);
            }
        }

        blame.End(slopes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> OfColumn<T>(T[] byColumnAndLane, int column) =>
        new(byColumnAndLane, column * TLanes.Count, TLanes.Count);

    /// <summary>Both are 0 in a lane that serves nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (TLanes Worths, TLanes Sinrs) WorthsAndSinrs(int column)
    {
        ReadOnlySpan<int> links = OfColumn(_servedLinks, column);
        if (_lanes.IsOneRow)
        {
            return (Lanes.At<TLanes>(_band.Worths, links[0]), Lanes.At<TLanes>(_band.Sinrs, links[0]));
        }

        TLanes worths = default;
        TLanes sinrs = default;
        for (int lane = 0; lane < links.Length; lane++)
        {
            if (links[lane] != None)
            {
                Lanes.Set(ref worths, lane, _band.Worths[links[lane]]);
                Lanes.Set(ref sinrs, lane, _band.Sinrs[links[lane]]);
            }
        }

        return (worths, sinrs);
    }

    private void FindOwnUsers()
    {
        _ownCount = 0;
        Array.Clear(_ownUsers);
        Array.Fill(_servedLinks, None);
        for (int lane = 0; lane < _lanes.Count; lane++)
        {
            _covariance.SetAntennaCount(lane, _band.AntennaCounts[_lanes.Stations[lane]]);
            int[] users = _band.GroundUsersOf[_lanes.Stations[lane]];
            _ownCount = Math.Max(_ownCount, users.Length);
            for (int own = 0; own < users.Length; own++)
            {
                _served[own] = _firstOwn + own;
                OfColumn(_ownUsers, own)[lane] = users[own];
                OfColumn(_servedLinks, _firstOwn + own)[lane] = _lanes.LinkOf(lane, users[own]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindServedUavs()
    {
        int count = _ownCount;
        ReadOnlySpan<int> association = _band.Association;
        ReadOnlySpan<int> stations = _lanes.Stations.AsSpan(0, _lanes.Count);
        for (int uav = 0; uav < association.Length; uav++)
        {
            if (association[uav] >= stations[0] && association[uav] <= stations[^1])
            {
                _served[count++] = uav;
                Span<int> links = OfColumn(_servedLinks, uav);
                for (int lane = 0; lane < stations.Length; lane++)
                {
                    links[lane] = stations[lane] == association[uav] ? _lanes.LinkOf(lane, _band.GroundCount + uav) : None;
                }
            }
        }

        _servedCount = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakePowers()
    {
        ReadOnlySpan<int> draws = _lanes.Draws.AsSpan(0, TLanes.Count);
        for (int uav = 0; uav < _band.PoweredUavs; uav++)
        {
            Span<double> powersMw = _band.PowersMw.AsSpan((_band.GroundCount + uav) * _band.DrawCount);
            Span<double> gains = OfColumn(_gainsPerNoiseMw, uav);
            ref TLanes received = ref _covariance.Received(uav);
            if (TLanes.Precision == Precision.Double && (_lanes.IsOneRow || _band.DrawCount == 1))
            {
                TLanes powers = _lanes.IsOneRow ? Lanes.At<TLanes>(powersMw, draws[0]) : TLanes.All(powersMw[0]);
                received = Lanes.At<TLanes>(gains, 0) * powers;
                continue;
            }

            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                Lanes.Set(ref received, lane, gains[lane] * powersMw[draws[lane]]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadGround()
    {
        _covariance.Begin(_band.Draws[0]);
        for (int first = 0; first < _band.GroundCount; first += 4)
        {
            ReadOnlySpan<int> columns = _passing.AsSpan(0, Math.Min(4, _band.GroundCount - first));
            for (int place = 0; place < columns.Length; place++)
            {
                ref TLanes received = ref _covariance.Received(columns[place]);
                for (int lane = 0; lane < _lanes.Count; lane++)
                {
                    Lanes.Set(ref received, lane, _lanes.Received(lane, first + place));
                }

                _lanes.Copy(first + place, _covariance, columns[place]);
            }

            _covariance.AddGround(columns);
        }
    }

    /// <summary>Another station's ground user is seldom asked for, and is copied in then.</summary>
    private int ColumnOf(int lane, int user)
    {
        if (user >= _band.GroundCount)
        {
            return user - _band.GroundCount;
        }

        if (_band.GroundUsersOf[_lanes.Stations[lane]].IndexOf(user) is int own and >= 0)
        {
            return _firstOwn + own;
        }

        _lanes.Copy(user, _covariance, _passing[0]);
        _covariance.Forget(_passing[0]);
        return _passing[0];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double SinrFromBeam(int lane, int user)
    {
        Span<Complex> beam = stackalloc Complex[_band.Draws[0].Channel.AntennaCount];
        Beam(lane, user, beam);
        return _band.SinrThrough(beam, _lanes.Draws[lane], _lanes.Stations[lane], user);
    }
}
