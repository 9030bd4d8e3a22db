using MobilitySim.Cli.Flags;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Trajectories;

/// <summary>The files under <c>Cases</c>, and flags as a user types them, without a process.</summary>
internal static class CaseFiles
{
    public static string Folder { get; } = Path.Combine(Places.Repository, "tests", "MobilitySim.Tests", "Trajectories", "Cases");

    public static string PathOf(string name) => Path.Combine(Folder, name);

    public static ReadOptions Options(string flags) => FlightFiles.ReadOptionsOf(Layers(flags).Bind().Flight);

    public static SettingLayers Layers(string flags)
    {
        SettingLayers layers = SettingLayers.Defaults;
        IEnumerable<string[]> given = $" {flags}".Split(" --").Skip(1).Select(flag => flag.Split(' ', 2));
        foreach (
            IGrouping<string, string> values in given.GroupBy(
                flag => "--" + flag[0],
                flag => flag.ElementAtOrDefault(1) ?? "true"
            )
        )
        {
            if (values.Key == "--set")
            {
                layers = values.Aggregate(layers, (below, assignment) => below.WithAssignment(assignment, values.Key));
                continue;
            }

            string key = ScenarioFlags.All.Single(flag => flag.Name == values.Key).Key;
            layers = SettingNode.Find(key, values.Key).IsList
                ? layers.WithList(key, values, values.Key)
                : layers.With(key, values.Single(), values.Key);
        }

        return layers;
    }
}
