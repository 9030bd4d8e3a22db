using System.Numerics;
using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MobilitySim.Radio;
using MobilitySim.Radio.Access;
using MobilitySim.Radio.Kernel;
using MobilitySim.Radio.Pilots;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Pilots;

/// <summary>The book is Björnson, Hoydis and Sanguinetti, Massive MIMO Networks (2017), and the figures are from its code.</summary>
public class WienerTrackerTests
{
    private const int BookAntennas = 8;
    private const int BookPilots = 2;

    // By station and user. Users 0 and 1 belong to station 0, and so on, and user j has pilot j mod 2.
    private static readonly double[][] BookReceivedDb =
    [
        [12, 6, -3, 1, -8, -2],
        [0, -6, 10, 8, 2, -10],
        [-5, -1, -12, -4, 14, 3],
    ];

    [Theory]
    [InlineData(0, new[] { 0.06818, 0.37512, 0.23576, 0.11887, 0.03382, 0.45894 })]
    [InlineData(0.6, new[] { 0.06742, 0.37172, 0.23472, 0.11504, 0.03348, 0.45069 })]
    [InlineData(0.9, new[] { 0.06369, 0.35938, 0.22994, 0.10049, 0.03165, 0.42677 })]
    public void The_errors_are_the_books(double correlation, double[] errors)
    {
        ChannelState channel = BookChannel(correlation, new Random(1));

        Enumerable.Range(0, 6).Select(user => channel.MeanError(user / 2, user)).ShouldBeCloseTo(errors, 1e-5);
    }

    [Theory]
    [InlineData(0, new[] { 4.166, 1.621, 2.781, 2.707, 5.358, 1.193 })]
    [InlineData(0.6, new[] { 3.909, 1.472, 2.605, 2.456, 5.072, 1.037 })]
    [InlineData(0.9, new[] { 3.165, 1.028, 2.054, 1.786, 4.280, 0.666 })]
    public void The_rates_are_the_books(double correlation, double[] ratesBpsHz)
    {
        const int Draws = 8000;
        var random = new Random(1);
        var kernel = new VectorKernel();
        var means = new double[6];
        for (int draw = 0; draw < Draws; draw++)
        {
            kernel.Load(
                new Uplink(BookChannel(correlation, random), default, NoiseMw: 1, [], default, default, new SharedBand())
            );
            kernel.Factor([1, 1, 1, 1, 1, 1]);
            for (int user = 0; user < means.Length; user++)
            {
                means[user] += Math.Log2(1 + kernel.Sinr(user / 2, user)) / Draws;
            }
        }

        means.Zip(ratesBpsHz, (mean, book) => Math.Abs((mean / book) - 1)).Max().Should().BeLessThan(0.02);
    }

