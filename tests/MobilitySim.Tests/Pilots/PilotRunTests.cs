using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Pilots;

public class PilotRunTests
{
    private const string Pilots = "Csi:Source=pilots";

    private static readonly (int X, int Y)[] VectorGroundUsers =
    [
        (60, 160),
        (-70, 145),
        (20, 275),
        (-35, 230),
        (-113, -140),
        (-243, -155),
        (-153, -25),
        (-208, -70),
        (233, -140),
        (103, -155),
        (193, -25),
        (138, -70),
    ];

    private static readonly Waypoint[][] VectorFlights =
    [
        [new(0, -300, -300, 100), new(60, 300, 300, 100)],
        [new(0, 300, -200, 120), new(60, -300, 100, 120)],
        [new(0, 0, -300, 140), new(60, 50, 300, 140)],
        [new(0, -300, 100, 110), new(60, 300, -50, 110)],
    ];

    [Fact]
    public void Whole_runs_have_the_rates_of_an_independent_model()
    {
        string ground = string.Join(
            ' ',
            VectorGroundUsers.Select(
                (place, user) => $"Network:GroundUsers:{user}:X={place.X} Network:GroundUsers:{user}:Y={place.Y}"
            )
        );
        foreach (Dictionary<string, string> row in Places.VectorRows("pilots-rates.csv"))
        {
            string settings =
                $"{Pilots} Optimizer:Solver=nearest Optimizer:Period=tick Csi:Memory={row["memory"]} Csi:Pilots={row["pilots"]} "
                + $"Csi:Correlation={row["correlation"]} Radio:GroundSpeedKmh={row["ground_kmh"]} Csi:Period={row["csi_period_ms"]}ms";

            RunSummary run = Replay.Summary($"{ground} {settings}", VectorFlights);

            (run.MeanMinUavRate / row["mean_min_uav_rate"].Number()).Should().BeApproximately(1, 0.03, settings);
            (run.MeanGroundRate / row["mean_ground_rate"].Number()).Should().BeApproximately(1, 0.03, settings);
            run.PilotShare.Should().BeApproximately(row["pilots"].Number() / (168 * row["csi_period_ms"].Number()), 1e-9);
        }
    }

    [Theory]
    [InlineData("Csi:Period=20ms")]
    [InlineData("Csi:Pilots=7 Radio:GroundSinrTarget=0.3 Flight:Files:0=builtin:crowded")]
    public void Exact_equals_exhaustive(string settings)
    {
        IEnumerable<(double, bool)> Promised(string solver) =>
            Replay
                .Run($"{Pilots} Simulation:Tick=3 Optimizer:Period=tick Optimizer:Solver={solver} {settings}")
                .SelectMany(result => result.Made)
                .Select(update => (Math.Round(update.Solution.MinUavRateBpsHz.Value, 9), update.Solution.Feasible));

        Promised("exact").Should().Equal(Promised("exhaustive")).And.NotEqual(Promised("nearest"));
    }

    [Theory]
    [InlineData("Csi:Period=20ms")]
    [InlineData("Csi:Pilots=8 Simulation:OutageKbps=0")]
    public void Planned_powers_use_their_budget_and_keep_it(string settings) =>
        Enumerable
            .Range(1, 4)
            .Average(seed => Replay.Summary($"{Pilots} Power:Control=optimize Simulation:Seed={seed} {settings}").GroundHarm)
            .Should()
            .BeInRange(0.003, 1.25 * 0.005);

    [Theory]
    [InlineData("Optimizer:Solver=bilayer")]
    [InlineData("Optimizer:Solver=predictive Heights:Control=optimize")]
    [InlineData("Optimizer:Solver=a3 Radio:Propagation=uma Flight:RaiseM=-80 Power:Control=balance")]
    [InlineData("Power:Control=guard Trigger:Kind=rate")]
    [InlineData("Power:Control=optimize Power:Period=50ms Beams:Period=1ms")]
    [InlineData(
        "Network:Stations:0:X=0 Network:Stations:0:Y=0 Network:Stations:0:Antennas=5 Network:Stations:1:X=300 Network:Stations:1:Y=0 Power:Control=optimize"
    )]
    public void Every_kind_of_control_runs_and_does_worse_on_poor_pilots(string settings)
    {
        double RateAt(double pilotDbm) =>
            Replay
                .Summary(
                    $"{Pilots} Simulation:Duration=2 Radio:RicianKDb=0 Csi:Period=1ms Csi:PilotReceiveDbm={pilotDbm} {settings}"
                )
                .MeanMinUavRate.Value;

        RateAt(-140).Should().BePositive().And.BeLessThan(RateAt(-110));
    }

