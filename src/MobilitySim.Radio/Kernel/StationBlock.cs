using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The covariances of as many stations as a vector has lanes, in units of the noise power. With a station to a lane,
/// the triangular loops waste nothing at any array size and no sum crosses lanes. Spare lanes hold Q = I.
/// </summary>
internal sealed class StationBlock(int antennaCount, int maxUserCount)
{
    private readonly ComplexLanes[] _estimates = new ComplexLanes[maxUserCount * antennaCount];
    private readonly Vector<double>[] _gainsPerNoiseMw = new Vector<double>[maxUserCount];
    private readonly Vector<double>[] _staleVariances = new Vector<double>[maxUserCount];
    private readonly double[] _errorByLag = new double[antennaCount];
    private readonly ComplexLanes[] _groundCovariance = new ComplexLanes[LaneCholesky.RowStart(antennaCount)];
    private readonly ComplexLanes[] _factor = new ComplexLanes[LaneCholesky.RowStart(antennaCount)];
    private readonly ComplexLanes[] _solution = new ComplexLanes[antennaCount];
    private readonly Vector<double>[] _shares = new Vector<double>[maxUserCount];
    private readonly bool[] _shareIsKnown = new bool[maxUserCount];
    private Vector<double> _antennaCounts;

    public static int Width => Vector<double>.Count;

    public bool Fits(ChannelState channel) => channel.AntennaCount == antennaCount && channel.UserCount <= maxUserCount;

    /// <summary>Copies the links into lanes, and sums the noise and the ground users, which no pass changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Uplink uplink, int firstStation, ReadOnlySpan<double> groundPowersMw)
    {
        ChannelState channel = uplink.Channel;
        Span<double> estimates = MemoryMarshal.Cast<ComplexLanes, double>(_estimates.AsSpan());
        Span<double> gains = MemoryMarshal.Cast<Vector<double>, double>(_gainsPerNoiseMw.AsSpan());
        Span<double> staleVariances = MemoryMarshal.Cast<Vector<double>, double>(_staleVariances.AsSpan());
        gains.Clear();
        int lanes = Math.Min(Width, channel.StationCount - firstStation);
        for (int user = 0; user < channel.UserCount; user++)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                gains[(user * Width) + lane] = channel.Gains(user)[firstStation + lane] / uplink.NoiseMw;
                staleVariances[(user * Width) + lane] = channel.StaleVariances(user)[firstStation + lane];
                int index = (user * antennaCount * 2 * Width) + lane;
                foreach (Complex entry in channel.Estimate(firstStation + lane, user))
                {
                    estimates[index] = entry.Real;
                    estimates[index + Width] = entry.Imaginary;
                    index += 2 * Width;
                }
            }
        }

        for (int lane = 0; lane < lanes; lane++)
        {
            _antennaCounts = _antennaCounts.WithElement(lane, channel.AntennaCounts[firstStation + lane]);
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
        Array.Clear(_shareIsKnown);
    }

    /// <summary>s = w h̄^H Q⁻¹ h̄, the user's share of what its best beam receives. Solved on first use after each factoring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SignalShare(int lane, int user, double powerMw)
    {
        if (!_shareIsKnown[user])
        {
            Estimate(user).CopyTo(_solution);
            _shares[user] = LaneCholesky.SolveForward(_factor, _solution) * _gainsPerNoiseMw[user] * powerMw;
            _shareIsKnown[user] = true;
        }

        return _shares[user][lane];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Beam(int lane, int user, Span<Complex> beam)
    {
        Estimate(user).CopyTo(_solution);
        LaneCholesky.SolveForward(_factor, _solution);
        LaneCholesky.SolveBackward(_factor, _solution);
        for (int antenna = 0; antenna < antennaCount; antenna++)
        {
            beam[antenna] = new Complex(_solution[antenna].Re[lane], _solution[antenna].Im[lane]);
        }
    }

    private ReadOnlySpan<ComplexLanes> Estimate(int user) => _estimates.AsSpan(user * antennaCount, antennaCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUsers(Span<ComplexLanes> covariance, int firstUser, ReadOnlySpan<double> powersMw, Vector<double> noise)
    {
        Vector<double> total = Vector<double>.Zero, white = noise;
        for (int index = 0; index < powersMw.Length; index++)
        {
            int user = firstUser + index;
            Vector<double> received = _gainsPerNoiseMw[user] * powersMw[index];
            LaneCholesky.AddOuterProduct(covariance, Estimate(user), received);
            total += received;
            white += received * _staleVariances[user];
        }

        // All users share one R, so their errors add up to a single Toeplitz term.
        for (int row = 0, entry = 0; row < antennaCount; row++)
        {
            // An antenna that a smaller array lacks must not offer a view of the correlated error.
            Vector<double> exposed = total & Vector.GreaterThan<double>(_antennaCounts, Vector.Create((double)row));
            for (int lag = row; lag >= 0; lag--, entry++)
            {
                Vector<double> error = (exposed * _errorByLag[lag]) + (lag == 0 ? white : Vector<double>.Zero);
                covariance[entry] = new ComplexLanes(covariance[entry].Re + error, covariance[entry].Im);
            }
        }
    }
}
