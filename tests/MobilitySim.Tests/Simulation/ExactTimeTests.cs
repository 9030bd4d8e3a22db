using System.Numerics;
using System.Reactive.Linq;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

/// <summary>The tick is the interval of the log, and nothing more.</summary>
public class ExactTimeTests
{
    // The references are of seeds 1 to 8 under format 1's rule at a 1 ms tick, which is fine enough to be the truth.
    [Theory]
    [InlineData("Optimizer:Period=0.1", 1.767, 8.6)]
    [InlineData("", 1.684, 9.1)]
    [InlineData("Beams:Period=100ms", 0.589, 90.3)]
    [InlineData("Beams:Period=20ms", 1.202, 52.0)]
    [InlineData("Beams:Period=5ms", 1.570, 14.5)]
    [InlineData("Optimizer:Period=0.5 Simulation:Timing=typical", 1.560, 8.9)]
    [InlineData("Optimizer:Solver=a3", 1.595, 4.5)]
    public void The_usual_tick_gives_the_figures_of_a_very_fine_one(string settings, double rate, double missedPercent)
    {
        RunSummary[] runs = Seeds(8, settings);

        runs.Average(run => run.MeanMinUavRate).Should().BeApproximately(rate, 0.025 * rate);
        runs.Average(run => 100 * run.GroundViolationFraction).Should().BeApproximately(missedPercent, 2.5);
    }

    [Theory]
    [InlineData("Optimizer:Period=0.1")]
    [InlineData("Beams:Period=20ms Simulation:Timing=typical")]
    [InlineData("Radio:Propagation=uma Optimizer:Period=0.2")]
    [InlineData("Optimizer:Solver=predictive Simulation:Timing=typical")]
    [InlineData("Trigger:Kind=rate Beams:Period=10ms")]
    [InlineData("Trigger:Kind=distance Trigger:DistanceM=7")]
    [InlineData("Optimizer:Solver=a3 Radio:Propagation=uma Simulation:Timing=typical")]
    [InlineData("Csi:Period=30ms Beams:Period=7ms Optimizer:Latency=12ms")]
    [InlineData("Csi:Period=0.5")]
    [InlineData("Csi:Source=pilots Csi:Period=7ms Csi:Pilots=9 Power:Control=optimize Optimizer:Period=5")]
    [InlineData("Power:Control=optimize Optimizer:Solver=predictive Simulation:Timing=typical Optimizer:Period=5")]
    [InlineData("Power:Control=optimize Optimizer:Solver=nearest Power:Period=5ms Power:Latency=2ms")]
    public void Another_tick_makes_the_same_decisions_and_gives_the_same_figures(string settings)
    {
        RunSummary[] usual = Seeds(4, $"{settings} Simulation:Duration=30");
        RunSummary[] fine = Seeds(4, $"{settings} Simulation:Duration=30 Simulation:Tick=30ms");

        fine.Select(run => (run.Updates, run.Handovers, run.InfeasibleUpdates))
            .Should()
            .Equal(usual.Select(run => (run.Updates, run.Handovers, run.InfeasibleUpdates)));
        double rate = usual.Average(run => run.MeanMinUavRate.Value);
        fine.Average(run => run.MeanMinUavRate).Should().BeApproximately(rate, 0.025 * Math.Max(1, rate));
        fine.Average(run => run.GroundViolationFraction)
            .Should()
            .BeApproximately(usual.Average(run => run.GroundViolationFraction), 0.025);
    }

    [Theory]
    [InlineData("100ms")]
    [InlineData("1s")]
    public void Updates_and_their_effects_fall_at_their_exact_times_and_rows_at_the_ticks(string tick)
    {
        List<TickResult> results = Replay.Run(
            $"Simulation:Tick={tick} Simulation:Duration=1 Optimizer:Period=0.25 Optimizer:Latency=33ms"
        );

        results.UpdateTimesS().Should().Equal(0, 0.25, 0.5, 0.75);
        results
            .SelectMany(result => result.TookEffect())
            .Select(arrival => arrival.Time.TotalMilliseconds)
            .Should()
            .Equal(33, 283, 533, 783);
        results
            .Select(result => result.Uavs[0].Position.X)
            .ShouldMatch(results.Select(result => -300 + (10 * result.Tick.Time.TotalSeconds)), 1e-12);
    }

