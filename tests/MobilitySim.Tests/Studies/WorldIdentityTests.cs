using System.Reactive.Linq;
using System.Runtime.InteropServices;
using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Studies;

public sealed class WorldIdentityTests : IDisposable
{
    private const string Listed =
        "Network:Stations:0:X=0 Network:Stations:0:Y=0 Network:Stations:1:X=400 Network:Stations:1:Y=0 "
        + "Network:GroundUsers:0:X=30 Network:GroundUsers:0:Y=50";

    private const string OnEarth =
        "Network:OriginLatitude=1 Network:OriginLongitude=1 Network:Stations:0:Latitude=1 Network:Stations:0:Longitude=1 "
        + "Network:GroundUsers:0:Latitude=1.001 Network:GroundUsers:0:Longitude=1";

    private const string JournalHeader = "tick,event,value,system,boot_ms,lat,lon,height_m,east_mps,north_mps,up_mps,x_m,y_m\n";

    // Between them, these let every setting take a second value.
    private static readonly string[] Bases =
    [
        Listed,
        $"{Listed} Csi:Source=pilots",
        $"{Listed} Csi:Source=pilots Csi:PilotReceiveDbm=-100",
        $"{OnEarth} Power:Control=optimize",
        "Radio:Standard=lte Network:HexSites=7 Network:Sectors=3",
        "Radio:Standard=nr Carrier:GroundP0Dbm=-90",
    ];

    private static readonly string[] SomeValues =
    [
        "true",
        "false",
        "0.3",
        "0.7",
        "1.002",
        "3",
        "7",
        "15",
        "20",
        "150",
        "-7",
        "-95",
        "-150",
        "300ms",
        "2%",
        "-",
        "udp://127.0.0.1:14550",
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_setting_gives_either_a_new_world_or_the_same_channel()
    {
        SettingNode[] settings = [.. SettingNode.Root.Descendants.Where(node => node.IsValue && !node.IsPath)];
        HashSet<string> varied = [];
        HashSet<string> shared = [];
        foreach (SettingLayers layers in Bases.Select(words => Replay.Layers($"{words} Simulation:Duration=0.3")))
        {
            Scenario first = Scenario.Resolve(layers.Bind());
            List<string> channel = ChannelOf(first);
            foreach (SettingNode setting in settings)
            {
                foreach (ScenarioSettings changed in OtherValues(layers, first.Settings, setting))
                {
                    varied.Add(setting.Key);
                    if (WorldIdentity.Of(changed, first.Flights) == IdentityOf(first))
                    {
                        shared.Add(setting.Key);
                        ChannelOf(Scenario.Resolve(changed))
                            .Should()
                            .Equal(channel, "{0} is left out of the identity", setting.Key);
                    }
                }
            }

            ChannelOf(first.WithSeed(2)).Should().NotEqual(channel, "the comparison must be able to fail");
        }

        settings.Select(setting => setting.Key).Except(varied).Should().BeEmpty("every setting must be tried");
        shared.Should().Contain(["Optimizer:Period", "Csi:Period", "Radio:Air:TargetReceiveDbm", "Carrier:P0Dbm"]);
    }

    [Theory]
    [InlineData("Flight:Files:0", "time,x,y,z\n0,0,0,100\n9,{0},0,100\n")]
    [InlineData("Network:Sites", "x,y\n0,0\n{0},300\n")]
    [InlineData("Simulation:Journal", JournalHeader + "0,format-version,3,,,,,,,,,,\n{0},reached,,,,,,,,,,,\n")]
    public void A_file_counts_by_its_content_and_not_by_its_name(string key, string content)
    {
        var study = new StudyScenarios();
        WorldIdentity With(string name, int number) =>
            IdentityOf(
                study.Resolve(SettingLayers.Defaults.With(key, _scratch.Write(name, content.Replace("{0}", $"{number}")), "test"))
            );

        With("a.csv", 50).Should().Be(With("copy.csv", 50)).And.NotBe(With("other.csv", 60));
    }

    [Fact]
    public void Every_file_that_a_setting_names_is_part_of_the_inputs() =>
        SettingNode
            .Root.Descendants.Where(node => node.IsPath && !node.Key.EndsWith(":0", StringComparison.Ordinal))
            .Select(node => node.Key)
            .Should()
            .BeEquivalentTo([.. WorldIdentity.FileKeys, "Simulation:Decisions"], "only stored decisions belong to control");

    private static WorldIdentity IdentityOf(Scenario scenario) => WorldIdentity.Of(scenario.Settings, scenario.Flights);

    /// <summary>Those that the settings accept: every other choice, or one other number.</summary>
    private static IEnumerable<ScenarioSettings> OtherValues(SettingLayers layers, ScenarioSettings present, SettingNode setting)
    {
        string before = SettingsFile.ToJson(present).ToJsonString();
        IEnumerable<string> texts = setting.Type.IsEnum ? SettingNode.Choices(setting.Type) : SomeValues;
        return texts
            .Where(text => setting.Fault(text) is null)
            .Select(text => Bound(layers.With(setting.Key, text, "test")))
            .Where(changed => changed is not null && SettingsFile.ToJson(changed).ToJsonString() != before)
            .Take(setting.Type.IsEnum ? int.MaxValue : 1);
    }

    private static ScenarioSettings Bound(SettingLayers layers)
    {
        try
        {
            return layers.Bind();
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>Each tick's places, gains and fading, to the last digit.</summary>
    private static List<string> ChannelOf(Scenario scenario) =>
        Replay.Collect(scheduler =>
            scenario
                .Worlds(scheduler, RunOptions.Default)
                .Select(frame =>
                {
                    ChannelState channel = frame.World.Scored.At(frame.Tick.Time).Channel;
                    var numbers = new HashCode();
                    numbers.AddBytes(MemoryMarshal.AsBytes(channel.GainsOfFirst(channel.UserCount)));
                    numbers.AddBytes(MemoryMarshal.AsBytes(channel.EstimatesOfFirst(channel.UserCount)));
                    return $"{string.Concat(frame.World.Motion.At(frame.Tick.Time))} {numbers.ToHashCode()}";
                })
        );
}
