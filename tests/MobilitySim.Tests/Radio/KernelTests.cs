using System.Numerics;
using CsCheck;
using MathNet.Numerics.Distributions;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Reference;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Radio;

public class KernelTests
{
    private static readonly Gen<(RandomProblem Shape, int Seed)> Cases =
        from stations in Gen.Int[1, 11]
        from antennas in Gen.Int[1, 19]
        from ground in Gen.Int[0, 3]
        from uavs in Gen.Int[1, 7]
        from variance in Gen.OneOf(0, 0.0125, 0.3)
        from correlation in Gen.OneOf(0, 0.6, 1)
        from stale in Gen.OneOf(0, 0.5)
        from seed in Gen.Int.Positive
        select (
            new RandomProblem(stations, antennas, ground, uavs) { Error = new(variance, correlation), StaleVariance = stale },
            seed
        );

    [Fact]
    public void One_reused_kernel_matches_MathNet_on_every_link_of_every_shape()
    {
        var kernel = new VectorKernel();
        Cases.ForAll(150, example =>
        {
            Uplink uplink = example.Shape.Draw(example.Seed).Uplink;
            var reference = new MathNetKernel();
            double[] powersMw = Factor(uplink, kernel, reference);
            var links = (
                from station in Enumerable.Range(0, example.Shape.Stations)
                from user in Enumerable.Range(0, powersMw.Length)
                select (station, user)
            ).ToList();
            double[] expected = [.. links.Select(link => reference.Sinr(link.station, link.user))];

            links.Select(link => kernel.Sinr(link.station, link.user)).ShouldMatch(expected, 1e-8);
            links
                .Select(link =>
                    EffectiveSinr.Of(uplink, powersMw, link.station, link.user, Beam(kernel, uplink, link.station, link.user))
                )
                .ShouldMatch(expected, 1e-8);
        });
    }

    [Fact]
    public void Any_beam_gets_the_SINR_of_the_matrix_formula_and_none_beats_MMSE() => Cases.ForAll(150, example =>
        {
            Uplink uplink = example.Shape.Draw(example.Seed).Uplink;
            var reference = new MathNetKernel();
            double[] powersMw = Factor(uplink, reference);
            Complex[] beam = Gaussian(new Random(example.Seed), example.Shape.Antennas);

            double sinr = EffectiveSinr.Of(uplink, powersMw, 0, 0, beam);

            sinr.Should()
                .BeApproximately(reference.SinrOf(0, 0, beam), 1e-9 * sinr)
                .And.BeLessThan(reference.Sinr(0, 0) * (1 + 1e-9));
        });

