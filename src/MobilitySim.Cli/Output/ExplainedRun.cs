using System.Reactive.Linq;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Output;

/// <summary>The control of <c>run</c> and <c>live</c>, whose results say what limits the links and how nearest fares.</summary>
internal static class ExplainedRun
{
    public static IObservable<TickResult> ControlBesideNearest(
        this IObservable<WorldFrame> worlds,
        Scenario scenario,
        Explain explain
    )
    {
        Scenario baseline = Scenario.Resolve(scenario.Settings.AsBaseline(), scenario.Flights);

        return worlds.Publish(frames =>
            frames
                .Control(scenario, new RunOptions { Explain = explain })
                .Zip(frames.Select(WithoutControls).Control(baseline), Beside)
        );
    }

    private static WorldFrame WithoutControls(WorldFrame frame) => frame with { Events = [] };

    private static TickResult Beside(TickResult own, TickResult nearest) =>
        own with
        {
            Nearest = new BaselineResult(nearest.MinUavRateBpsHz, nearest.Ground.Tally),
        };
}
