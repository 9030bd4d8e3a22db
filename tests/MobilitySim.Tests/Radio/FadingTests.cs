using System.Numerics;
using MathNet.Numerics.Distributions;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Propagation;

namespace MobilitySim.Tests.Radio;

public class FadingTests
{
    private const int Count = 40_000;

    // The Kolmogorov–Smirnov bound at the 0.1 % level, plus the 0.004 by which 32 waves fall short of a Gaussian.
    private static readonly double LargestCdfGap = (1.95 / Math.Sqrt(Count)) + 0.004;
    private static readonly Station[] OneStation = [new(new Position(0, 0, 25))];
    private static readonly PowerLawPropagation Clear = new(default, []);
    private static readonly Position Place = new(70, 200, 120);

    [Theory]
    [InlineData("frozen", 1)]
    [InlineData("frozen", 3)]
    [InlineData("nakagami", 0.5)]
    [InlineData("nakagami", 1)]
    [InlineData("nakagami", 3)]
    [InlineData("nakagami", 20)]
    public void Nakagami_power_is_gamma_and_its_phase_uniform(string model, double shape)
    {
        Complex[] samples = Sample(Create(model, shape), 12.3);

        CdfGap(samples.Select(ComplexSpans.Power), power => Gamma.CDF(shape, shape, power)).Should().BeLessThan(LargestCdfGap);
        CdfGap(samples.Select(sample => sample.Phase), phase => 0.5 + (phase / Math.Tau)).Should().BeLessThan(LargestCdfGap);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(31.6)]
    public void Rician_power_is_noncentral_chi_squared(double k)
    {
        // A Poisson mixture of gamma distributions.
        double[] weights = k == 0 ? [1] : [.. Enumerable.Range(0, 70).Select(term => Poisson.PMF(k, term))];
        double Cdf(double power) => weights.Select((weight, term) => weight * Gamma.CDF(term + 1, k + 1, power)).Sum();

        CdfGap(Sample(Create("rician", k), 5).Select(ComplexSpans.Power), Cdf).Should().BeLessThan(LargestCdfGap);
    }

    [Fact]
    public void One_antenna_is_Rayleigh_along_its_own_path_and_unrelated_to_its_neighbour()
    {
        var fading = new RicianFading(OneStation, [2], 0, new RandomStream(4));
        Complex[][] samples = [.. Enumerable.Range(0, Count).Select(step => Sample(fading, step * 7.31, 2))];

        CdfGap(samples.Select(pair => ComplexSpans.Power(pair[0])), power => 1 - Math.Exp(-power))
            .Should()
            .BeLessThan(LargestCdfGap);
        Correlation([.. samples.Select(pair => pair[0])], [.. samples.Select(pair => pair[1])])
            .Magnitude.Should()
            .BeLessThan(0.02);
    }

    [Theory]
    [InlineData("rician", 0)]
    [InlineData("rician", 4)]
    [InlineData("nakagami", 1)]
    [InlineData("nakagami", 3)]
    [InlineData("nakagami", 0.5)]
    [InlineData("frozen", 3)]
    public void The_measured_autocorrelation_is_the_one_the_tracker_is_told(string model, double parameter)
    {
        IUserFading fading = Create(model, parameter);
        double scatteredPower = model switch
        {
            "rician" => 1 / (parameter + 1),
            "frozen" => 0,
            _ => 1,
        };
        Complex[] start = Sample(fading, 3);
        foreach (double lag in new[] { 0, 0.02, 0.1, 0.25, 0.38, 0.61, 1.1, 5, 40 })
        {
            double expected = 1 - scatteredPower + (scatteredPower * fading.Autocorrelation(lag));

            (Correlation(start, Sample(fading, 3 + lag)) - expected)
                .Magnitude.Should()
                .BeLessThan(0.018, "the lag is {0} wavelengths", lag);
        }
    }

