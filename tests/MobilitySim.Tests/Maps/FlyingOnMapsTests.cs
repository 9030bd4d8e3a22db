using System.Text.Json;
using System.Text.Json.Nodes;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Tests.Protocol;
using MobilitySim.Tests.Support;
using static MobilitySim.Tests.Maps.MadeUpLogs;

namespace MobilitySim.Tests.Maps;

public sealed class FlyingOnMapsTests : IDisposable
{
    private static readonly Lazy<string> MapJson = new(FitMap);
    private readonly Scratch _scratch = new();

    public FlyingOnMapsTests()
    {
        _scratch.Write("m/map.json", MapJson.Value);
        WriteFlight("inside.csv", toEastM: 550, durationS: 12);
    }

    [Theory]
    [InlineData("exact --power optimize")]
    [InlineData("predictive")]
    [InlineData("bilayer")]
    [InlineData("exhaustive --scheduler none")]
    [InlineData("nearest --standard nr")]
    [InlineData("a3 --power balance")]
    public void Every_solver_flies_a_fleet_and_chooses_only_measured_heights(string solver)
    {
        const string Run = "run inside.csv --map m --copies 2 --spacing 1 --heights optimize --duration 8 --out r --json";

        JsonElement summary = Tool.Run(_scratch, $"{Run} --set Heights:ClimbRateMps=50 --solver {solver}").Json;

        var rows = _scratch.Table("r/timeline.csv");
        rows.Select(row => row["z_m"].Number()).Should().OnlyContain(heightM => heightM >= 50 && heightM <= 70);
        rows.Select(row => row["station_name"]).Should().BeSubsetOf(["7", "21", "103", "250", "409"]);
        summary.Number("mapCoveredFraction").Should().Be(1);
        summary.Number("meanMinUavKbps").Should().BeGreaterThan(1000);
    }

    [Fact]
    public void The_scatter_has_its_deviation_and_the_network_knows_it_only_where_it_measured()
    {
        Network plain = On("Network:MapScatterDb=0").Network;
        Network scattered = On("").Network;
        Position[] places = [.. Enumerable.Range(0, 400).Select(step => new Position(step % 20 * 25, step / 20 * 25, 60))];

        double[] differencesDb =
        [
            .. places.SelectMany(place =>
                GainsDb(scattered.Air.Gains, place).Zip(GainsDb(plain.Air.Gains, place), (first, second) => first - second)
            ),
        ];
        var known = scattered.Air.KnownFrom(places[0]);

        Math.Sqrt(differencesDb.Average(difference => difference * difference)).Should().BeApproximately(1.5, 0.1);
        GainsDb(known.Gains, places[0]).Should().Equal(GainsDb(scattered.Air.Gains, places[0]));
        GainsDb(known.Gains, places[^1]).Should().Equal(GainsDb(plain.Air.Gains, places[^1]));
    }

    [Fact]
    public void Ground_users_have_a_drawn_gain_to_their_own_cell_and_reach_others_as_noise()
    {
        Scenario scenario = On("Carrier:Load=50%");

        double[] gainsDb =
        [
            .. Enumerable
                .Range(1, 200)
                .SelectMany(seed => scenario.WithSeed(seed).Network.ServingGains())
                .Select(Decibels.FromLinear),
        ];

        gainsDb.Average().Should().BeApproximately(-91, 1.3);
        MathNet.Numerics.Statistics.Statistics.StandardDeviation(gainsDb).Should().BeApproximately(13, 1);
        (scenario.Band.NoiseMw / On("Carrier:Load=0").Band.NoiseMw).Should().BeApproximately(2.6, 1e-12);
    }

    [Fact]
    public void Another_origin_leaves_the_levels_where_they_are_on_Earth()
    {
        const string Run = "run inside.csv --map m --set Network:MapScatterDb=0 --solver nearest";
        Tool.Run(_scratch, $"{Run} --out own").Succeeded();
        Tool.Run(_scratch, $"{Run} --set Network:OriginLatitude=47.02 --set Network:OriginLongitude=7.97 --out other")
            .Succeeded();

        IEnumerable<double> Levels(string run) => _scratch.Table($"{run}/timeline.csv").Select(row => row["rsrp_dbm"].Number());
        Levels("other").Should().Equal(Levels("own"), (first, second) => Math.Abs(first - second) < 0.1);
    }

