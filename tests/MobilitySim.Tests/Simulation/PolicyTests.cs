using System.Reactive.Linq;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio;
using MobilitySim.Reference;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Simulation;

public class PolicyTests
{
    // From under station 1 to under station 2, at 10 m/s.
    private static readonly Waypoint[] Across = Replay.Line(-200, 200, y: -100, durationS: 40);

    [Theory]
    [InlineData("Trigger:DistanceM=125", new[] { 0, 12.5, 25, 37.5 })]
    [InlineData("Trigger:DistanceM=1 Trigger:ShortestGap=15", new[] { 0, 15.0, 30 })]
    [InlineData("Trigger:DistanceM=900 Trigger:LongestGap=18", new[] { 0, 18.0, 36 })]
    public void The_distance_trigger_keeps_within_its_gaps(string settings, double[] expectedS) =>
        Replay.Run($"Trigger:Kind=distance {settings}", Across).UpdateTimesS().Should().Equal(expectedS);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_rate_trigger_fires_exactly_after_a_tick_that_fell_short(bool onGround)
    {
        List<TickResult> results = Replay.RunOnTicks(
            $"Trigger:Kind=rate Trigger:RateFall=0.4 Trigger:LongestGap=4 Trigger:OnGroundViolation={onGround}"
        );

        Update last = results[0].Made[0];
        foreach ((TickResult before, TickResult now) in results.Zip(results.Skip(1)))
        {
            double gapS = (now.Tick.Time - last.Time).TotalSeconds;
            UpdateCause? expected =
                gapS < 0.5 ? null
                : before.MinUavRateBpsHz < 0.6 * last.Solution.MinUavRateBpsHz ? UpdateCause.Rate
                : onGround && !before.Ground.TargetMet ? UpdateCause.Ground
                : gapS >= 4 ? UpdateCause.LongestGap
                : null;
            (now.Made.SingleOrDefault()?.Cause).Should().Be(expected);
            last = now.Made.SingleOrDefault() ?? last;
        }

        results
            .Select(result => result.Made.SingleOrDefault()?.Cause)
            .Should()
            .Contain([UpdateCause.Rate, onGround ? UpdateCause.Ground : UpdateCause.LongestGap]);
    }

    [Theory]
    [InlineData(3, 0.256, 0.3)]
    [InlineData(6, 2, 2)]
    [InlineData(0, 0, 0)]
    public void A3_hands_over_when_the_offset_has_held_for_the_time_to_trigger(
        double offsetDb,
        double timeToTriggerS,
        double waitS
    )
    {
        double MarginDb(double timeS) =>
            Decibels.FromLinear(
                RandomProblem.AirLaw.Gain(new(173.205081, -100, 25), new(-199.5 + (10 * timeS), -100, 100))
                    / RandomProblem.AirLaw.Gain(new(-173.205081, -100, 25), new(-199.5 + (10 * timeS), -100, 100))
            );
        double crossingS = Enumerable.Range(0, 400).Select(tick => tick / 10.0).First(timeS => MarginDb(timeS) > offsetDb);

        List<TickResult> results = Replay.Run(
            $"Optimizer:Solver=a3 Radio:RicianKDb=100 Handover:A3Filter=0 Handover:A3OffsetDb={offsetDb} Handover:A3TimeToTrigger={timeToTriggerS}",
            Replay.Line(-199.5, 200.5, -100, 40)
        );

        results
            .Should()
            .ContainSingle(result => result.Handovers > 0)
            .Which.Tick.Time.TotalSeconds.Should()
            .BeApproximately(crossingS + waitS, 1e-9);
        results.UpdateTimesS().Should().HaveCount(2);
    }

