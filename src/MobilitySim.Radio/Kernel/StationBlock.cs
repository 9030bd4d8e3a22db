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
    private readonly int[] _wanted = new int[maxUserCount + antennaCount];
    private readonly Vector<double>[] _forms = new Vector<double>[maxUserCount + antennaCount];
    private readonly bool[] _formIsKnown = new bool[maxUserCount + antennaCount];
    private Vector<double> _antennaCounts;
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

        SumGround(uplink, groundPowersMw);
    }

    /// <summary>
    /// The same for a carrier, where a lane is a receiver: a station listening for its UAVs, or for one of its ground users.
    /// </summary>
    /// <param name="uplink">The problem.</param>
    /// <param name="stations">Each lane's.</param>
    /// <param name="firstGroundUser">The first lane's own; the others follow it. Null if the lanes listen for UAVs.</param>
    /// <param name="groundPowersMw">What the ground users transmit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LoadReceivers(
        Uplink uplink,
        ReadOnlySpan<int> stations,
        int? firstGroundUser,
        ReadOnlySpan<double> groundPowersMw
    )
    {
        ChannelState channel = uplink.Channel;
        Span<double> gains = MemoryMarshal.Cast<Vector<double>, double>(_gainsPerNoiseMw.AsSpan());
        Span<double> staleVariances = MemoryMarshal.Cast<Vector<double>, double>(_staleVariances.AsSpan());
        gains.Clear();
        Array.Fill(_homes, (-1, 0));
        _homeCount = firstGroundUser is null ? 0 : 1;
        double perNoiseMw = 1 / uplink.NoiseMw;
        for (int user = 0; user < channel.UserCount; user++)
        {
            ReadOnlySpan<double> userGains = channel.Gains(user);
            ReadOnlySpan<double> userStaleVariances = channel.StaleVariances(user);
            for (int lane = 0; lane < stations.Length; lane++)
            {
                int station = stations[lane];
                double share = uplink.HeardShare(station, firstGroundUser + lane ?? uplink.GroundCount, user, association: []);
                gains[(user * Width) + lane] = share * userGains[station] * perNoiseMw;
                staleVariances[(user * Width) + lane] = userStaleVariances[station];
                Store(channel.Estimate(station, user), lane, column: user);
            }
        }

        for (int lane = 0; lane < stations.Length; lane++)
        {
            _antennaCounts = _antennaCounts.WithElement(lane, channel.AntennaCounts[stations[lane]]);
            if (firstGroundUser + lane is int own)
            {
                _homes[own] = (lane, maxUserCount);
                Store(channel.Estimate(stations[lane], own), lane, maxUserCount);
            }
        }

        SumGround(uplink, groundPowersMw);
    }

    /// <summary>Changes what one lane hears of a UAV, from the next factoring on.</summary>
    public void SetGain(int lane, int user, double gainPerNoiseMw) =>
        _gainsPerNoiseMw[user] = _gainsPerNoiseMw[user].WithElement(lane, gainPerNoiseMw);

    public void Factor(int firstUav, ReadOnlySpan<double> uavPowersMw)
    {
        _groundCovariance.AsSpan().CopyTo(_factor);
        if (uavPowersMw.ContainsAnyExcept(0))
        {
            AddUsers(_factor, firstUav, uavPowersMw, noise: Vector<double>.Zero);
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

    private void SumGround(Uplink uplink, ReadOnlySpan<double> groundPowersMw)
    {
        uplink.Error.CovarianceByLag(_errorByLag);
        Array.Clear(_groundCovariance);
        AddUsers(_groundCovariance, 0, groundPowersMw, noise: Vector<double>.One);
    }

    private ReadOnlySpan<ComplexLanes> Estimate(int column) => _estimates.AsSpan(column * antennaCount, antennaCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUsers(Span<ComplexLanes> covariance, int firstUser, ReadOnlySpan<double> powersMw, Vector<double> noise)
    {
        Vector<double> total = Vector<double>.Zero,
            white = noise;
        Span<Vector<double>> received = _four;
        int lastUser = firstUser + powersMw.Length - 1;
        for (int first = firstUser; first <= lastUser; first += 4)
        {
            // The last user fills the spare places, at no power.
            for (int place = 0, user = first; place < 4; place++, user++)
            {
                received[place] = user <= lastUser ? _gainsPerNoiseMw[user] * powersMw[user - firstUser] : Vector<double>.Zero;
                total += received[place];
                white += received[place] * _staleVariances[Math.Min(user, lastUser)];
            }

            var users = new FourColumns(
                _estimates,
                antennaCount,
                first,
                Math.Min(first + 1, lastUser),
                Math.Min(first + 2, lastUser),
                Math.Min(first + 3, lastUser)
            );
            LaneCholesky.AddOuterProducts(covariance, users, received);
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
