using System.Reactive.Linq;
using System.Text.Json;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Protocol;
using MobilitySim.Input;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Protocol;

public sealed class StoredDecisionsTests : IDisposable
{
    private const string Settings = "Simulation:Duration=4 Optimizer:Period=0.3 Simulation:Timing=typical Power:Draws=4";

    private static readonly string[] Answers =
    [
        """{"stations":[0,1,2,0],"levelsDb":[0.123456789012345,-3,2,1]}""",
        "{}",
        """{"stations":[null,2,null,1],"heightsM":[150,null,"plan",101.5]}""",
        """{"use":"predictive","holdS":0.9}""",
        """{"stations":[1,null,null,null]}""",
    ];

    private readonly Scratch _scratch = new();
    private int _answerCount;

    [Theory]
    [InlineData("Power:Control=optimize")]
    [InlineData("Power:Control=balance Csi:Period=0.25 Beams:Period=0.2")]
    public void A_run_repeats_without_its_program_from_a_folder_that_has_moved(string more)
    {
        Record($"{Settings} {more}");
        Directory.Move(_scratch["run"], _scratch["moved"]);

        _scratch.ShouldRepeat("moved");

        File.ReadLines(_scratch["again/decisions.jsonl"]).Should().Equal(File.ReadLines(_scratch["moved/decisions.jsonl"]));
        new Simulator().WithScenario(_scratch["moved/scenario.json"]).Rates().Count().Wait().Should().Be(40);
    }

    [Theory]
    [InlineData("0.1")]
    [InlineData("measured")]
    public void Each_part_of_a_log_repeats_and_the_program_sees_one_run(string latency)
    {
        var peer = new ScriptedPeer(Next);
        Conversation run = peer.Begin(Replay.Scenario($"{Settings} Optimizer:Latency={latency}"));

        _scratch.Log("log", run.Scenario, () => run, new Rotation(TimeSpan.FromSeconds(1), Keep: null));
        run.End(isComplete: true);

        _scratch.Parts("log").Should().HaveCount(4).And.AllSatisfy(part => _scratch.ShouldRepeat(part));
        peer.Heard.Count.Should().Be(peer.Decides.Length + 2);
        peer.Heard[^1].GetProperty("summary").Number("ticks").Should().Be(40);
    }

    [Fact]
    public void A_feeds_names_reach_the_program_in_every_part()
    {
        var peer = new ScriptedPeer(_ => "{}");
        Conversation run = peer.Begin(Replay.Scenario("Telemetry:Feed=- Simulation:Duration=3 Optimizer:Period=0.5"));

        _scratch.Log(
            "log",
            run.Scenario,
            () => run,
            new Rotation(TimeSpan.FromSeconds(1), Keep: null),
            [.. LiveLogs.Flight("hawk", 1.2, 3)]
        );

        peer.Decides.SelectMany(decide => decide.GetProperty("uavs").EnumerateArray())
            .Select(uav => uav.GetProperty("name").GetString())
            .Should()
            .Equal("hawk", "hawk", "hawk");
    }

    [Fact]
    public void What_a_controller_holds_outlasts_the_end_of_a_part()
    {
        Record(Settings);
        _answerCount = 0;
        Conversation run = new ScriptedPeer(Next).Begin(Replay.Scenario(Settings));

        _scratch.Log("log", run.Scenario, () => run, new Rotation(TimeSpan.FromSeconds(0.7), Keep: null));

        IEnumerable<string> Rates(string folder) => _scratch.Table($"{folder}/timeline.csv").Select(row => row["rate_bps_hz"]);
        _scratch.Parts("log").SelectMany(Rates).Should().Equal(Rates("run"));
    }

    [Theory]
    [InlineData("Simulation:Seed", "2")]
    [InlineData("Csi:ErrorVariance", "0.1")]
    [InlineData("Flight:Files:0", "builtin:survey")]
    public void Other_settings_are_refused_by_name(string key, string value)
    {
        Record(Settings);

        Stored
            .With(key, value)
            .Invoking(simulator => simulator.Rates())
            .Should()
            .Throw<ArgumentException>()
            .WithMessage($"*scenario.json, line *'own' is a program of your own*another {key.Replace(":0", "")}. *--controller*");
    }

    [Fact]
    public void An_edited_flight_and_a_study_are_refused()
    {
        Record(Settings);
        File.WriteAllLines(
            _scratch["run/resolved-flight.csv"],
            File.ReadAllLines(_scratch["run/resolved-flight.csv"]).Select(line => line.Replace("300", "301"))
        );

        Stored.Invoking(simulator => simulator.Rates()).Should().Throw<ArgumentException>().WithMessage("*another Flight:Files*");
        Stored
            .Invoking(simulator => simulator.Sweep(["exact"], ["1s"]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*--controller*");
        Stored.Invoking(simulator => simulator.Tune()).Should().Throw<ArgumentException>().WithMessage("*--controller*");
    }

    [Theory]
    [InlineData(3, null, "*has no decision for 0.6 s*")]
    [InlineData(2, """{"timeS":0.6}""", "*line 3: timeS: the next decision is due at 0.3 s")]
    [InlineData(2, """{"timeS":0.3,"stat""", "*line 3: not valid JSON*")]
    [InlineData(0, """{"formatVersion":2}""", "*format version 2*upgrade*")]
    public void A_damaged_file_is_refused_by_its_line(int keptCount, string last, string message)
    {
        Record(Settings);
        string path = _scratch["run/decisions.jsonl"];
        File.WriteAllLines(path, [.. File.ReadAllLines(path)[..keptCount], last]);

        _scratch.Invoking(scratch => scratch.ShouldRepeat("run")).Should().Throw<BadInputException>().WithMessage(message);
    }

    public void Dispose() => _scratch.Dispose();

    private Simulator Stored => new Simulator().WithScenario(_scratch["run/scenario.json"]);

    private string Next(JsonElement decide) => Answers[_answerCount++ % Answers.Length];

    private void Record(string settings)
    {
        Conversation run = new ScriptedPeer(Next).Begin(Replay.Scenario(settings));
        _scratch.Record(run.Scenario, "run", () => run);
    }
}
