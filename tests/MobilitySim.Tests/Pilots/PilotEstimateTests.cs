using System.Numerics;
using System.Reactive.Linq;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Pilots;

/// <summary>What the network is told under pilots, against the true channel that only these tests see.</summary>
public class PilotEstimateTests
{
    private const string Pilots = "Csi:Source=pilots";

    [Theory]
    [InlineData("")]
    [InlineData("Csi:Period=23ms Csi:Memory=1 Csi:Correlation=0.9")]
    [InlineData("Csi:Period=7ms Csi:Pilots=3 Radio:RicianKDb=0")]
    [InlineData("Csi:Period=3ms Csi:Pilots=6 Csi:Memory=16 Radio:Propagation=uma Radio:GroundSpeedKmh=30")]
    public void Every_links_measured_error_is_the_one_that_the_tracker_states(string settings)
    {
        // The tick is no multiple of a period, so that the estimates are of every age. One UAV starts late, and one lands early.
        Waypoint[][] flights =
        [
            Replay.Line(-300, 300, y: 50, durationS: 60, z: 40),
            [new(10, 0, -300, 120), new(60, 50, 300, 120)],
            [new(0, 200, 100, 100), new(50, -250, -100, 100)],
        ];
        Dictionary<(int Slot, int Station), (double Measured, double Stated)> sums = [];
        for (int seed = 1; seed <= 3; seed++)
        {
            Replay
                .Scenario($"{Pilots} Simulation:Tick=101.3ms Simulation:Seed={seed} {settings}", flights)
                .Watch(
                    (truth, known) =>
                    {
                        ChannelState estimate = known.Estimate.Channel;
                        foreach ((int user, int station) in Links(estimate))
                        {
                            // A link counts by its stated error, so that one seed's or stretch's large errors do not drown the rest.
                            double measured = SquaredDistance(
                                truth.Channel.Estimate(station, user),
                                estimate.Estimate(station, user)
                            );
                            (int, int) link = (known.Users[user].Slot, station);
                            (double sum, double count) = sums.GetValueOrDefault(link);
                            sums[link] = (sum + (measured / estimate.ModeErrorPower(station, user)), count + 1);
                        }

                        return 0;
                    }
                );
        }

        sums.Should().HaveCount(15 * 3);
        sums.Values.Max(link => Math.Abs((link.Measured / link.Stated) - 1)).Should().BeLessThan(0.05);
    }

    [Fact]
    public void The_true_scatter_has_the_Toeplitz_correlation_between_antennas()
    {
        List<Complex[]> channels = Replay
            .Scenario($"{Pilots} Csi:Correlation=0.8 Radio:GroundSpeedKmh=30")
            .Watch(
                (truth, _) => Enumerable.Range(0, 12).Select(user => truth.Channel.EstimateByAntenna(0, user).ToArray()).ToArray()
            )
            .SelectMany(users => users)
            .ToList();

        Enumerable
            .Range(0, 8)
            .Select(lag => channels.Average(channel => (channel[0] * Complex.Conjugate(channel[lag])).Real))
            .ShouldBeCloseTo(Enumerable.Range(0, 8).Select(lag => Math.Pow(0.8, lag)), 0.04);
    }

    [Fact]
    public void A_UAV_is_known_by_its_steady_part_until_its_first_sounding()
    {
        double scatteredPower = 1 / (1 + Decibels.ToLinear(15));
        Scenario scenario = Replay.Scenario(
            $"{Pilots} Csi:Period=250ms",
            Replay.Hover(90, 0, toS: 1),
            Replay.Hover(0, 0, fromS: 0.3, toS: 1)
        );

        List<(double Error, Complex[] Estimate)> ticks = scenario.Watch(
            (_, known) =>
            {
                ChannelState channel = known.Estimate.Channel;
                return (
                    channel.MeanError(0, channel.UserCount - 1),
                    channel.EstimateByAntenna(0, channel.UserCount - 1).ToArray()
                );
            }
        );

        var steady = new Complex[8];
        scenario.Network.Stations[0].Steer(new Position(0, 0, 100), Math.Sqrt(1 - scatteredPower), steady);
        ticks[3..5].Select(tick => tick.Error).ShouldMatch([scatteredPower, scatteredPower], 1e-9);
        SquaredDistance(ticks[4].Estimate, steady).Should().BeLessThan(1e-20);
        ticks[5].Error.Should().BeLessThan(scatteredPower / 2);
    }

