using System.Text;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public sealed class SettingsTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("2", 2)]
    [InlineData("2s", 2)]
    [InlineData("500ms", 0.5)]
    [InlineData("1min", 60)]
    [InlineData("1.5 H", 5400)]
    [InlineData("1e-3", 0.001)]
    public void Durations_read_with_or_without_a_unit(string text, double seconds) =>
        Duration.Parse(text).Value.Value.TotalSeconds.Should().Be(seconds);

    [Theory]
    [InlineData(
        "{ \"Optimizer\": {\n \"Peroid\": 2 } }",
        "*line 2: unknown key 'Optimizer:Peroid'; did you mean 'Optimizer:Period'?"
    )]
    [InlineData("{ \"Radio\": { \"Seed\": 2 } }", "*did you mean 'Simulation:Seed'?")]
    [InlineData("{ \"Optimiser\": {} }", "*did you mean 'Optimizer'?")]
    [InlineData("{ \"Csi\": { \"Correlation\": 1.5 } }", "*line 1: Csi:Correlation: 1.5 is out of range (0 to 1)")]
    [InlineData("{ \"Csi\": { \"Correlation\": \"NaN\" } }", "*Csi:Correlation: 'NaN' is not a number")]
    [InlineData("{ \"Csi\": { \"Correlation\": \"0,5\" } }", "*'0,5' is not a number")]
    [InlineData("{ \"Network\": { \"Antennas\": 8.5 } }", "*'8.5' is not a whole number from 1 to 128")]
    [InlineData("{ \"Optimizer\": { \"Solver\": 1 } }", "*'1' is not one of exact, *")]
    [InlineData("{ \"Optimizer\": { \"Period\": -1 } }", "*'-1' is not a period such as*")]
    [InlineData(
        "{ \"formatVersion\": 1, \"Optimizer\": { \"Period\": \"50ms\" } }",
        "*line 1: Optimizer:Period: 0.05s is shorter than the tick, 0.1s*"
    )]
    [InlineData("{ \"Simulation\": { \"Tick\": 5000 } }", "*line 1: Optimizer:Period: 2s comes more than 1,000 times in a tick*")]
    [InlineData("{ \"Csi\": { \"Period\": 1,\n\"period\": 2 } }", "*line 2: Csi:Period is given twice")]
    [InlineData("{ \"Csi\": 3 }", "*Csi: is a section*")]
    [InlineData("{ \"Network\": { \"Stations\": [ {} ] } }", "*Network:Stations:0: the item is empty")]
    [InlineData("{ \"Network\": { \"Stations\": [ { \"X\": 1 } ] } }", "*Network:Stations:0: give either X and Y*")]
    [InlineData("{ \"Network\": { \"Stations:1\": { \"X\": 1, \"Y\": 1 } } }", "*the list has no item 0*")]
    [InlineData("{ \"Network\": { \"Antennas\": 5 } }", "*Network:Antennas: 4 UAVs*can serve only 3*")]
    [InlineData("{ \"Network\": { \"Antennas\": 3 } }", "*station 0 has 4 ground users but only 3 antennas")]
    [InlineData("{ \"Network\": { \"GroundUsers\": [ { \"X\": 1, \"Y\": 1, \"Station\": 3 } ] } }", "*there is no station 3*")]
    [InlineData("{ \"Flight\": { \"From\": 61 } }", "*no UAV flies*")]
    [InlineData("{ \"formatVersion\": 4, \"New\": 1 }", "*format version 4*upgrade*")]
    [InlineData("{ \"Csi\": {\n \"Period\" 1 } }", "*line 2, column 11: not valid JSON*")]
    [InlineData("[]", "*holds one JSON object*")]
    [InlineData("", "*not valid JSON*")]
    public void A_bad_scenario_is_refused_with_place_and_cause(string json, string expected)
    {
        string path = _scratch.Write("bad.json", json);

        FluentActions
            .Invoking(() =>
            {
                SettingLayers layers = SettingsFile.Overlay(SettingLayers.Defaults, path);
                layers.Locating(() => Scenario.Resolve(layers.Bind()));
            })
            .Should()
            .Throw<BadInputException>()
            .WithMessage(path + expected);
    }

    [Fact]
    public void A_list_replaces_the_one_below_it_and_an_index_edits_it()
    {
        string three = _scratch.Write(
            "three.json",
            """{ "Network": { "Stations": [ { "X": 1, "Y": 1, "HeightM": 9 }, { "X": 2, "Y": 2 }, { "X": 3, "Y": 3 } ] } }"""
        );
        string one = _scratch.Write("one.json", """{ "network": { "stations": [ { "x": 7, "y": 8 } ] } }""");

        ScenarioSettings settings = SettingsFile
            .Overlay(SettingsFile.Overlay(SettingLayers.Defaults, three), one)
            .WithAssignment("network:stations:0:y=5", "--set")
            .Bind();

        settings.Network.Stations.Should().BeEquivalentTo([new StationSettings { X = 7, Y = 5 }]);
    }

    [Fact]
    public void A_scenario_may_have_comments_trailing_commas_UTF16_and_paths_of_its_own()
    {
        Directory.CreateDirectory(_scratch["study"]);
        File.WriteAllText(
            _scratch["study/s.json"],
            "// mine\n{ \"Flight\": { \"Files\": [\"é.csv\", \"builtin:orbit\",], }, }",
            Encoding.Unicode
        );

        SettingsFile
            .Overlay(SettingLayers.Defaults, _scratch["study/s.json"])
            .Bind()
            .Flight.Files.Should()
            .Equal(Path.Combine(Path.GetDirectoryName(_scratch["study/s.json"]), "é.csv"), "builtin:orbit");
    }

    [Fact]
    public void The_shipped_appsettings_repeats_the_built_in_scenario() =>
        SettingsFile
            .Overlay(SettingLayers.Defaults, Path.Combine(Places.Repository, "appsettings.json"))
            .Bind()
            .Should()
            .BeEquivalentTo(new ScenarioSettings());

    [Fact]
    public void The_default_network_is_the_models()
    {
        Network network = Replay.Scenario("Network:Antennas=128 Network:GroundUsersPerStation=100").Network;

        network
            .Stations.Select(station =>
                (Math.Round(station.Position.X, 2), station.Position.Y, station.Position.Z, station.BearingDeg)
            )
            .Should()
            .Equal((0, 200, 25, 180), (-173.21, -100, 25, 60), (173.21, -100, 25, 300));
        network
            .GroundUsers.Should()
            .HaveCount(300)
            .And.OnlyContain(user =>
                network.Stations.MinBy(station => station.Position.DistanceM(user.Position)) == network.Stations[user.Station]
            );
        network
            .GroundUsers.Max(user => Math.Max(Math.Abs(user.Position.X), Math.Abs(user.Position.Y)))
            .Should()
            .BeInRange(295, 300);
        new RadioSettings().NoiseDbm().Should().BeApproximately(-121.45, 0.005);
    }

    public void Dispose() => _scratch.Dispose();
}
