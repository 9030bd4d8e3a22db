using System.Globalization;
using MobilitySim.Radio;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Simulation;

/// <summary>The network that a register of cells gives a flight, and that the routes of a sweep share.</summary>
public sealed class RegisterTests : IDisposable
{
    private const string Lte = "Radio:Standard=lte Optimizer:Solver=a3";
    private static readonly LocalFrame Frame = new(new GeoPoint(47, 8));

    // A crowd of masts along the start of the route, and a thin scatter along the rest.
    private static readonly (double X, double Y)[] Masts =
    [
        .. Enumerable.Range(0, 25).Select(mast => (40.0 * mast, 10.0)),
        .. Enumerable.Range(0, 30).Select(mast => (1200 + (200.0 * mast), (mast % 3 * 500) - 400.0)),
    ];

    private readonly Scratch _scratch = new();

    [Fact]
    public void Every_stretch_keeps_its_nearest_masts()
    {
        Scenario scenario = Scenario.Resolve(Layers(Lte).Bind());

        for (double x = 0; x <= 7000; x += 50)
        {
            (double east, double north) = scenario.Flights.Frame.ToLocal(Frame.ToGeographic(x, 0));
            IEnumerable<double> listed = Masts.Select(mast => double.Hypot(mast.X - x, mast.Y)).Order().Take(6);
            IEnumerable<double> kept = scenario.Network.StationPlaces.Select(mast => double.Hypot(mast.X - east, mast.Y - north));
            kept.Order().Take(6).Should().Equal(listed, (first, second) => Math.Abs(first - second) < 0.5);
        }

        scenario.Notes.Should().NotContainMatch("*leaves out*");
    }

    [Fact]
    public void A_cap_keeps_each_stretchs_nearest_mast_first_and_says_that_it_bites()
    {
        Scenario scenario = Scenario.Resolve(Layers($"{Lte} Network:MostSites=19").Bind());

        scenario.Network.Stations.Should().HaveCount(19);
        scenario.Notes.Should().ContainMatch("Network:MostSites leaves out some of the 55 masts*lack even their nearest*");
    }

    [Fact]
    public void Sectors_count_towards_the_limit_on_stations()
    {
        (double, double)[] dense = [.. Enumerable.Range(0, 200).Select(mast => (35.0 * mast, mast % 4 * 100.0))];

        Scenario scenario = Scenario.Resolve(Layers($"{Lte} Network:Sectors=3", Register(dense)).Bind());

        scenario.Network.Stations.Should().HaveCount(255);
        scenario.Notes.Should().ContainMatch("The limit of 256 stations leaves out*");
    }

    [Fact]
    public void Ground_users_among_sparse_masts_can_be_served_and_a_stored_run_keeps_their_places()
    {
        SettingLayers layers = Layers($"{Lte} Network:Sectors=3 Simulation:Duration=2");
        Scenario scenario = Scenario.Resolve(layers.Bind());
        double Floor(Scenario of) => Replay.Collect(of.Simulate).Average(tick => tick.Ground.Tally.FloorShare.Value);

        Floor(scenario).Should().BeLessThan(0.1);
        Floor(Scenario.Resolve(layers.With("Network:GroundRadiusM", "0", "test").Bind())).Should().BeGreaterThan(0.3);
        ResolvedScenario.ToJson(scenario)["Network"]["GroundRadiusM"].GetValue<double>().Should().Be(289);
    }

    [Fact]
    public void A_scenario_of_format_2_keeps_the_19_closest_masts_of_any_radio_and_the_square()
    {
        string path = _scratch.Write("old.json", """{ "formatVersion": 2 }""");
        string register = Register(Masts, mast => mast < 3 ? "LTE" : "GSM");

        Scenario scenario = Scenario.Resolve(SettingsFile.Overlay(Layers(Lte, register), path).Bind());

        scenario.Network.Stations.Should().HaveCount(19);
        (scenario.Network.StationPlaces.Max(mast => mast.X) - scenario.Network.StationPlaces.Min(mast => mast.X))
            .Should()
            .BeLessThan(1000);
        scenario.Network.GroundRadiusM.Should().Be(0);
    }