    [Theory]
    [InlineData(-110)]
    [InlineData(-80)]
    [InlineData(-25)]
    public void A_lone_user_gets_the_closed_form_even_where_one_minus_s_cancels(double targetDbm)
    {
        Uplink uplink = new RandomProblem(1, 8, 0, 1)
        {
            Error = default,
            AirTargetDbm = targetDbm,
            AirMaxDbm = 90,
        }
            .Draw(1)
            .Uplink;
        var kernel = new VectorKernel();
        Factor(uplink, kernel);

        double expected =
            Decibels.ToLinear(targetDbm + 121.45)
            * uplink.Channel.Estimate(0, 0).ToArray().Sum(entry => entry.Magnitude * entry.Magnitude);

        kernel.Sinr(0, 0).Should().BeApproximately(expected, 1e-9 * expected);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    [InlineData(1)]
    public void Drawn_errors_symbols_and_noise_confirm_the_effective_SINR(double correlation)
    {
        const int Trials = 40_000,
            Antennas = 4;
        Uplink uplink = new RandomProblem(2, Antennas, 1, 2) { Error = new(0.15, correlation), StaleVariance = 0.1 }
            .Draw(3)
            .Uplink;
        var kernel = new VectorKernel();
        double[] powersMw = Factor(uplink, kernel);
        var random = new Random(5);
        foreach (
            (int user, Complex[] beam) in new[]
            {
                (0, Beam(kernel, uplink, 0, 0)),
                (2, Beam(kernel, uplink, 0, 2)),
                (3, Gaussian(random, Antennas)),
            }
        )
        {
            Complex Through(Complex[] vector) => beam.Zip(vector, (z, h) => Complex.Conjugate(z) * h).Aggregate(Complex.Add);
            double Amplitude(int other) => Math.Sqrt(powersMw[other] * uplink.Channel.Gains(other)[0]);
            Complex known = Amplitude(user) * Through(uplink.Channel.Estimate(0, user).ToArray());
            double residualPower = 0;
            for (int trial = 0; trial < Trials; trial++)
            {
                Complex residual = Math.Sqrt(uplink.NoiseMw) * Through(Gaussian(random, Antennas));
                for (int other = 0; other < powersMw.Length; other++)
                {
                    Complex symbol = Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble());
                    residual +=
                        symbol * ((Amplitude(other) * Through(TrueChannel(uplink, other, random))) - (other == user ? known : 0));
                }

                residualPower += ComplexSpans.Power(residual) / Trials;
            }

            // The measured power has a relative standard error of 1 / √Trials = 0.5 %.
            (ComplexSpans.Power(known) / residualPower / EffectiveSinr.Of(uplink, powersMw, 0, user, beam))
                .Should()
                .BeApproximately(1, 0.02);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    [InlineData(1)]
    public void The_error_covariance_is_Toeplitz(double correlation)
    {
        var error = new EstimationError(0.2, correlation);
        var expected = MathNetKernel.ErrorCovariance(error, 6);
        var byLag = new double[6];
        var beam = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(Gaussian(new Random(1), 6));

        error.CovarianceByLag(byLag);

        byLag.ShouldMatch(expected.Column(0).Select(entry => entry.Real), 1e-14);
        error.PowerThrough(beam.ToArray()).Should().BeApproximately(beam.ConjugateDotProduct(expected * beam).Real, 1e-13);
    }

    [Fact]
    public void Gain_stops_rising_inside_a_metre_and_power_stops_at_its_cap()
    {
        var law = new PowerLaw(1e-3, 2);
        var control = PowerControl.FromDbm(-90, 20);

        law.Gain(new(0, 0, 25), new(30, 40, 145)).Should().BeApproximately(1e-3 / (130 * 130), 1e-20);
        law.Gain(new(0, 0, 25), new(0, 0, 25)).Should().Be(1e-3);
        control.TransmitPowerMw(1e-10).Should().BeApproximately(10, 1e-12);
        control.TransmitPowerMw(1e-12).Should().BeApproximately(100, 1e-12);
    }

    /// <summary>h̄ + R^½ e + stale error, with R^½ e drawn as a first-order autoregression along the array.</summary>
    private static Complex[] TrueChannel(Uplink uplink, int user, Random random)
    {
        Complex[] channel = uplink.Channel.Estimate(0, user).ToArray(),
            fresh = Gaussian(random, channel.Length),
            stale = Gaussian(random, channel.Length);
        (double variance, double rho) = uplink.Error;
        for (int antenna = 0; antenna < channel.Length; antenna++)
        {
            fresh[antenna] = antenna == 0 ? fresh[0] : (rho * fresh[antenna - 1]) + (Math.Sqrt(1 - (rho * rho)) * fresh[antenna]);
            channel[antenna] +=
                (Math.Sqrt(variance) * fresh[antenna]) + (Math.Sqrt(uplink.Channel.StaleVariances(user)[0]) * stale[antenna]);
        }

        return channel;
    }

    private static Complex[] Gaussian(Random random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Complex(Normal.Sample(random, 0, Math.Sqrt(0.5)), Normal.Sample(random, 0, Math.Sqrt(0.5)))),
        ];

    private static double[] Factor(Uplink uplink, params IMmseKernel[] kernels)
    {
        double[] powersMw = uplink.TransmitPowersMw([
            .. Enumerable.Range(0, uplink.UavCount).Select(uav => uav % uplink.Channel.StationCount),
        ]);
        foreach (IMmseKernel kernel in kernels)
        {
            kernel.Load(uplink);
            kernel.Factor(powersMw.AsSpan(uplink.GroundCount));
        }

        return powersMw;
    }

    private static Complex[] Beam(VectorKernel kernel, Uplink uplink, int station, int user)
    {
        var beam = new Complex[uplink.Channel.AntennaCount];
        kernel.Beam(station, user, beam);
        return beam;
    }
}