    [Fact]
    public void Antennas_that_are_all_alike_cannot_keep_ground_users_apart()
    {
        RunSummary run = Replay.Summary($"{Pilots} Csi:Correlation=1 Power:Control=optimize Simulation:Duration=2");

        run.GroundFloorFraction.Should()
            .BeGreaterThanOrEqualTo(0.75, "one mode gives an SINR of 1 to one of a cell's four at most");
        run.MeanMinUavRate.Should().BePositive();
    }

    [Theory]
    [InlineData("nonrobust")]
    [InlineData("pzf")]
    [InlineData("mf")]
    public void No_other_beam_ever_beats_the_one_that_knows_each_links_error(string design)
    {
        const string Settings = $"{Pilots} Csi:Period=30ms Csi:Pilots=8 Optimizer:Solver=nearest Simulation:Duration=3";
        IEnumerable<double> Sinrs(string beams) =>
            Replay.Run($"{Settings} {beams}").SelectMany(result => result.Uavs, (_, uav) => uav.Sinr);

        double[] shares = [.. Sinrs($"Beams:Design={design}").Zip(Sinrs(""), (other, best) => other / best)];

        shares.Max().Should().BeLessThan(1);
        shares.Average().Should().BeInRange(0.05, 0.98);
    }

    [Fact]
    public void A_beam_that_is_designed_at_every_instant_gives_what_the_kernel_gives()
    {
        const string Settings = $"{Pilots} Csi:Period=0.3 Csi:Pilots=8 Simulation:Duration=1 {Replay.OnTicks}";
        IEnumerable<double> Sinrs(string beams) =>
            Replay.Run($"{Settings} {beams}").SelectMany(result => result.Uavs, (_, uav) => uav.Sinr);

        Sinrs("Beams:Period=0.1").ShouldMatch(Sinrs(""), 1e-9);
    }

    [Theory]
    [InlineData("Csi:Period=0.09ms", "*16 pilots take 0.0952 ms to send*")]
    [InlineData("Csi:Pilots=840", "*840 pilots take 5 ms to send*")]
    [InlineData("Csi:Period=never", "*Csi:Period*need a period*")]
    [InlineData("Radio:Fading=nakagami", "*nakagami fading*")]
    [InlineData("Radio:Fading=frozen", "*frozen fading*")]
    [InlineData("Radio:Standard=lte", "*already pays for them*")]
    [InlineData("Csi:Memory=17", "*Csi:Memory*16*")]
    public void What_pilots_cannot_do_is_refused_with_the_reason(string settings, string message)
    {
        Action resolving = () => Replay.Layers($"{Pilots} {settings}").Locating(() => Replay.Scenario($"{Pilots} {settings}"));

        resolving.Should().Throw<BadInputException>().WithMessage(message);
    }

    [Theory]
    [InlineData($"{Pilots} Csi:ErrorVariance=0.1", "Csi:ErrorVariance has no effect*")]
    [InlineData("Csi:Memory=1", "*no effect without --csi pilots.")]
    public void A_setting_that_has_no_effect_gets_a_note(string settings, string note)
    {
        Scenario scenario = Replay.Scenario(settings);

        scenario.Notes.Should().ContainSingle().Which.Should().Match(note);
    }

    [Fact]
    public void With_the_fixed_error_the_warning_of_too_much_harm_points_to_pilots()
    {
        Simulator simulator = Replay.Simulator("Power:Control=optimize Csi:Period=20ms Simulation:Duration=10");

        Replay
            .Collect(simulator.Rates)
            .SelectMany(sample => sample.Warnings)
            .Should()
            .ContainMatch("*over the budget*--csi pilots*");
    }
}
