using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The covariances of as many stations as a vector has lanes, in units of the noise power. With a station to a lane,
/// the triangular loops waste nothing at any array size and no sum crosses lanes. Spare lanes hold Q = I.
/// A column is one user at every station, or each station's own k-th ground user, so that one solve serves them all.
/// </summary>
internal sealed class StationBlock(int antennaCount, int maxUserCount)
{
    private readonly ComplexLanes[] _estimates = new ComplexLanes[(maxUserCount + antennaCount) * antennaCount];
    private readonly Vector<double>[] _gainsPerNoiseMw = new Vector<double>[maxUserCount];
    private readonly Vector<double>[] _staleVariances = new Vector<double>[maxUserCount];
    private readonly (int Lane, int Column)[] _homes = new (int, int)[maxUserCount];
    private readonly double[] _errorByLag = new double[antennaCount];
    private readonly ComplexLanes[] _groundCovariance = new ComplexLanes[LaneCholesky.RowStart(antennaCount)];
    private readonly ComplexLanes[] _factor = new ComplexLanes[LaneCholesky.RowStart(antennaCount)];
    private readonly ComplexLanes[] _scratch = new ComplexLanes[4 * antennaCount];
    private readonly Vector<double>[] _four = new Vector<double>[4];
    private readonly int[] _everyone = [.. Enumerable.Range(0, maxUserCount)];
    private readonly int[] _wanted = new int[maxUserCount + antennaCount];
    private readonly Vector<double>[] _forms = new Vector<double>[maxUserCount + antennaCount];
    private readonly bool[] _formIsKnown = new bool[maxUserCount + antennaCount];
    private Vector<double> _antennaCounts;
    private Receivers? _receivers;
    private int _firstStation;
    private int _homeCount;

    public static int Width => Vector<double>.Count;

    public bool Fits(ChannelState channel) => channel.AntennaCount == antennaCount && channel.UserCount <= maxUserCount;

    /// <summary>Copies the links into lanes, and sums the noise and the ground users, which no pass changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Uplink uplink, int firstStation, ReadOnlySpan<double> groundPowersMw)
    {
        ChannelState channel = uplink.Channel;
        Span<double> gains = MemoryMarshal.Cast<Vector<double>, double>(_gainsPerNoiseMw.AsSpan());
        Span<double> staleVariances = MemoryMarshal.Cast<Vector<double>, double>(_staleVariances.AsSpan());
        gains.Clear();
        Array.Fill(_homes, (-1, 0));
        double perNoiseMw = 1 / uplink.NoiseMw;
        (_firstStation, _homeCount) = (firstStation, 0);
        int laneCount = Math.Min(Width, channel.StationCount - firstStation);
        Span<int> ownCounts = stackalloc int[Width];
        for (int user = 0; user < channel.UserCount; user++)
        {
            ReadOnlySpan<double> userGains = channel.Gains(user);
            ReadOnlySpan<double> userStaleVariances = channel.StaleVariances(user);
            for (int lane = 0; lane < laneCount; lane++)
            {
                gains[(user * Width) + lane] = userGains[firstStation + lane] * perNoiseMw;
                staleVariances[(user * Width) + lane] = userStaleVariances[firstStation + lane];
                Store(channel.Estimate(firstStation + lane, user), lane, column: user);
            }

            int home = user < uplink.GroundCount ? uplink.GroundStations[user] - firstStation : -1;
            if (home >= 0 && home < laneCount && ownCounts[home] < antennaCount)
            {
                _homes[user] = (home, maxUserCount + ownCounts[home]++);
                _homeCount = Math.Max(_homeCount, ownCounts[home]);
                Store(channel.Estimate(firstStation + home, user), home, _homes[user].Column);
            }
        }

        for (int lane = 0; lane < laneCount; lane++)
        {
            _antennaCounts = _antennaCounts.WithElement(lane, channel.AntennaCounts[firstStation + lane]);
        }

        SumGround(uplink, _everyone.AsSpan(0, uplink.GroundCount), groundPowersMw);
    }