    [Fact]
    public void The_A3_filter_calms_fading_and_full_stations_take_no_one()
    {
        const string Jumpy =
            "Optimizer:Solver=a3 Radio:Fading=nakagami Handover:A3OffsetDb=0 Handover:A3TimeToTrigger=0 Network:Antennas=6";
        List<TickResult> raw = Replay.Run($"{Jumpy} Handover:A3Filter=0");

        Replay
            .Run($"{Jumpy} Handover:A3Filter=2")
            .Sum(result => result.Handovers)
            .Should()
            .BeLessThan(raw.Sum(result => result.Handovers) / 3);
        raw.Should().OnlyContain(result => result.Uavs.CountBy(uav => uav.Station, null).All(load => load.Value <= 2));
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("nearest")]
    [InlineData("a3")]
    [InlineData("predictive")]
    public void A_handover_costs_its_interruption_under_every_solver(string solver)
    {
        List<TickResult> results = Replay.RunOnTicks($"Optimizer:Solver={solver} Handover:Interruption=150ms", Across);

        results.Sum(result => result.Handovers).Should().BePositive();
        foreach ((TickResult before, TickResult now) in results.Zip(results.Skip(1)))
        {
            now.Uavs[0]
                .RateBpsHz.Should()
                .BeApproximately(
                    Math.Log2(1 + now.Uavs[0].Sinr)
                        * (
                            now.Handovers > 0 ? 0
                            : before.Handovers > 0 ? 0.5
                            : 1
                        ),
                    1e-12
                );
        }
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(3.5, 0)]
    public void A_quick_return_is_a_ping_pong(double windowS, int pingPongs) =>
        Replay
            .Run(
                $"Optimizer:Solver=nearest Optimizer:Period=tick Handover:PingPongWindow={windowS}",
                [
                    [new(0, -20.5, -100, 100), new(4, 19.5, -100, 100), new(8, -20.5, -100, 100)],
                ]
            )
            .Select(result => result.Uavs[0].Handovers)
            .Where(handovers => handovers.Count > 0)
            .Should()
            .Equal(new Handovers(1, 0), new Handovers(1, pingPongs));

    [Theory]
    [InlineData("exact")]
    [InlineData("predictive")]
    public void A_least_gain_holds_back_handovers(string solver)
    {
        int Handovers(double gain) =>
            Replay
                .Run($"Optimizer:Solver={solver} Radio:GroundSinrTarget=0 Handover:LeastGain={gain}")
                .Sum(result => result.Handovers);

        Handovers(0.3).Should().BeInRange(1, Handovers(0) - 1);
        Handovers(99).Should().Be(0);
    }

    [Theory]
    [InlineData("Csi:Period=tick", 20)]
    [InlineData("Csi:Period=1.5", 15)]
    public void Predictive_never_sees_the_channel_after_its_last_sounding(string csi, int lastSoundingTick)
    {
        Scenario scenario = Replay.Scenario($"Optimizer:Solver=predictive Radio:Fading=nakagami Simulation:Duration=5 {csi}");
        List<Solution> Decisions(int lastTrueTick) =>
            Replay.Collect(scheduler =>
                scenario
                    .Worlds(scheduler, RunOptions.Default)
                    .Do(frame => ScrambleIf(frame.Tick.Index > lastTrueTick, frame))
                    .Control(scenario, RunOptions.Default)
                    .SelectMany(result => result.Made)
                    .Select(update => update.Solution)
            );

        var (real, otherFuture) = (Decisions(int.MaxValue), Decisions(lastSoundingTick));

        otherFuture[1].Should().BeEquivalentTo(real[1], options => options.WithStrictOrdering());
        Decisions(lastSoundingTick - 1)[1]
            .UavSinr.Should()
            .NotEqual(real[1].UavSinr, "the test must be able to tell a changed sounding");
    }

    [Theory]
    [InlineData(true, 200)]
    [InlineData(false, 390)]
    public void The_forecast_follows_the_plan_or_else_the_present_velocity(bool knowsPlan, double lastX)
    {
        Scenario scenario = Replay.Scenario(
            $"Predictive:KnowsPlan={knowsPlan} Predictive:Draws=10 Simulation:Duration=1.1",
            [
                [new(0, 0, 0, 100), new(20, 200, 0, 100), new(99, 200, 0, 100)],
            ]
        );

        double gain = scenario.Watch((_, known) => LastDrawnGain(scenario, known, heldS: 40))[^1];

        gain.Should().BeApproximately(RandomProblem.AirLaw.Gain(new(0, 200, 25), new(lastX, 0, 100)), 1e-9 * gain);
    }

