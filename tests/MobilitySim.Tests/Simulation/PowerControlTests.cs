using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Simulation;

public class PowerControlTests
{
    private const string Chosen = "Power:Control=optimize Simulation:Timing=typical";
    private const string Slow = $"{Chosen} Optimizer:Solver=predictive";
    private const string Fast = $"{Chosen} Optimizer:Solver=nearest Power:Period=5ms Power:Latency=2ms";

    [Theory]
    [InlineData(Slow, 0.002)]
    [InlineData(Slow, 0.02)]
    [InlineData(Fast, 0.002)]
    [InlineData(Fast, 0.005)]
    [InlineData($"{Chosen} Optimizer:Period=10 Radio:Propagation=uma", 0.005)]
    [InlineData($"{Chosen} Optimizer:Solver=a3", 0.02)]
    public void Mean_harm_keeps_to_the_budget_and_uses_most_of_it(string settings, double budget)
    {
        double harm = Enumerable
            .Range(1, 5)
            .Average(seed => Replay.Summary($"{settings} Power:GroundBudget={budget} Simulation:Seed={seed}").GroundHarm.Value);

        harm.Should().BeInRange(0.5 * budget, 1.25 * budget);
    }

    [Theory]
    [InlineData(Slow, 0.05)]
    [InlineData(Fast, 0.3)]
    public void Chosen_powers_beat_nearest_at_equal_harm(string settings, double leastGain)
    {
        static CellResult Cell(string settings, double? offsetDb) =>
            new(
                new SweepCell(SolverKind.Nearest, TriggerKind.Period, "2s", [], 0) { RivalOffsetDb = offsetDb },
                [.. Enumerable.Range(1, 6).Select(seed => Replay.Summary($"{settings} Simulation:Seed={seed}"))]
            );
        var rival = new TunedRule([
            .. ((double[])[-6, -3, 0, 3, 7]).Select(db =>
                Cell($"Simulation:Timing=typical Optimizer:Solver=nearest Radio:Air:TargetReceiveDbm={db - 110}", db)
            ),
        ]);

        Comparison comparison = rival.Compare(Cell(settings, null));

        comparison.Standing.Should().Be(Standing.Better);
        comparison.Gain.Should().BeGreaterThan(leastGain);
    }

    [Theory]
    [InlineData(Slow)]
    [InlineData(Fast)]
    [InlineData($"{Chosen} Heights:Control=optimize Radio:Propagation=uma Trigger:Kind=rate")]
    public void Two_runs_whose_channels_agree_up_to_some_time_decide_alike_up_to_then(string settings)
    {
        // With the plan hidden, a turn at 6 s cannot be known before it happens.
        string Row(TickResult result) => string.Join(' ', result.Uavs.Select(uav => (uav.Station, uav.TransmitPowerMw)));
        string[] Fly(double lastY) =>
            [
                .. Replay
                    .Run(
                        $"{settings} Predictive:KnowsPlan=false",
                        [new(0, -90, 0, 110), new(6, -30, 0, 110), new(10, 10, lastY, 110)],
                        Replay.Line(80, -20, 60, 10)
                    )
                    .Select(Row),
            ];

        (string[] straight, string[] turning) = (Fly(0), Fly(40));

        turning[..60].Should().Equal(straight[..60]);
        turning[60..].Should().NotEqual(straight[60..]);
    }

    [Theory]
    [InlineData(Slow)]
    [InlineData(Fast)]
    public void With_no_budget_the_control_link_wins_and_the_run_says_so(string settings)
    {
        Scenario scenario = Replay.Scenario($"{settings} Power:GroundBudget=0 Simulation:OutageKbps=200 Simulation:Duration=20");
        List<string> warnings = [];

        List<TickResult> results = Replay.Collect(scenario.Simulate);
        results.ForEach(new ModelWatch(scenario, warnings.Add).Add);

        foreach (int uav in Enumerable.Range(0, 4))
        {
            results.Average(result => result.Uavs[uav].RateBpsHz * 180 < 200 ? 1.0 : 0).Should().BeLessThan(0.15);
        }

        warnings.Should().ContainSingle().Which.Should().Match("*over the budget*that floor wins*");
    }