    /// <summary>The same for a carrier, where a lane is a receiver. Only the links that are heard are copied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Uplink uplink, Receivers receivers, ReadOnlySpan<double> groundPowersMw)
    {
        if (!ReferenceEquals(receivers, _receivers))
        {
            Adopt(uplink, receivers);
        }

        ChannelState channel = uplink.Channel;
        Span<double> gains = MemoryMarshal.Cast<Vector<double>, double>(_gainsPerNoiseMw.AsSpan());
        Span<double> staleVariances = MemoryMarshal.Cast<Vector<double>, double>(_staleVariances.AsSpan());
        StoreLinks(channel, receivers.GroundLinks, staleVariances);

        double perNoiseMw = 1 / uplink.NoiseMw;
        for (int lane = 0; lane < receivers.Stations.Length; lane++)
        {
            int station = receivers.Stations[lane];
            for (int user = uplink.GroundCount; user < channel.UserCount; user++)
            {
                gains[(user * Width) + lane] = channel.Gain(station, user) * perNoiseMw;
                staleVariances[(user * Width) + lane] = channel.StaleVariance(station, user);
                Store(channel.Estimate(station, user), lane, column: user);
            }

            if (receivers.FirstGroundUser + lane is int own)
            {
                Store(channel.Estimate(station, own), lane, column: maxUserCount);
            }
        }

        SumGround(uplink, receivers.GroundUsers, groundPowersMw);
    }

    /// <summary>Changes what one lane hears of a UAV, from the next factoring on.</summary>
    public void SetGain(int lane, int user, double gainPerNoiseMw) =>
        _gainsPerNoiseMw[user] = _gainsPerNoiseMw[user].WithElement(lane, gainPerNoiseMw);

    public void Factor(int firstUav, ReadOnlySpan<double> uavPowersMw)
    {
        _groundCovariance.AsSpan().CopyTo(_factor);
        if (uavPowersMw.ContainsAnyExcept(0))
        {
            AddUsers(_factor, _everyone.AsSpan(firstUav, uavPowersMw.Length), firstUav, uavPowersMw, noise: Vector<double>.Zero);
        }

        LaneCholesky.Factor(_factor, antennaCount);
        Array.Clear(_formIsKnown);
    }

    /// <summary>Solves at once for these stations' ground users and UAVs, which is faster than on first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveServed(int firstUav, ReadOnlySpan<int> association)
    {
        int count = 0;
        for (int home = 0; home < _homeCount; home++)
        {
            _wanted[count++] = maxUserCount + home;
        }

        for (int uav = 0; uav < association.Length; uav++)
        {
            if ((uint)(association[uav] - _firstStation) < (uint)Width)
            {
                _wanted[count++] = firstUav + uav;
            }
        }

        for (int first = 0, last = count - 1; first < count; first += 4)
        {
            var columns = new FourColumns(
                _estimates,
                antennaCount,
                _wanted[first],
                _wanted[Math.Min(first + 1, last)],
                _wanted[Math.Min(first + 2, last)],
                _wanted[Math.Min(first + 3, last)]
            );
            LaneCholesky.Forms(_factor, columns, _scratch, _four);
            for (int place = 0; place < 4 && first + place < count; place++)
            {
                (_forms[_wanted[first + place]], _formIsKnown[_wanted[first + place]]) = (_four[place], true);
            }
        }
    }