    [Theory]
    [InlineData(20, 20)]
    [InlineData(7, 30)]
    [InlineData(250, 10)]
    public void A_row_has_the_beams_of_the_last_refresh_on_the_channel_of_its_own_instant(int beamMs, int soundingMs)
    {
        const string World = "Radio:Fading=nakagami Simulation:Duration=1 Optimizer:Solver=nearest Optimizer:Period=never";
        Scenario scenario = Replay.Scenario($"{World} Beams:Period={beamMs}ms Csi:Period={soundingMs}ms");
        List<Uplink> estimateByMs = Replay
            .Scenario($"{World} Csi:Period={soundingMs}ms Simulation:Tick=1ms")
            .Watch((_, known) => known.Copy().Estimate);

        var rows = Replay.Collect(scheduler =>
            scenario
                .Worlds(scheduler, RunOptions.Default)
                .Publish(frames =>
                    frames
                        .Control(scenario, RunOptions.Default)
                        .Zip(frames, (result, frame) =>
                            (
                                Result: result,
                                Truth: scenario.Band.Over(frame.World.Channels.At(result.Uavs[0].DecisionAge).Channel.Copy())
                            )
                        )
                )
        );

        foreach ((TickResult result, Uplink truth) in rows)
        {
            // The only decision was made at time zero, so its age is the scored instant.
            TimeSpan scoredAt = result.Uavs[0].DecisionAge;
            int[] association = [.. result.Uavs.Select(uav => uav.Station)];
            Complex[][] beams = new BeamDesigner(BeamDesign.Mmse).Design(
                estimateByMs[(int)scoredAt.TotalMilliseconds / beamMs * beamMs],
                association
            );

            scoredAt.Should().BeGreaterThanOrEqualTo(result.Tick.Time).And.BeLessThan(result.Tick.Time + scenario.Tick);
            result
                .Uavs.Select(uav => uav.Sinr)
                .ShouldMatch(Promises.UnderBeams(new Problem(truth, 1), association, beams).UavSinr, 1e-9);
        }
    }

    [Fact]
    public void An_interruption_shorter_than_the_tick_silences_its_share_of_the_rows()
    {
        const string Restless = "Radio:Fading=nakagami Optimizer:Period=0.1 Radio:GroundSinrTarget=0 Handover:Interruption=30ms";
        UavResult[] rows = [.. Replay.Run(Restless).SelectMany(result => result.Uavs)];

        rows.Should().OnlyContain(row => row.RateBpsHz == 0 || row.RateBpsHz == Math.Log2(1 + row.Sinr));
        ((double)rows.Count(row => row.RateBpsHz == 0) / rows.Sum(row => row.Handovers.Count))
            .Should()
            .BeApproximately(0.3, 0.03);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Beams:Period=30ms Beams:Design=pzf")]
    public void The_floor_is_what_the_ground_users_miss_with_no_UAV_in_the_air(string beams)
    {
        string settings = $"{beams} Network:Antennas=6 Simulation:Duration=20";

        RunSummary flown = Replay.Summary(settings);
        RunSummary empty = Replay.Summary(settings, Replay.Hover(0, 0, toS: 0.01));

        flown.GroundFloorFraction.Should().BePositive().And.Be(empty.GroundFloorFraction);
        flown
            .GroundFloorFraction.Should()
            .BeApproximately(empty.GroundUserMissFraction, 1.0 / 200, "that UAV flies for one tick");
        flown.GroundHarm.Should().BeGreaterThan(0.02);
    }

    [Fact]
    public void Ideal_beams_score_as_beams_that_are_worked_out()
    {
        // With no error to allow for, the non-robust beam is the MMSE beam.
        double[] Sinrs(string design) =>
            [
                .. Replay
                    .Run($"Csi:ErrorVariance=0 Simulation:Duration=5 Beams:Design={design}")
                    .SelectMany(result => result.Uavs.Select(uav => uav.Sinr).Append(result.Ground.MinSinr.Value)),
            ];

        Sinrs("mmse").ShouldMatch(Sinrs("nonrobust"), 1e-9);
    }

    private static RunSummary[] Seeds(int count, string settings) =>
        [.. Enumerable.Range(1, count).Select(seed => Replay.Summary($"{settings} Simulation:Seed={seed}"))];
}
