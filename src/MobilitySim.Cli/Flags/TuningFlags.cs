using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Cli.Flags;

/// <summary>The flags of <c>run</c> for <c>tune</c>, which has other defaults and chooses the period itself.</summary>
internal static class TuningFlags
{
    private static readonly Dictionary<string, string> Defaults = new(TypicalTiming.Values)
    {
        [TypicalTiming.Key] = "typical",
        ["Power:Control"] = "optimize, beside the simple rules",
        ["Optimizer:Solver"] = "the best of those tried",
        ["Radio:Propagation"] = "uma for a low flight, else powerlaw",
    };

    public static IEnumerable<SettingFlag> All =>
        ScenarioFlags.All.Select(flag =>
            flag with
            {
                DefaultText = Defaults.GetValueOrDefault(flag.Key),
                IsHidden = flag.Name is "--period" or "--trigger",
            }
        );
}