    [Theory]
    [InlineData("lte", 10, "*those of LTE are used, 10 in all*")]
    [InlineData("nr", 55, "*no NR cell here, only GSM and LTE*")]
    public void A_register_gives_the_cells_of_the_standard_or_says_that_it_has_none(string standard, int count, string note)
    {
        string register = Register(Masts, mast => mast >= 45 ? "LTE" : "GSM");

        Scenario scenario = Scenario.Resolve(Layers($"Radio:Standard={standard}", register).Bind());

        scenario.Network.Stations.Should().HaveCount(count);
        scenario.Notes.Should().ContainMatch(note);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_routes_of_a_sweep_meet_the_same_masts_ground_users_and_shadowing(bool hasRegister)
    {
        SettingLayers layers = hasRegister
            ? Layers(Lte)
            : Layers($"{Lte} Network:HexSites=7").With("Network:Sites", null, "test");
        string[] routes = [Route("near.csv", (0, 0), (2000, 0)), Route("far.csv", (0, 0), (6000, 700))];

        IReadOnlyList<Scenario> scenarios = PlanOf(layers, routes).Scenarios;
        double[][] gains = [.. scenarios.Select(scenario => new double[scenario.Network.Stations.Length])];
        foreach ((Scenario scenario, double[] own) in scenarios.Zip(gains))
        {
            (double x, double y) = scenario.Flights.Frame.ToLocal(Frame.ToGeographic(900, 50));
            scenario.Network.Air.Gains(new Position(x, y, 40), own);
        }

        scenarios[1].Network.StationPlaces.Should().Equal(scenarios[0].Network.StationPlaces);
        scenarios[1].Network.GroundUsers.Should().Equal(scenarios[0].Network.GroundUsers);
        gains[1].Should().Equal(gains[0]);
    }

    [Fact]
    public void Routes_in_different_regions_keep_a_network_each_and_the_sweep_says_so()
    {
        string[] routes = [Route("here.csv", (0, 0), (500, 0)), Route("there.csv", (300_000, 0), (300_500, 0))];

        SweepPlan plan = PlanOf(Layers(Lte).With("Network:Sites", null, "test"), routes);

        plan.Manifest.Notes.Should().ContainMatch("The routes lie over 100 km apart*");
        plan.Scenarios.Should().OnlyContain(scenario => Math.Abs(scenario.Flights.Trajectories[0].Waypoints[0].X) < 300);
    }

    [Fact]
    public void Routes_that_a_shared_layout_leaves_off_its_centre_are_warned_of()
    {
        string[] routes = [Route("here.csv", (0, 0), (500, 0)), Route("there.csv", (4000, 0), (4500, 0))];

        SweepPlan plan = PlanOf(Layers($"{Lte} Network:HexSites=7").With("Network:Sites", null, "test"), routes);

        plan.Manifest.Notes.Should().ContainMatch("*there.csv: the routes share one layout, and this one's middle is 2,000 m*");
    }

    [Fact]
    public void A_short_table_of_mixed_radios_is_warned_of()
    {
        string table = _scratch.Write("sites.csv", "radio,lat,lon\nGSM,47,8\n4G,47,8.01\n");

        Scenario.Resolve(Layers(Lte, table).Bind()).Notes.Should().ContainMatch("*its GSM cells are simulated as LTE too*");
    }

    [Theory]
    [InlineData("exact", true)]
    [InlineData("a3", false)]
    public void An_optimiser_that_mostly_falls_back_among_many_ground_users_is_warned_of(string solver, bool warns)
    {
        string settings =
            $"Radio:Standard=lte Network:Sectors=3 Optimizer:Solver={solver} Simulation:Tick=0.02 Simulation:Duration=2";
        Scenario scenario = Scenario.Resolve(Layers($"{settings} Radio:GroundSinrTarget=2").Bind());
        List<string> warnings = [];

        Replay.Collect(scenario.Simulate).ForEach(new ModelWatch(scenario, warnings.Add).Add);

        warnings.Exists(warning => warning.Contains("mostly falls back to nearest")).Should().Be(warns);
    }

    [Theory]
    [InlineData("ground_elevation_m,frequency_mhz", "400,800", "800,2600", true)]
    [InlineData("Elevation (ft),Freq (GHz)", "0,0.8", "300,0.8", true)]
    [InlineData("ground_elevation_m,frequency_mhz", "400,1800", "420,2100", false)]
    public void Hills_and_other_frequencies_in_a_site_table_are_warned_of(string header, string first, string second, bool warns)
    {
        string table = _scratch.Write("sites.csv", $"lat,lon,{header}\n47,8,{first}\n47,8.01,{second}\n");

        Scenario scenario = Scenario.Resolve(Layers(Lte, table).Bind());

        scenario.Notes.Any(note => note.Contains("ground is taken as flat")).Should().Be(warns);
        scenario.Notes.Any(note => note.Contains("on one frequency")).Should().Be(warns);
        RunWords.Describe(scenario).Should().ContainMatch("*taken as flat*one frequency");
    }

    [Theory]
    [InlineData(800, true)]
    [InlineData(860, false)]
    [InlineData(410, false)]
    public void A_landing_far_above_the_start_is_warned_of(double lastM, bool warns)
    {
        string flight = _scratch.Write(
            "hill.csv",
            $"time_s,lat,lon,alt_msl\n0,47,8,400\n30,47,8,460\n130,47,8.02,860\n260,47,8.02,{lastM}\n"
        );

        Scenario scenario = Scenario.Resolve(Replay.Layers("").With("Flight:Files:0", flight, "test").Bind());

        scenario.Notes.Any(note => note.Contains("seems to land 400 m above its start")).Should().Be(warns);
    }

    public void Dispose() => _scratch.Dispose();

    private static string Degrees((double X, double Y) place)
    {
        GeoPoint point = Frame.ToGeographic(place.X, place.Y);
        return string.Create(CultureInfo.InvariantCulture, $"{point.Latitude:0.0000000},{point.Longitude:0.0000000}");
    }

    private static SweepPlan PlanOf(SettingLayers layers, string[] routes) =>
        SweepGrid.Plan(
            new SweepRequest(
                layers,
                new Axis("Optimizer:Solver", ["a3"], "test"),
                [new Axis("Optimizer:Period", ["1"], "test")],
                [new Axis("Flight:Files:0", routes, "test")],
                SeedCount: 1
            ),
            _ => []
        );

    private string Register((double X, double Y)[] masts, Func<int, string> radio = null) =>
        _scratch.Write(
            "register.csv",
            "radio,mcc,lat,lon\n"
                + string.Concat(masts.Select((mast, index) => $"{radio?.Invoke(index) ?? "LTE"},228,{Degrees(mast)}\n"))
        );

    private string Route(string name, (double, double) from, (double, double) to) =>
        _scratch.Write(name, $"time_s,lat,lon,agl_m\n0,{Degrees(from)},60\n400,{Degrees(to)},60\n");

    private SettingLayers Layers(string settings, string sites = null) =>
        Replay
            .Layers(settings)
            .With("Flight:Files:0", Route("route.csv", (0, 0), (7000, 0)), "test")
            .With("Network:Sites", sites ?? Register(Masts), "test");
}
