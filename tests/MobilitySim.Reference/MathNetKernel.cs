using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using Column = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace MobilitySim.Reference;

/// <summary>The model's equations on plain MathNet matrices: the tests' reference and the benchmark's baseline.</summary>
internal sealed class MathNetKernel : IMmseKernel
{
    private Uplink _uplink;
    private Matrix<Complex>[] _estimates;
    private Matrix<Complex> _errorCovariance;
    private double[] _powersMw;
    private Cholesky<Complex>[] _factors;
    private Column[,] _beams;

    static MathNetKernel() => Control.UseSingleThread();

    public static Matrix<Complex> ErrorCovariance(EstimationError error, int size) =>
        Matrix<Complex>.Build.Dense(size, size, (m, n) => error.Variance * Math.Pow(error.Correlation, Math.Abs(m - n)));

    public void Load(Uplink uplink)
    {
        _uplink = uplink;
        ChannelState channel = uplink.Channel;
        _errorCovariance = ErrorCovariance(uplink.Error, channel.AntennaCount);
        _estimates =
        [
            .. Enumerable
                .Range(0, channel.StationCount)
                .Select(station =>
                    Matrix<Complex>.Build.Dense(channel.AntennaCount, channel.UserCount, (antenna, user) =>
                        channel.Estimate(station, user)[antenna]
                    )
                ),
        ];
    }

    public void Factor(ReadOnlySpan<double> uavPowersMw)
    {
        _powersMw = [.. _uplink.GroundStations.Select((station, user) => _uplink.TransmitPowerMw(user, station)), .. uavPowersMw];
        _factors = [.. Enumerable.Range(0, _estimates.Length).Select(station => Covariance(station).Cholesky())];
        _beams = new Column[_estimates.Length, _powersMw.Length];
    }

    public double Sinr(int station, int user)
    {
        double share =
            Received(station, user) * _estimates[station].Column(user).ConjugateDotProduct(BestBeam(station, user)).Real;
        return share / (1 - share);
    }

    public void Beam(int station, int user, Span<Complex> beam) => BestBeam(station, user).ToArray().CopyTo(beam);

    /// <summary>S / (z^H Q z − S) for any beam.</summary>
    public double SinrOf(int station, int user, Complex[] beam)
    {
        Column z = Column.Build.Dense(beam);
        double signal = Received(station, user) * z.ConjugateDotProduct(_estimates[station].Column(user)).MagnitudeSquared();
        return signal / (z.ConjugateDotProduct(Covariance(station) * z).Real - signal);
    }

    private Column BestBeam(int station, int user) =>
        _beams[station, user] ??= _factors[station].Solve(_estimates[station].Column(user));

    private double Received(int station, int user) => _powersMw[user] * _uplink.Channel.Gains(user)[station] / _uplink.NoiseMw;

    private Matrix<Complex> Covariance(int station)
    {
        double[] received = [.. Enumerable.Range(0, _powersMw.Length).Select(user => Received(station, user))];
        double white = 1 + received.Select((power, user) => power * _uplink.Channel.StaleVariances(user)[station]).Sum();
        Complex Diagonal(int mode) =>
            _uplink.Channel.HasModeErrors
                ? white + received.Select((power, user) => power * _uplink.Channel.ModeErrors(station, user)[mode]).Sum()
                : white;

        Matrix<Complex> weighted = _estimates[station].MapIndexed((_, user, entry) => entry * received[user]);
        return weighted.ConjugateTransposeAndMultiply(_estimates[station])
            + (received.Sum() * _errorCovariance)
            + Matrix<Complex>.Build.DenseDiagonal(_errorCovariance.RowCount, _errorCovariance.RowCount, Diagonal);
    }
}