    [Theory]
    [InlineData(1, 0.7651976866)]
    [InlineData(2.4048255577, 0)]
    [InlineData(10, -0.2459357645)]
    [InlineData(1e9, 0)]
    public void Scatter_follows_Clarkes_Bessel_function(double argument, double tabulated)
    {
        DopplerScatter.Autocorrelation(argument / Math.Tau).Should().BeApproximately(tabulated, argument > 1e6 ? 1e-4 : 1e-9);
        Create("nakagami", 1).Autocorrelation(argument / Math.Tau).Should().BeApproximately(tabulated, 1e-4);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(130, 1)]
    [InlineData(250, 2)]
    public void The_steering_vector_follows_the_path_lengths_to_each_antenna(double bearingDeg, int rows)
    {
        const double SpacingM = 1e-4;
        var station = new Station(new Position(10, -20, 25), bearingDeg, rows);
        var response = new Complex[8];
        double rightOfBearing = double.DegreesToRadians(bearingDeg + 90);

        station.Steer(Place, 1, response);

        for (int antenna = 0; antenna < 8; antenna++)
        {
            (int row, int column) = Math.DivRem(antenna, 8 / rows);
            var element = new Position(
                10 + (column * SpacingM * Math.Sin(rightOfBearing)),
                -20 + (column * SpacingM * Math.Cos(rightOfBearing)),
                25 + (row * SpacingM)
            );
            double nearerM = station.Position.DistanceM(Place) - element.DistanceM(Place);
            (response[antenna] - Complex.FromPolarCoordinates(1, Math.PI * nearerM / SpacingM))
                .Magnitude.Should()
                .BeLessThan(1e-4);
        }
    }

    private static IUserFading Create(string model, double parameter) =>
        model switch
        {
            "frozen" => new FrozenFading(1, Count, parameter, new RandomStream(1)),
            "nakagami" => new NakagamiFading(1, Count, new NakagamiEnvelope(parameter), new RandomStream(2)),
            _ => new RicianFading(OneStation, [Count], parameter, new RandomStream(3)),
        };

    private static Complex[] Sample(IUserFading fading, double wavelengths, int count = Count)
    {
        Complex[] steady = new Complex[count],
            scattered = new Complex[count];
        var power = new double[1];
        fading.Describe(Place, Clear, steady, power);
        fading.Scatter(wavelengths, scattered);
        return [.. steady.Zip(scattered, (a, g) => a + (Math.Sqrt(power[0]) * g))];
    }

    private static Complex Correlation(Complex[] a, Complex[] b) =>
        a.Zip(b, (x, y) => Complex.Conjugate(x) * y).Aggregate(Complex.Add) / a.Length;

    private static double CdfGap(IEnumerable<double> samples, Func<double, double> cdf) =>
        samples.Order().Select((sample, rank) => Math.Abs(cdf(sample) - ((rank + 0.5) / Count))).Max();

    [Fact]
    public void The_quick_Bessel_function_agrees_with_the_library() =>
        Enumerable
            .Range(0, 20_000)
            .Select(step => 1e-5 * step * step / 4)
            .Max(x => Math.Abs(Bessel.J0(x) - MathNet.Numerics.SpecialFunctions.BesselJ(0, x)))
            .Should()
            .BeLessThan(2e-11);

    [Theory]
    [InlineData(0)]
    [InlineData(123.456)]
    [InlineData(1e8)]
    [InlineData(1e9)]
    public void Waves_in_single_precision_agree_with_those_in_double(double wavelengths)
    {
        Complex[] Sample(WavePrecision precision)
        {
            var values = new Complex[7 * 143];
            new DopplerScatter(7, 143, new RandomStream(1), precision).Sample(wavelengths, values);
            return values;
        }

        Sample(WavePrecision.Single)
            .Zip(Sample(WavePrecision.Double), (single, exact) => (single - exact).Magnitude)
            .Max()
            .Should()
            .BeLessThan(3e-4);
    }
}
