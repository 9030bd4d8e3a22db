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
    private readonly ComplexLanes[] _solution = new ComplexLanes[antennaCount];
    private readonly Vector<double>[] _forms = new Vector<double>[maxUserCount + antennaCount];
    private readonly bool[] _formIsKnown = new bool[maxUserCount + antennaCount];
    private Vector<double> _antennaCounts;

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
        for (int lane = 0, station = firstStation; lane < Width && station < channel.StationCount; lane++, station++)
        {
            _antennaCounts = _antennaCounts.WithElement(lane, channel.AntennaCounts[station]);
            for (int user = 0, ownCount = 0; user < channel.UserCount; user++)
            {
                gains[(user * Width) + lane] = channel.Gains(user)[station] * perNoiseMw;
                staleVariances[(user * Width) + lane] = channel.StaleVariances(user)[station];
                Store(channel.Estimate(station, user), lane, column: user);
                if (user < uplink.GroundCount && uplink.GroundStations[user] == station && ownCount < antennaCount)
                {
                    _homes[user] = (lane, maxUserCount + ownCount++);
                    Store(channel.Estimate(station, user), lane, _homes[user].Column);
                }
            }
        }

        uplink.Error.CovarianceByLag(_errorByLag);
        Array.Clear(_groundCovariance);
        AddUsers(_groundCovariance, 0, groundPowersMw, noise: Vector<double>.One);
    }

    public void Factor(int firstUav, ReadOnlySpan<double> uavPowersMw)
    {
        _groundCovariance.AsSpan().CopyTo(_factor);
        AddUsers(_factor, firstUav, uavPowersMw, noise: Vector<double>.Zero);
        LaneCholesky.Factor(_factor, antennaCount);
        Array.Clear(_formIsKnown);
    }

    /// <summary>s = w h̄^H Q⁻¹ h̄, the user's share of what its best beam receives. Solved on first use after each factoring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SignalShare(int lane, int user, double powerMw)
    {
        int column = _homes[user].Lane == lane ? _homes[user].Column : user;
        if (!_formIsKnown[column])
        {
            _forms[column] = LaneCholesky.SolveForward(_factor, Estimate(column), _solution);
            _formIsKnown[column] = true;
        }

        return LaneOf(_forms, column, lane) * LaneOf(_gainsPerNoiseMw, user, lane) * powerMw;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Beam(int lane, int user, Span<Complex> beam)
    {
        LaneCholesky.SolveForward(_factor, Estimate(user), _solution);
        LaneCholesky.SolveBackward(_factor, _solution);
        for (int antenna = 0; antenna < antennaCount; antenna++)
        {
            beam[antenna] = new Complex(_solution[antenna].Re[lane], _solution[antenna].Im[lane]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LaneOf(Vector<double>[] vectors, int index, int lane) =>
        MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan(index, 1))[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(ReadOnlySpan<Complex> estimate, int lane, int column)
    {
        Span<double> lanes = MemoryMarshal.Cast<ComplexLanes, double>(_estimates.AsSpan(column * antennaCount, antennaCount));
        foreach (Complex entry in estimate)
        {
            (lanes[lane], lanes[lane + Width]) = (entry.Real, entry.Imaginary);
            lane += 2 * Width;
        }
    }

    private ReadOnlySpan<ComplexLanes> Estimate(int column) => _estimates.AsSpan(column * antennaCount, antennaCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUsers(Span<ComplexLanes> covariance, int firstUser, ReadOnlySpan<double> powersMw, Vector<double> noise)
    {
        Vector<double> total = Vector<double>.Zero,
            white = noise;
        for (int index = 0; index < powersMw.Length; index += 2)
        {
            // An odd user out is paired with itself at no power.
            bool isPair = index + 1 < powersMw.Length;
            int first = firstUser + index,
                second = isPair ? first + 1 : first;
            Vector<double> firstReceived = _gainsPerNoiseMw[first] * powersMw[index],
                secondReceived = _gainsPerNoiseMw[second] * (isPair ? powersMw[index + 1] : 0);
            LaneCholesky.AddOuterProducts(covariance, Estimate(first), firstReceived, Estimate(second), secondReceived);
            total += firstReceived + secondReceived;
            white += (firstReceived * _staleVariances[first]) + (secondReceived * _staleVariances[second]);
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
