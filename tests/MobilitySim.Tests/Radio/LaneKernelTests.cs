using System.Numerics;
using CsCheck;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Kernel;
using MobilitySim.Radio.Vectors;
using MobilitySim.Reference;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Radio;

/// <summary>The kernel's widths, precisions and draws. Without AVX-512, the runtime stands in for the wide vectors.</summary>
public class LaneKernelTests
{
    private static readonly Gen<(RandomProblem Shape, int Draws, int Seed)> Forecasts =
        from stations in Gen.Int[1, 5]
        from antennas in Gen.OneOf(1, 4, 7, 21)
        from ground in Gen.Int[0, 3]
        from uavs in Gen.Int[1, 6]
        from stale in Gen.OneOf(0, 0.5)
        from draws in Gen.OneOf(1, 3, 8, 11, 16)
        from seed in Gen.Int[1, 1_000_000]
        select (new RandomProblem(stations, antennas, ground, uavs) { StaleVariance = stale }, draws, seed);

    [Theory]
    [InlineData("usual doubles", 1e-9)]
    [InlineData("wide doubles", 1e-9)]
    [InlineData("usual floats", 3e-4)]
    [InlineData("wide floats", 3e-4)]
    public void Every_kind_of_vector_matches_MathNet_in_every_draw(string kind, double tolerance) =>
        Forecasts.ForAll(12, example =>
        {
            Uplink[] draws = Draw(example.Shape, example.Draws, example.Seed);
            int[] association = InTurn(example.Shape);
            LaneKernel kernel = kind switch
            {
                "usual doubles" => new NarrowBandKernel<UsualLanes<double>>(draws[0]),
                "wide doubles" => new NarrowBandKernel<WideLanes<double>>(draws[0]),
                "usual floats" => new NarrowBandKernel<UsualLanes<float>>(draws[0]),
                _ => new NarrowBandKernel<WideLanes<float>>(draws[0]),
            };

            kernel.Load(draws);
            double[] sinrs = kernel.Receive(UavPowersMw(draws, association), association);

            sinrs.ShouldMatch(PlainSinrs(draws, association), tolerance);
        });

    [Theory]
    [InlineData(null, 0)]
    [InlineData(null, 0.3)]
    [InlineData("none", 0)]
    [InlineData("fair", 0)]
    public void A_reused_forecast_kernel_matches_MathNet_and_blames_each_UAV_by_the_slope_of_the_log_SINRs(
        string scheduler,
        double modeError
    )
    {
        const double Step = 1e-5;
        var kernel = new ForecastKernel();
        Func<RandomProblem, int, int, Uplink[]> draw = scheduler is null
            ? Draw
            : (shape, count, seed) => DrawOnCarrier(shape, count, seed, scheduler);
        Forecasts.ForAll(12, example =>
        {
            // Another number of draws first, so that the lanes are laid out anew.
            kernel.Load(draw(example.Shape, example.Draws + 5, example.Seed + 100));
            Uplink[] draws = draw(example.Shape with { ModeError = modeError }, example.Draws, example.Seed);
            int[] association = InTurn(example.Shape);
            var random = new Random(example.Seed);
            double[] worths =
            [
                .. Enumerable
                    .Range(0, draws[0].Channel.UserCount * draws.Length)
                    .Select(_ => Math.Max(0, random.NextDouble() - 0.3)),
            ];
            (double[] throughGround, double[] throughUavs) = (new double[association.Length], new double[association.Length]);

            kernel.Load(draws);
            double[] sinrs = kernel.Receive(UavPowersMw(draws, association), association)[..worths.Length].ToArray();
            kernel.Blame(worths, throughGround, throughUavs);

            sinrs.ShouldMatch(PlainSinrs(draws, association), 1e-9);
            int groundLinks = draws[0].GroundCount * draws.Length;
            double[] above = PlainSinrs(draws, association, firstUavFactor: Math.Exp(Step));
            double[] below = PlainSinrs(draws, association, firstUavFactor: Math.Exp(-Step));
            double[] falls = [.. worths.Select((worth, link) => worth * Math.Log(below[link] / above[link]) / (2 * Step))];
            double ownSignal = worths.Skip(groundLinks).Take(draws.Length).Sum();
            throughGround[0].Should().BeApproximately(falls[..groundLinks].Sum(), 1e-6);
            throughUavs[0].Should().BeApproximately(falls[groundLinks..].Sum() + ownSignal, 1e-6);
        });
    }

