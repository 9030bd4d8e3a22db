using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Protocol;

/// <summary>The answer to <c>start</c>.</summary>
/// <param name="Name">What the controller is called in the results.</param>
/// <param name="WantsChannels">Whether each <c>decide</c> is to have a snapshot.</param>
internal sealed record Greeting(string Name, bool WantsChannels)
{
    private const string NameKey = "name",
        ChannelsKey = "channels";
    private const int LongestName = 40;

    /// <summary>Sends <c>start</c>.</summary>
    public static Greeting Ask(Peer peer, Scenario scenario) =>
        peer.Ask(Messages.Start(scenario), Peer.Place(scenario, "the start"), answer =>
        {
            peer.Unknown.Look(answer, [NameKey, ChannelsKey]);
            return new Greeting(NameIn(answer[NameKey]), WishIn(answer[ChannelsKey], scenario));
        });

    /// <summary>Why a controller cannot be called this; null if it can.</summary>
    public static string? NameFault(string name) =>
        name.Length is 0 or > LongestName || name.Any(letter => letter == ',' || char.IsControl(letter))
            ? $"must be text of 1 to {LongestName} characters, on one line and without a comma"
        : SettingNode.Choices(typeof(SolverKind)).Contains(name, StringComparer.OrdinalIgnoreCase)
            ? $"{Wording.Quote(name)} is a built-in solver; choose another name"
        : null;

    private static string NameIn(JsonField field)
    {
        string name = field.IsMissing ? StudyController.UsualName : field.TextOrNull()?.Trim() ?? "";
        return NameFault(name) is string fault ? throw field.Refuse(fault) : name;
    }

    private static bool WishIn(JsonField field, Scenario scenario)
    {
        bool wantsChannels = !field.IsMissing && field.Flag();
        return wantsChannels && Snapshot.Refusal(scenario.Settings) is string refusal
            ? throw field.Refuse($"{refusal}; score your candidates with evaluate")
            : wantsChannels;
    }
}