    /// <summary>
    /// s = w h̄^H Q⁻¹ h̄, the user's share of what its best beam receives. Solved on first use after each factoring.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SignalShare(int lane, int user, double powerMw)
    {
        int column = _homes[user].Lane == lane ? _homes[user].Column : user;
        if (!_formIsKnown[column])
        {
            _forms[column] = LaneCholesky.SolveForward(_factor, Estimate(column), _scratch.AsSpan(0, antennaCount));
            _formIsKnown[column] = true;
        }

        return LaneOf(_forms, column, lane) * LaneOf(_gainsPerNoiseMw, user, lane) * powerMw;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Beam(int lane, int user, Span<Complex> beam)
    {
        Span<ComplexLanes> solution = _scratch.AsSpan(0, antennaCount);
        LaneCholesky.SolveForward(_factor, Estimate(user), solution);
        LaneCholesky.SolveBackward(_factor, solution);
        Span<double> lanes = MemoryMarshal.Cast<ComplexLanes, double>(solution);
        for (int antenna = 0; antenna < antennaCount; antenna++)
        {
            beam[antenna] = new Complex(lanes[(2 * Width * antenna) + lane], lanes[(2 * Width * antenna) + Width + lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LaneOf(Vector<double>[] vectors, int index, int lane) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan(index, 1))[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(ReadOnlySpan<Complex> estimate, int lane, int column)
    {
        ref double target = ref MemoryMarshal.Cast<ComplexLanes, double>(
            _estimates.AsSpan(column * antennaCount, estimate.Length)
        )[lane];
        for (int antenna = 0; antenna < estimate.Length; antenna++)
        {
            Unsafe.Add(ref target, 2 * Width * antenna) = estimate[antenna].Real;
            Unsafe.Add(ref target, (2 * Width * antenna) + Width) = estimate[antenna].Imaginary;
        }
    }

    /// <summary>With two antennas, slicing each link's spans would cost more than copying it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreLinks(ChannelState channel, HeardLink[] links, Span<double> staleVariances)
    {
        (int partCount, int stationCount) = (2 * antennaCount, channel.StationCount);
        ReadOnlySpan<double> parts = MemoryMarshal.Cast<Complex, double>(channel.AllEstimates);
        Span<double> lanes = MemoryMarshal.Cast<ComplexLanes, double>(_estimates.AsSpan());
        foreach (ref readonly HeardLink link in links.AsSpan())
        {
            staleVariances[(link.User * Width) + link.Lane] = channel.StaleVariance(link.Station, link.User);
            ref double source = ref Unsafe.AsRef(in parts[((link.User * stationCount) + link.Station) * partCount]);
            ref double target = ref lanes[(link.User * partCount * Width) + link.Lane];
            for (nint part = 0; part < partCount; part += 2)
            {
                Unsafe.Add(ref target, part * Width) = Unsafe.Add(ref source, part);
                Unsafe.Add(ref target, (part + 1) * Width) = Unsafe.Add(ref source, part + 1);
            }
        }
    }

    /// <summary>Takes in what stays the same from one channel to the next.</summary>
    private void Adopt(Uplink uplink, Receivers receivers)
    {
        _receivers = receivers;
        Span<double> gains = MemoryMarshal.Cast<Vector<double>, double>(_gainsPerNoiseMw.AsSpan());
        gains.Clear();
        foreach (HeardLink link in receivers.GroundLinks)
        {
            gains[(link.User * Width) + link.Lane] = link.GainPerNoiseMw;
        }

        Array.Fill(_homes, (-1, 0));
        _homeCount = receivers.FirstGroundUser is null ? 0 : 1;
        foreach ((int lane, int station) in receivers.Stations.Index())
        {
            _antennaCounts = _antennaCounts.WithElement(lane, uplink.Channel.AntennaCounts[station]);
            if (receivers.FirstGroundUser + lane is int own)
            {
                _homes[own] = (lane, maxUserCount);
            }
        }
    }

    private void SumGround(Uplink uplink, ReadOnlySpan<int> heard, ReadOnlySpan<double> groundPowersMw)
    {
        uplink.Error.CovarianceByLag(_errorByLag);
        Array.Clear(_groundCovariance);
        AddUsers(_groundCovariance, heard, firstUser: 0, groundPowersMw, noise: Vector<double>.One);
    }

    private ReadOnlySpan<ComplexLanes> Estimate(int column) => _estimates.AsSpan(column * antennaCount, antennaCount);

    /// <summary>The powers begin with that of the first user.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUsers(
        Span<ComplexLanes> covariance,
        ReadOnlySpan<int> users,
        int firstUser,
        ReadOnlySpan<double> powersMw,
        Vector<double> noise
    )
    {
        Vector<double> total = Vector<double>.Zero,
            white = noise;
        Span<Vector<double>> received = _four;
        for (int first = 0, last = users.Length - 1; first <= last; first += 4)
        {
            // The last user fills the spare places, at no power.
            for (int place = 0; place < 4; place++)
            {
                int user = users[Math.Min(first + place, last)];
                received[place] =
                    first + place <= last ? _gainsPerNoiseMw[user] * powersMw[user - firstUser] : Vector<double>.Zero;
                total += received[place];
                white += received[place] * _staleVariances[user];
            }

            var columns = new FourColumns(
                _estimates,
                antennaCount,
                users[first],
                users[Math.Min(first + 1, last)],
                users[Math.Min(first + 2, last)],
                users[Math.Min(first + 3, last)]
            );
            LaneCholesky.AddOuterProducts(covariance, columns, received);
        }

        // All users share one R, so their errors add up to a single Toeplitz term.
        for (int row = 0, entry = 0; row < antennaCount; row++)
        {
            // An antenna that a smaller array lacks must not offer a view of the correlated error.
            Vector<double> exposed = total & Vector.GreaterThan<double>(_antennaCounts, Vector.Create((double)row));
            for (int lag = row; lag >= 0; lag--, entry++)
            {
                covariance[entry] = covariance[entry].Plus(exposed * _errorByLag[lag]);
            }

            covariance[entry - 1] = covariance[entry - 1].Plus(white);
        }
    }
}