    [Theory]
    [InlineData(-120, 0)]
    [InlineData(-100, 1)]
    [InlineData(-60, 0)]
    [InlineData(-60, 6)]
    public void Floats_hold_every_rate_at_the_least_estimation_error_that_allows_them(double airTargetDbm, int groundPerStation)
    {
        var shape = new RandomProblem(Stations: 9, Antennas: 32, groundPerStation, Uavs: 20)
        {
            Error = new(0.0052, 0.6),
            AirTargetDbm = airTargetDbm,
            AirMaxDbm = 60,
        };
        Uplink uplink = shape.Draw(1).Uplink;
        int[] association = InTurn(shape);
        double[] RatesIn(Precision precision)
        {
            var kernel = new VectorKernel(precision);
            kernel.Load(uplink);
            kernel.Factor(UavPowersMw([uplink], association), association);
            return Array.ConvertAll(kernel.Received.ToArray(), uplink.Rate.RateBpsHz);
        }

        RatesIn(Precision.Single).Should().NotEqual(RatesIn(Precision.Double));
        RatesIn(Precision.Single).ShouldBeCloseTo(RatesIn(Precision.Double), 3e-4);
        LaneKernel.PrecisionFor(uplink with { Error = new(0.005, 0.6) }, Precision.Single).Should().Be(Precision.Double);
        LaneKernel.PrecisionFor(uplink with { Error = new(0.3, 1) }, Precision.Single).Should().Be(Precision.Double);
    }

    [Fact]
    public void Summing_the_least_powers_beforehand_changes_no_SINR()
    {
        var shape = new RandomProblem(Stations: 5, Antennas: 18, GroundPerStation: 2, Uavs: 11);
        Uplink uplink = shape.Draw(1).Uplink;
        int[] association = InTurn(shape);
        double[] powersMw = UavPowersMw([uplink], association);
        var kernel = new VectorKernel();
        double[] expected = PlainSinrs([uplink], association);

        kernel.Load(uplink);
        kernel.ExpectAtLeast([.. powersMw.Select((powerMw, uav) => uav % 3 == 0 ? powerMw / 10 : powerMw)]);
        kernel.Factor(powersMw, association);
        kernel.Received.ToArray().ShouldMatch(expected, 1e-9);

        kernel.Load(uplink);
        kernel.Factor(powersMw, association);
        kernel.Received.ToArray().ShouldMatch(expected, 1e-9);
    }

    [Fact]
    public void The_waves_have_the_same_bits_in_any_width_and_from_any_element()
    {
        var scatter = new DopplerScatter(stationCount: 9, antennaCount: 5, new RandomStream(1));
        (Complex[] together, Complex[] apart) = (new Complex[45], new Complex[45]);

        scatter.Sample(12.3, together);
        for (int first = 0; first < apart.Length; first += 3)
        {
            scatter.Sample(12.3, apart.AsSpan(first, 3), first);
        }

        apart.Should().Equal(together).And.OnlyHaveUniqueItems();
    }

    private static Uplink[] Draw(RandomProblem shape, int count, int seed) =>
        [.. Enumerable.Range(seed, count).Select(each => shape.Draw(each).Uplink)];

    /// <summary>As in a forecast, the ground users keep their gains.</summary>
    private static Uplink[] DrawOnCarrier(RandomProblem shape, int count, int seed, string scheduler)
    {
        Uplink[] draws = Draw(shape, count, seed);
        foreach (Uplink draw in draws)
        {
            for (int user = 0; user < draw.GroundCount; user++)
            {
                draws[0].Channel.Gains(user).CopyTo(draw.Channel.Gains(user));
            }
        }

        ScenarioSettings settings = Replay.Layers($"Radio:Standard=lte Carrier:Scheduler={scheduler}").Bind();
        return Array.ConvertAll(draws, draw => draw.OnCarrier(settings));
    }

    private static int[] InTurn(RandomProblem shape) => [.. Enumerable.Range(0, shape.Uavs).Select(uav => uav % shape.Stations)];

    /// <summary>This and the next are tables: user by user, and then draw by draw.</summary>
    private static double[] UavPowersMw(Uplink[] draws, int[] association) =>
        [
            .. association.SelectMany(
                (station, uav) => draws.Select(draw => draw.TransmitPowerMw(draw.GroundCount + uav, station))
            ),
        ];

    private static double[] PlainSinrs(Uplink[] draws, int[] association, double firstUavFactor = 1)
    {
        var sinrs = new double[draws[0].Channel.UserCount * draws.Length];
        foreach ((int index, Uplink draw) in draws.Index())
        {
            double[] powersMw = UavPowersMw([draw], association);
            powersMw[0] *= firstUavFactor;
            var reference = new MathNetKernel();
            reference.Load(draw);
            reference.Factor(powersMw);
            double[] onCarrier = draw.Downlink is null ? null : PlainCarrier.Sinrs(draw, association, firstUavFactor);
            for (int user = 0; user < draw.Channel.UserCount; user++)
            {
                sinrs[(user * draws.Length) + index] = onCarrier?[user]
                    ?? reference.Sinr(draw.ServingStation(user, association), user);
            }
        }

        return sinrs;
    }
}
