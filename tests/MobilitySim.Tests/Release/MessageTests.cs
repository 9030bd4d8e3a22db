using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>The controller protocol keeps its released messages and answers.</summary>
public sealed class MessageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void Each_released_answer_is_understood_and_each_message_keeps_its_fields()
    {
        JsonElement[] messages = Serve(
            "--duration 2 --period 1",
            """{"name":"mine","channels":true}""",
            """{"evaluate":[{"stations":[0,1,2,0],"levelsDb":[0,0,0,0]}]}""",
            "oops",
            """{"stations":[0,1,2,0],"levelsDb":[0,-3,0,0],"heightsM":[110,"plan",null,null]}""",
            """{"use":"exact","holdS":1}""",
            """{"reset":{"seed":5}}"""
        );

        messages.Select(TypeOf).Should().Equal("start", "decide", "scores", "error", "decide", "end", "start");
        foreach (IGrouping<string, JsonElement> ofType in messages.GroupBy(TypeOf))
        {
            ofType.ShouldHaveReleasedFields($"protocol {ofType.Key}");
        }

        _scratch.Write("snapshot.json", messages[1].GetProperty("snapshot").GetRawText());
        Tool.Run(_scratch, "solve snapshot.json --json").Json.GetProperty("association").GetArrayLength().Should().Be(4);
        messages[^2].GetProperty("summary").ShouldHaveReleasedFields("run");
    }

    [Fact]
    public void On_a_carrier_a_decision_is_asked_for_with_the_released_fields() =>
        Serve("--duration 1 --standard lte", "{}").ShouldHaveReleasedFields("carrier protocol decide");

    public void Dispose() => _scratch.Dispose();

    private static string TypeOf(JsonElement message) => message.GetProperty("type").GetString();

    private JsonElement[] Serve(string flags, params string[] answers)
    {
        using var tool = new Tool(_scratch, $"serve {flags}".Split(' '));
        Array.ForEach(answers, tool.Input.WriteLine);
        tool.Input.Close();
        Outcome outcome = tool.Finish();
        outcome.Errors.Should().BeEmpty("a field of an answer that is no longer known would be warned of");
        return outcome.JsonLines;
    }
}