    [Fact]
    public void A_ground_user_who_would_miss_anyway_does_not_silence_the_UAVs()
    {
        const string Users =
            "Network:GroundUsers:0:X=0 Network:GroundUsers:0:Y=150 Network:GroundUsers:1:X=90000 Network:GroundUsers:1:Y=0";

        RunSummary run = Replay.Summary($"{Slow} {Users} Simulation:Duration=10");

        run.GroundFloorFraction.Should().Be(0.5);
        run.MeanMinUavRate.Should().BeGreaterThan(Replay.Summary($"{Users} Simulation:Duration=10").MeanMinUavRate.Value);
    }

    [Theory]
    [InlineData(Slow, 20)]
    [InlineData(Fast, 6)]
    public void A_lone_UAV_that_harms_nobody_transmits_at_its_cap(string settings, double boostDb)
    {
        Waypoint[] flight = Replay.Line(-50, 50, 150, 10);
        const string Empty = "Network:GroundUsersPerStation=0";

        List<TickResult> chosen = Replay.Run($"{settings} {Empty} Power:MostBoostDb={boostDb}", flight);
        List<TickResult> open = Replay.Run($"Optimizer:Solver=nearest {Empty}", flight);

        chosen
            .Zip(open, (first, second) => Decibels.FromLinear(first.Uavs[0].TransmitPowerMw / second.Uavs[0].TransmitPowerMw))
            .Skip(1)
            .Should()
            .OnlyContain(db => Math.Abs(db - boostDb) < 0.05);
    }

    [Fact]
    public void A_dearer_handover_is_made_more_rarely()
    {
        long Handovers(string interruption) =>
            Replay.Summary($"{Slow} Handover:Interruption={interruption} Flight:Files:0=builtin:crowded").Handovers;

        Handovers("500ms").Should().BeLessThan(Handovers("0"));
    }

    [Fact]
    public void A_journalled_budget_takes_over_at_its_tick()
    {
        ScenarioSettings settings = Replay.Layers(Slow).Bind();
        var journal = new Journal(new LiveEvent[] { new BudgetChanged(new Share(0.1)) }.ToLookup(_ => 105L), TickCount: 200);

        List<TickResult> changed = Replay.Collect(
            Scenario.Resolve(settings, Flights.Load(settings) with { Journal = journal }).Simulate
        );
        List<TickResult> steady = Replay.Run($"{Slow} Simulation:Duration=20");

        changed
            .Select(result => result.Power.Value.Budget)
            .Should()
            .Equal(Enumerable.Range(0, 200).Select(tick => tick < 105 ? 0.005 : 0.1));
        changed[..105].MeanMinRate().Should().Be(steady[..105].MeanMinRate());
        changed[106..].MeanMinRate().Should().BeGreaterThan(1.3 * steady[106..].MeanMinRate());
    }

    [Theory]
    [InlineData("Power:Period=20ms Csi:Period=70ms Beams:Period=9ms Optimizer:Latency=0.7")]
    [InlineData("Power:Period=1.3 Power:Latency=2 Beams:Period=never")]
    [InlineData("Power:Period=never Csi:Period=never")]
    [InlineData("Power:Period=tick Simulation:Scoring=instant Power:Latency=0.25 Beams:Period=0.3")]
    [InlineData("Trigger:Kind=distance Optimizer:Solver=predictive Heights:Control=optimize Heights:Period=1")]
    public void Powers_stay_within_their_cap_while_UAVs_come_and_go(string settings)
    {
        var flights = Enumerable
            .Range(0, 5)
            .Select(uav => Replay.Hover(30 * uav, 100, fromS: 1 + (0.75 * uav), toS: (0.75 * uav) + 3.2))
            .ToArray();

        List<TickResult> results = Replay.Run(
            $"Power:Control=optimize Radio:Air:MaxPowerDbm=-35 Simulation:Duration=8 {settings}",
            flights
        );

        results
            .SelectMany(result => result.Uavs)
            .Should()
            .HaveCountGreaterThan(100)
            .And.OnlyContain(uav => uav.Sinr > 0 && uav.TransmitPowerMw <= Decibels.ToLinear(-35));
    }
}