    [Theory]
    [InlineData("run")]
    [InlineData("live --no-browser --port 0 --speed 50")]
    public void A_folder_repeats_by_itself_wherever_it_is_moved(string command)
    {
        string[] controller = ["--controller", _scratch.Program("""echo '{"use":"nearest"}'""")];
        Tool.Run(_scratch, [.. $"{command} inside.csv --map m --duration 4 --out r".Split(' '), .. controller]).Succeeded();
        Directory.Move(_scratch["r"], _scratch["moved"]);
        Directory.Delete(_scratch["m"], recursive: true);

        Tool.Run(_scratch, "run moved/scenario.json --out again").Succeeded().Errors.Should().BeEmpty();

        IEnumerable<string> Rates(string run) => _scratch.Table($"{run}/timeline.csv").Select(row => row["rate_kbps"]);
        Rates("again").Should().Equal(Rates("moved"));
    }

    [Fact]
    public void A_run_repeats_in_place_and_its_export_calls_no_cell_a_mast()
    {
        Tool.Run(_scratch, "run inside.csv --map m --duration 2 --out r").Succeeded();

        Tool.Run(_scratch, "run r/scenario.json --out r --force").Succeeded();
        Tool.Run(_scratch, "export r").Succeeded();

        File.ReadAllText(_scratch["r/rates.kml"]).Should().Contain("no mast");
        File.ReadAllText(_scratch["r/rates.geojson"]).Should().Contain("no mast");
    }

    [Fact]
    public void The_library_flies_on_a_map_as_the_command_does()
    {
        JsonElement summary = Tool.Run(_scratch, "run inside.csv --map m --solver nearest --period 1 --phase random --json").Json;

        SweepResult result = new Simulator()
            .With("Flight:Files:0", _scratch["inside.csv"])
            .With("Network:Map", _scratch["m"])
            .Sweep(["nearest"], ["1"], seeds: 1, cancellation: TestContext.Current.CancellationToken);

        result.Rows.Single().MeanMinRateKbps.Value.Mean.Should().BeApproximately(summary.Number("meanMinUavKbps"), 1e-6);
    }

    [Fact]
    public void A_tuning_gives_the_maps_error_and_its_advice_runs_from_its_folder()
    {
        string said = Tool.Run(_scratch, "tune inside.csv --map m --need 1Mbit/s --duration 2 --seeds 5 --brief --out t")
            .Succeeded()
            .Output;
        Directory.Delete(_scratch["m"], recursive: true);

        said.Should().Contain("held-out error").And.NotContain("made up");
        Tool.Run(_scratch, "run t/recommended.json --json").Json.Number("mapCoveredFraction").Should().Be(1);
    }

    [Fact]
    public void A_changed_map_is_a_changed_world_and_a_moved_one_is_not()
    {
        const string Sweep = "sweep inside.csv --solvers a3 --duration 2 --seeds 2";
        Tool.Run(_scratch, $"{Sweep} --map m --shard 0/2 --out first").Succeeded();
        Directory.Move(_scratch["m"], _scratch["moved"]);
        Tool.Run(_scratch, $"{Sweep} --map moved --shard 1/2 --out second").Succeeded();
        _scratch.Write("low.csv", Plain(Survey(50)));
        File.Delete(_scratch["moved/map.json"]);
        Tool.Run(_scratch, "map low.csv --out moved").Succeeded();
        Tool.Run(_scratch, $"{Sweep} --map moved --shard 1/2 --out changed").Succeeded();

        Tool.Run(_scratch, "merge first second --out both").Succeeded().Output.Should().Contain("held-out error");
        Tool.Run(_scratch, "merge first changed --out mixed").ShouldBeRefused("*other settings or inputs*");
        Tool.Run(_scratch, $"{Sweep} --map moved --out both").ShouldBeRefused("both*");
    }

    [Fact]
    public async Task A_flight_mostly_outside_gets_no_confident_answer_and_its_page_marks_where()
    {
        // The measurements end at 580 m, and reach up to 140 m further at this height.
        WriteFlight("away.csv", toEastM: 2050, durationS: 20);

        Outcome outcome = Tool.Run(_scratch, "run away.csv --map m --need 1Mbit/s --solver a3 --out r").Succeeded();

        _scratch.Json("r/summary.json").Number("mapCoveredFraction").Should().BeApproximately((580 + 137 - 50) / 2000.0, 0.015);
        outcome.Output.Should().StartWith("There is no confident answer").And.Contain("might be met");
        outcome.Errors.Should().Contain("within the map's measurements");
        await using Browser page = await Browser.OpenAsync(_scratch["r/report.html"]);
        (await page.Ask<double>("byId('map').data.find(trace => trace.name === 'Outside the measurements').x[0]"))
            .Should()
            .BeInRange(400, 450);
        (await page.Ask<string>("byId('stationKey').textContent")).Should().Contain("no mast");
        page.Errors.Should().BeEmpty();
    }

