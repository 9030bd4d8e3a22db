using System.Text.Json;
using MobilitySim.Cli.Protocol;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Protocol;

/// <summary>A program without a process: a function from each decide or scores to its answer.</summary>
internal sealed class ScriptedPeer(Func<JsonElement, string> answer, List<string> warnings = null)
    : Peer(new UnknownFields(warning => warnings?.Add(warning)))
{
    public List<JsonElement> Heard { get; } = [];

    public string Hello { get; init; } = "{}";

    public JsonElement[] Decides => [.. Heard.Where(message => message.GetProperty("type").GetString() == "decide")];

    public static string Strongest(JsonElement decide)
    {
        IEnumerable<int> stations = decide
            .GetProperty("uavs")
            .EnumerateArray()
            .Select(uav => uav.List("gainsDb").Index().MaxBy(gain => gain.Item).Index);
        return JsonSerializer.Serialize(new { stations });
    }

    public Conversation Begin(Scenario scenario) => new(this, scenario, Greeting.Ask(this, scenario));

    public List<TickResult> Run(Scenario scenario)
    {
        Conversation run = Begin(scenario);
        List<TickResult> results = Replay.Collect(clock =>
            run.Scenario.Simulate(clock, new RunOptions { Controller = () => run })
        );
        run.End(isComplete: true);
        return results;
    }

    public List<TickResult> Run(string settings) => Run(Replay.Scenario(settings));

    public override void Send(byte[] message, string place) => Heard.Add(JsonElement.Parse(message));

    public override void SendEnd(byte[] message) => Send(message, place: "");

    protected override ReceivedLine Receive(string place) =>
        new(Heard[^1].GetProperty("type").GetString() == "start" ? Hello : answer(Heard[^1]));

    protected override void Refuse(BadInputException fault, string place) => throw fault;

    protected override Exception Reset(JsonField request) => new NotSupportedException();
}