    [Fact]
    public void It_is_the_LMMSE_estimate_that_whole_matrices_give_by_antenna()
    {
        var cases =
            from antennas in Gen.OneOf(1, 3, 8)
            from correlation in Gen.OneOf(0, 0.6, 0.95, 1)
            from memory in Gen.OneOf(1, 2, 5, 16)
            from senders in Gen.Int[1, 3]
            from seed in Gen.Int[1, 1_000_000]
            select (antennas, correlation, memory, senders, seed);

        cases.ForAll(25, example =>
        {
            const double ScatteredPower = 0.3;
            (int antennas, double correlation, int memory, int senderCount, int seed) = example;
            var random = new Random(seed);
            double[] Some(double most) => [.. Enumerable.Range(0, memory).Select(_ => most * random.NextDouble())];
            (double[] Amplitudes, double[] Moved)[] users =
            [
                .. Enumerable.Range(0, senderCount).Select(_ => (Some(20), Some(0.7))),
            ];
            Complex[][] soundings = [.. Enumerable.Range(0, memory).Select(_ => Noise(random, antennas))];
            var modes = AntennaModes.Of(antennas, correlation);
            var tracker = new WienerTracker(memory, antennas);
            PilotSender[] senders = Array.ConvertAll(users, user => Sender(user.Amplitudes, user.Moved));
            (var errors, var estimate) = (new double[antennas], new Complex[antennas]);

            tracker.Factor(senders, memory, station: 0, modes);
            tracker.Solve(senders[0], ScatteredPower, errors);
            tracker.WeighRawSoundings();
            foreach ((int sounding, Complex[] byAntenna) in soundings.Index())
            {
                Complex[] byMode = [.. byAntenna];
                modes.ToModes(byMode);
                tracker.Add(sounding, byMode, estimate);
            }

            MatrixBuilder<Complex> build = Matrix<Complex>.Build;
            Matrix<Complex> toeplitz = build.Dense(antennas, antennas, (m, n) => Math.Pow(correlation, Math.Abs(m - n)));
            Matrix<Complex> inTime = build.Dense(memory, memory, (m, n) =>
                users.Sum(user => user.Amplitudes[m] * user.Amplitudes[n] * J0(user.Moved[m] - user.Moved[n]))
            );
            Matrix<Complex> cross = build
                .Dense(1, memory, (_, m) => Math.Sqrt(ScatteredPower) * users[0].Amplitudes[m] * J0(users[0].Moved[m]))
                .KroneckerProduct(toeplitz);
            Matrix<Complex> weights =
                cross * (inTime.KroneckerProduct(toeplitz) + build.DenseIdentity(memory * antennas)).Inverse();
            Matrix<Complex> plainError = (ScatteredPower * toeplitz) - weights.ConjugateTransposeAndMultiply(cross);
            Complex[] plain = (weights * build.DenseOfColumnArrays([.. soundings.SelectMany(y => y)])).ToColumnMajorArray();

            modes.ToAntennas(estimate).Zip(plain, (own, other) => (own - other).Magnitude).Max().Should().BeLessThan(1e-7);
            errors.Order().ShouldBeCloseTo(plainError.Evd().EigenValues.Select(value => value.Real).Order(), 1e-7);
        });
    }

    private static double J0(double wavelengths) => SpecialFunctions.BesselJ(0, Math.Tau * Math.Abs(wavelengths));

    private static Complex[] Noise(Random random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)) / Math.Sqrt(2)),
        ];

    private static PilotSender Sender(double[] amplitudes, double[] wavelengthsSince)
    {
        var sender = new PilotSender(amplitudes.Length, stationCount: 1);
        sender.Path.Set(wavelengthsSince);
        foreach ((int sounding, double amplitude) in amplitudes.Index())
        {
            sender.Amplitudes(sounding)[0] = amplitude;
        }

        return sender;
    }

    /// <summary>One sounding of new Rayleigh channels, with no ageing. Each gain is the link's w.</summary>
    private static ChannelState BookChannel(double correlation, Random random)
    {
        var modes = AntennaModes.Of(BookAntennas, correlation);
        var channel = new ChannelState([BookAntennas, BookAntennas, BookAntennas], maxUserCount: 6, [modes, modes, modes]);
        var tracker = new WienerTracker(memory: 1, BookAntennas);
        for (int station = 0; station < 3; station++)
        {
            for (int pilot = 0; pilot < BookPilots; pilot++)
            {
                int[] users = [pilot, pilot + 2, pilot + 4];
                Complex[] received = Noise(random, BookAntennas);
                List<PilotSender> senders = [];
                foreach (int user in users)
                {
                    channel.Gains(user)[station] = Decibels.ToLinear(BookReceivedDb[station][user]);
                    double amplitude = Math.Sqrt(BookPilots * channel.Gain(station, user));
                    senders.Add(Sender([amplitude], [0]));
                    Complex[] scatter = [.. Noise(random, BookAntennas).Zip(modes.Amplitudes, (unit, size) => unit * size)];
                    ComplexSpans.AddScaled(received, amplitude, scatter);
                }

                tracker.Factor([.. senders], soundingCount: 1, station: 0, modes);
                foreach ((int user, PilotSender sender) in users.Zip(senders))
                {
                    tracker.Solve(sender, scatteredPower: 1, channel.ModeErrors(station, user));
                    tracker.WeighRawSoundings();
                    tracker.Add(0, received, channel.Estimate(station, user));
                }
            }
        }

        return channel;
    }
}