    [Fact]
    public void The_forecast_knows_the_shadowing_here_but_not_further_on()
    {
        var errorsDb = Enumerable
            .Range(0, 150)
            .Select(seed =>
            {
                Scenario scenario = Replay.Scenario(
                    $"Radio:Propagation=uma Simulation:Duration=0.1 Predictive:Draws=4 Simulation:Seed={seed}",
                    Replay.Line(-400, 400, 0, 40, z: 120)
                );
                double ErrorDb(Knowledge known, double heldS, double lastDrawS)
                {
                    var truth = new double[3];
                    scenario.Network.Air.Gains(scenario.Plan.At(TimeSpan.FromSeconds(lastDrawS))[0].Position, truth);
                    return Decibels.FromLinear(LastDrawnGain(scenario, known, heldS) / truth[0]);
                }

                return scenario.Watch((_, known) => (Here: ErrorDb(known, 0, 0), Far: ErrorDb(known, 40, 35))).Single();
            })
            .ToList();

        // Two independent draws of shadowing with σ = 4.64 e^(−0.0066 · 120) dB.
        errorsDb.Should().OnlyContain(error => Math.Abs(error.Here) < 1e-9);
        Math.Sqrt(errorsDb.Average(error => error.Far * error.Far)).Should().BeApproximately(Math.Sqrt(2) * 2.1, 0.5);
    }

    [Fact]
    public void Predictive_does_not_plan_for_a_UAV_that_is_about_to_finish()
    {
        List<TickResult> results = Replay.Run(
            "Optimizer:Solver=predictive Optimizer:Period=never Radio:Fading=frozen",
            Replay.Hover(0, 150),
            Replay.Hover(100, 0),
            Replay.Hover(9000, 0, toS: 0.1)
        );

        results[0].Made[0].Solution.MinUavRateBpsHz.Should().BeApproximately(results[50].MinUavRateBpsHz.Value, 1e-9);
    }

    [Fact]
    public void The_rate_trigger_fires_for_a_UAV_that_no_decision_covers() =>
        Replay
            .Run(
                "Trigger:Kind=rate Trigger:RateFall=1 Trigger:OnGroundViolation=false",
                Replay.Hover(0, 0, toS: 1),
                Replay.Hover(9, 9, fromS: 5)
            )
            .UpdateTimesS()
            .Should()
            .SatisfyRespectively(first => first.Should().Be(0), second => second.Should().BeInRange(5, 5.1));

    [Fact]
    public void A_late_decision_does_not_replace_fresher_beams()
    {
        double[] Rates(string period) =>
            [
                .. Replay
                    .Run(
                        $"Optimizer:Solver=nearest Beams:Period=0.5 Optimizer:Latency=2 Optimizer:Period={period}",
                        Replay.Line(-50, 50, 180, 10)
                    )
                    .Select(result => result.MinUavRateBpsHz.Value),
            ];

        Rates("tick").Should().Equal(Rates("never"));
    }

    [Fact]
    public void Predictive_promises_the_mean_that_a_plain_average_over_its_draws_gives()
    {
        Problem[] draws = [.. Enumerable.Range(0, 6).Select(new RandomProblem { GroundSinrTarget = 0 }.Draw)];
        double MeanLeastRate(int[] association) =>
            draws.Average(draw => Math.Log2(1 + BruteForce.Sinrs(draw.Uplink, association).Uavs.Min()));

        Solution solution = Solvers
            .Create(SolverKind.Predictive)
            .Solve(draws[0] with { Forecast = [.. draws.Select(draw => draw.Uplink)] });

        solution
            .MinUavRateBpsHz.Should()
            .BeApproximately(MeanLeastRate(solution.Association), 1e-9)
            .And.BeApproximately(BruteForce.FittingAssociations(draws[0].Uplink).Max(MeanLeastRate), 1e-9);
    }

    private static double LastDrawnGain(Scenario scenario, Knowledge known, double heldS)
    {
        var horizon = new Horizon(TimeSpan.Zero, TimeSpan.FromSeconds(heldS));
        return scenario
            .ControlSetup()
            .NewForecaster()
            .Forecast(known, scenario.ControlSetup().NewRoutes(), horizon, scenario.Settings.Predictive.Draws)[^1]
            .Channel.Gains(12)[0];
    }

    private static void ScrambleIf(bool isOtherFuture, WorldFrame frame)
    {
        ChannelState channel = frame.World.Channels.At(frame.Tick.Time).Channel;
        for (int user = 0; isOtherFuture && user < channel.UserCount; user++)
        {
            channel.Estimates(user).Reverse();
        }
    }
}