    [Fact]
    public void A_height_that_was_not_measured_cannot_win_a_sweep()
    {
        const string Sweep = "sweep inside.csv --map m --need 1Mbit/s --solvers a3 --duration 2 --seeds 3 --json";

        JsonElement some = Tool.Run(_scratch, $"{Sweep} --vary raise=-50,0").Json.GetProperty("axes")[0];
        JsonElement none = Tool.Run(_scratch, $"{Sweep} --vary raise=100,200").Json.GetProperty("axes")[0];

        some.GetProperty("meetsNeed").EnumerateArray().Select(value => value.GetString()).Should().Equal("0");
        some.GetProperty("text").GetString().Should().Match("*held-out error*no confident answer for raise = -50*");
        (none.GetProperty("isShown").GetBoolean(), none.GetProperty("meetsNeed").GetArrayLength()).Should().Be((false, 0));
    }

    [Theory]
    [InlineData("formatVersion", "2", "*format version 2*")]
    [InlineData("points", "[[0,0,50,-90,77,-80]]", "*is no radio map, or a damaged one*")]
    [InlineData("points", "[null]", "*is no radio map, or a damaged one*")]
    [InlineData("cells", "[]", "*is no radio map, or a damaged one*")]
    public void A_damaged_or_newer_map_is_refused(string key, string value, string message)
    {
        JsonNode map = JsonNode.Parse(File.ReadAllText(_scratch["m/map.json"]));
        map[key] = JsonNode.Parse(value);
        _scratch.Write("m/map.json", map.ToJsonString());

        Tool.Run(_scratch, "run inside.csv --map m").ShouldBeRefused(message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_map_of_a_simulated_networks_eight_strongest_cells_gives_that_networks_rate(int seed)
    {
        string hex = $"Radio:Standard=lte Network:HexSites=7 Network:Sectors=3 Simulation:Seed={seed}";
        Scenario truth = Replay.Scenario(hex);
        double elementDbm = Decibels.FromLinear(CarrierBand.ElementPowerMw(truth.Settings));
        IEnumerable<string> rows =
            from step in Enumerable.Range(0, 41 * 21)
            let place = new Position((step % 41 * 20) - 400, (step / 41 * 40) - 400, 80)
            from cell in GainsDb(truth.Network.Air.Gains, place, 21).Index().OrderByDescending(cell => cell.Item).Take(8)
            select $"{step},{place.X},{place.Y},80,{cell.Index},{Math.Round(elementDbm + cell.Item)}\n";
        _scratch.Write("scans.csv", "time_s,x_m,y_m,z_m,cell,rsrp_dbm\n" + string.Concat(rows));
        _scratch.Write("new.csv", "time_s,x_m,y_m,z_m\n0,-380,-300,80\n45,350,100,80\n90,-200,370,80\n");
        Tool.Run(_scratch, "map scans.csv --out fitted").Succeeded();

        string run = $"run new.csv --solver a3 --seed {seed} --json";
        double realKbps = Tool.Run(_scratch, $"{run} --standard lte --hex 7 --sectors 3").Json.Number("meanMinUavKbps");
        double mappedKbps = Tool.Run(_scratch, $"{run} --map fitted").Json.Number("meanMinUavKbps");

        (mappedKbps / realKbps).Should().BeInRange(0.85, 1.15);
    }

    public void Dispose() => _scratch.Dispose();

    private static string FitMap()
    {
        using var scratch = new Scratch();
        scratch.Write("low.csv", Plain(Survey(50)));
        scratch.Write("high.csv", Plain(Survey(70, seed: 2)));
        Tool.Run(scratch, "map low.csv high.csv --out m").Succeeded();
        return File.ReadAllText(scratch["m/map.json"]);
    }

    private static double[] GainsDb(Action<Position, Span<double>> gainsAt, Position place, int cellCount = 5)
    {
        var gains = new double[cellCount];
        gainsAt(place, gains);
        return Array.ConvertAll(gains, Decibels.FromLinear);
    }

    private Scenario On(string settings) =>
        Scenario.Resolve(Replay.Layers(settings).With("Network:Map", _scratch["m"], "test").Bind());

    private void WriteFlight(string name, double toEastM, int durationS)
    {
        MadeUpScan At(int timeS, double eastM) => new(timeS, Frame.ToGeographic(eastM, 205), 60, []);
        MadeUpScan[] ends = [At(0, 50), At(durationS, toEastM)];
        _scratch.Write(
            name,
            "time_s,lat,lon,agl_m\n" + string.Concat(ends.Select(end => $"{end.TimeS},{end.Lat},{end.Lon},60\n"))
        );
    }
}