    [Fact]
    public void Each_user_takes_the_quietest_pilot_at_its_station_and_a_landed_UAV_frees_its_own()
    {
        const string Network =
            "Network:Stations:0:X=0 Network:Stations:0:Y=0 Network:Stations:1:X=2000 Network:Stations:1:Y=0 "
            + "Network:GroundUsers:0:X=50 Network:GroundUsers:0:Y=0 Network:GroundUsers:1:X=0 Network:GroundUsers:1:Y=80 "
            + "Network:GroundUsers:2:X=2050 Network:GroundUsers:2:Y=0";
        Waypoint[][] flights =
        [
            Replay.Hover(0, 0, toS: 0.1),
            Replay.Hover(2000, 0, toS: 0.4),
            Replay.Hover(0, 9, fromS: 0.3, toS: 0.4),
        ];
        string[] PilotsOf(string count) =>
            [
                .. Replay
                    .Scenario($"{Pilots} {Network} {count}", flights)
                    .Watch(
                        (_, known) =>
                            string.Join(
                                '|',
                                known.Pilots.UsersByPilot.Select(users =>
                                    string.Concat(users.Select(user => known.Users[user].Slot))
                                )
                            )
                    )
                    .Distinct(),
            ];

        PilotsOf("").Should().Equal("0|1|2|3|4", "0|1|2||4", "0|1|2|5|4");

        // User 1 is further from station 0 than user 0, and so sends more, which the other station hears.
        PilotsOf("Csi:Pilots=3").Should().Equal("04|1|23", "04|1|2", "04|1|25");
    }

    [Fact]
    public void Estimates_are_the_same_at_any_tick_on_any_number_of_threads_whatever_was_asked_before()
    {
        const string Large =
            $"{Pilots} Network:HexSites=7 Network:Sectors=3 Network:Antennas=32 Csi:Pilots=20 Simulation:Duration=0.4";
        Complex[] EstimatesAt(string tick, int threadCount)
        {
            TimeSpan instant = TimeSpan.FromMilliseconds(317.3);
            var options = new RunOptions { Cores = new Cores(threadCount, CancellationToken.None) };
            Scenario scenario = Replay.Scenario($"{Large} Simulation:Tick={tick}");
            return Replay
                .Collect(scheduler =>
                    scenario
                        .Worlds(scheduler, options)
                        .Do(frame => frame.World.Scored.At(frame.Tick.Time))
                        .Where(frame => frame.Tick.Time <= instant && instant < frame.Tick.Time + scenario.Tick)
                        .Select(frame => frame.World.Scored.At(instant).Channel)
                        .Select(channel => channel.EstimatesOfFirst(channel.UserCount).ToArray())
                )
                .Single();
        }

        EstimatesAt("100ms", threadCount: 1).SequenceEqual(EstimatesAt("35ms", threadCount: 3)).Should().BeTrue();
    }

    [Theory]
    [InlineData("Csi:Period=20ms")]
    [InlineData("Csi:Period=10ms Csi:Pilots=4")]
    public void Forecasts_have_the_errors_and_the_likeness_of_the_estimates_that_come(string settings)
    {
        Scenario scenario = Replay.Scenario(
            $"{Pilots} Simulation:Tick=25.3ms {settings}",
            Replay.Line(-90, 90, y: 50, durationS: 15)
        );
        Forecaster forecaster = scenario.ControlSetup().NewForecaster();
        var horizon = new Horizon(TimeSpan.Zero, TimeSpan.FromSeconds(15));
        double[] FiguresOf(ChannelState channel, int[] firstPilot) =>
            [
                Enumerable.Range(0, 12).Average(user => channel.MeanError(scenario.Network.GroundStations[user], user)),
                channel.MeanError(0, 12),
                ComplexSpans.SquaredNorm(channel.Estimates(0)),
                ComplexSpans
                    .InnerProduct(channel.Estimates(firstPilot[0]), channel.Estimates(firstPilot.Last(user => user < 12)))
                    .Real,
            ];

        List<double[]> drawn = [];
        List<double[]> real = scenario.Watch(
            (_, known) =>
            {
                if (known.Time == TimeSpan.Zero)
                {
                    Uplink[] draws = forecaster.Forecast(known, scenario.ControlSetup().NewRoutes(), horizon, drawCount: 750);
                    drawn.AddRange(draws.Select(draw => FiguresOf(draw.Channel, known.Pilots.UsersByPilot[0])));
                }

                return FiguresOf(known.Estimate.Channel, known.Pilots.UsersByPilot[0]);
            }
        );

        Enumerable
            .Range(0, 4)
            .Select(figure => drawn.Average(draw => draw[figure]) / real.Average(tick => tick[figure]))
            .ShouldBeCloseTo([1, 1, 1, 1], 0.07);
    }

    private static IEnumerable<(int User, int Station)> Links(ChannelState channel) =>
        from user in Enumerable.Range(0, channel.UserCount)
        from station in Enumerable.Range(0, channel.StationCount)
        select (user, station);

    private static double SquaredDistance(ReadOnlySpan<Complex> first, ReadOnlySpan<Complex> second)
    {
        Complex[] difference = first.ToArray();
        ComplexSpans.AddScaled(difference, -1, second);
        return ComplexSpans.SquaredNorm(difference);
    }
}
