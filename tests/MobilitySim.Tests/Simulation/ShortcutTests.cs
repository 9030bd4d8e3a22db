using System.Reactive.Linq;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Control.Power;
using MobilitySim.Simulation.Control.Triggers;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

/// <summary>What saves time must not move a figure.</summary>
public class ShortcutTests
{
    private const string Town =
        "Network:HexSites=7 Network:Sectors=3 Network:Antennas=32 Radio:Propagation=uma "
        + "Network:GroundUsersPerStation=4 Optimizer:Period=0.3";

    [Theory]
    [InlineData("")]
    [InlineData("Csi:ErrorVariance=0")]
    public void A_large_networks_rows_are_within_a_thousandth_of_exact_ones_with_the_same_stations(string settings)
    {
        Scenario scenario = Replay.Scenario($"{Town} Simulation:Duration=2 {settings}");
        var quickly = new RunOptions { Explain = Explain.EveryLink };

        // A user's rule sees the rows, so they are exact. This one keeps the same clock.
        RunOptions exactly = quickly with
        {
            Rule = _ => new PeriodRule(scenario.ControlSetup().Time.Every(scenario.Settings.Optimizer.Period)),
        };
        UavResult[] quick = Rows(scenario, quickly);
        UavResult[] exact = Rows(scenario, exactly);

        quick.Select(row => row.Station).Should().Equal(exact.Select(row => row.Station));
        quick.Select(row => row.RateBpsHz).Should().NotEqual(exact.Select(row => row.RateBpsHz));
        quick.Select(row => row.RateBpsHz).ShouldBeCloseTo(exact.Select(row => row.RateBpsHz), 0.001);
        quick.Select(row => row.Budget.EstimationError).ShouldMatch(exact.Select(row => row.Budget.EstimationError), 0.001);
    }

    [Theory]
    [InlineData(Town)]
    [InlineData(
        "Network:HexSites=19 Network:Sectors=3 Network:Antennas=12 Radio:Standard=nr Carrier:TrafficKbps=1000 "
            + "Flight:Copies=12 Flight:Spacing=0.1 Flight:From=2"
    )]
    public void No_figure_depends_on_the_number_of_threads(string network)
    {
        Scenario scenario = Replay.Scenario(
            $"{network} Simulation:Duration=0.5 Optimizer:Solver=predictive Power:Control=optimize"
        );
        UavResult[] On(int threadCount) =>
            Rows(scenario, new RunOptions { Cores = new Cores(threadCount, CancellationToken.None) });

        On(threadCount: 3).Should().Equal(On(threadCount: 1));
    }

    [Fact]
    public void Controls_that_share_their_forecasts_decide_as_they_would_alone()
    {
        string[] variants =
        [
            "",
            "Optimizer:Solver=predictive",
            "Power:MostBoostDb=1",
            "",
            "Csi:ErrorVariance=0.1",
            "",
            "Predictive:KnowsPlan=false",
            "",
            "Radio:Air:TargetReceiveDbm=-100",
            "",
            "Power:Trim=100ms",
            "Beams:Period=50ms",
            "Power:GroundBudget=5%",
            "",
            "Simulation:OutageKbps=400",
            "",
            "Optimizer:PassBudget=1",
            "",
            "Optimizer:Solver=nearest",
            "Optimizer:Solver=predictive",
            "Optimizer:Solver=predictive Handover:LeastGain=1",
        ];
        Scenario[] controls = Array.ConvertAll(variants, variant =>
            Replay.Scenario($"Simulation:Duration=2.5 Power:Control=optimize {variant}")
        );
        var sharing = new RunOptions { Benches = ForecastBenches.ForSharing() };

        List<IList<TickResult>> together = Replay.Collect(scheduler =>
            controls[0]
                .Worlds(scheduler, RunOptions.Default)
                .Publish(frames => controls.Select(control => frames.Control(control, sharing)).Zip())
        );

        foreach ((int index, Scenario control) in controls.Index())
        {
            together.SelectMany(tick => tick[index].Uavs).Should().Equal(Rows(control, RunOptions.Default), variants[index]);
        }
    }

    [Fact]
    public void A_trimmed_control_is_given_the_plain_ones_plan()
    {
        Scenario[] controls = Array.ConvertAll(["", "Power:Trim=100ms"], variant =>
            Replay.Scenario($"Simulation:Duration=4.5 Power:Control=optimize Optimizer:Solver=predictive {variant}")
        );
        var sharing = new RunOptions { Benches = ForecastBenches.ForSharing() };

        IList<TickResult> last = Replay
            .Collect(scheduler =>
                controls[0]
                    .Worlds(scheduler, RunOptions.Default)
                    .Publish(frames => controls.Select(control => frames.Control(control, sharing)).Zip())
            )
            .Last(tick => tick[0].Made.Length > 0);

        last[1].Made[0].Solution.Levels.Should().BeSameAs(last[0].Made[0].Solution.Levels);
    }

    [Theory]
    [InlineData("Optimizer:Period=0.35 Handover:Interruption=50ms")]
    [InlineData("Optimizer:Solver=a3 Power:Control=guard Flight:SpeedFactor=10")]
    [InlineData("Radio:Standard=lte Power:Control=optimize Beams:Period=50ms")]
    public void Results_that_are_written_over_give_the_same_totals(string settings)
    {
        Scenario scenario = Replay.Scenario($"Simulation:Duration=5 {settings}");
        var statistics = new RunStatistics(scenario.Settings);

        Replay.Collect(scheduler => scenario.Simulate(scheduler, new RunOptions { KeepsOnlyTotals = true }).Do(statistics.Add));

        statistics
            .Summarise(complete: true, TimeSpan.Zero)
            .Should()
            .BeEquivalentTo(scenario.Summary(), options => options.Excluding(summary => summary.SolveSeconds));
    }

    [Theory]
    [InlineData("")]
    [InlineData("Radio:Standard=lte Carrier:Alpha=0 Carrier:P0Dbm=-30")]
    public void Benches_carry_nothing_from_one_world_to_the_next(string settings)
    {
        Scenario first = Replay.Scenario(
            $"Simulation:Duration=0.5 Power:Control=optimize Optimizer:Solver=predictive {settings}"
        );
        var reusing = new RunOptions { Benches = ForecastBenches.ForSharing() };

        foreach (Scenario world in Enumerable.Range(1, 4).Select(first.WithSeed))
        {
            Rows(world, reusing).Should().Equal(Rows(world, RunOptions.Default));
        }
    }

    private static UavResult[] Rows(Scenario scenario, RunOptions options) =>
        [.. Replay.Collect(scheduler => scenario.Simulate(scheduler, options)).SelectMany(result => result.Uavs)];
}
