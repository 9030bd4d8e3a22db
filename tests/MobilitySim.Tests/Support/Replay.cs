using System.Reactive.Concurrency;
using System.Reactive.Linq;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.World;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Support;

/// <summary>Builds scenarios from <c>Key=value</c> words, and runs them in virtual time.</summary>
internal static class Replay
{
    public const string OnTicks = "Simulation:Scoring=instant";

    public static SettingLayers Layers(string settings) =>
        settings
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(SettingLayers.Defaults, (layers, word) => layers.WithAssignment(word, "--set"));

    public static Scenario Stored(string path) =>
        Scenarios.Scenario.Resolve(SettingsFile.Overlay(SettingLayers.Defaults, path).Bind(), null);

    public static Simulator Simulator(string settings) => MobilitySim.Simulator.Of(Layers(settings), controller: null);

    public static Scenario Scenario(string settings, params Waypoint[][] flights) =>
        Scenarios.Scenario.Resolve(
            Layers(settings).Bind(),
            flights.Length == 0
                ? null
                : new Flights(["test"], [.. flights.Select((waypoints, uav) => new Trajectory($"{uav}", waypoints))], null, [])
        );

    public static List<TickResult> Run(string settings, params Waypoint[][] flights) =>
        Collect(Scenario(settings, flights).Simulate);

    /// <summary>Under format 1's rule, by which all happens and is scored at the ticks.</summary>
    public static List<TickResult> RunOnTicks(string settings, params Waypoint[][] flights) =>
        Run($"{OnTicks} {settings}", flights);

    public static RunSummary Summary(string settings, params Waypoint[][] flights) => Scenario(settings, flights).Summary();

    public static RunSummary Summary(this Scenario scenario)
    {
        var statistics = new RunStatistics(scenario.Settings);
        Collect(scenario.Simulate).ForEach(statistics.Add);
        return statistics.Summarise(complete: true, TimeSpan.Zero);
    }

    public static IObservable<TickResult> Simulate(this Scenario scenario, IScheduler scheduler) =>
        scenario.Simulate(scheduler, RunOptions.Default);

    public static List<SimulationEvent> Events(this Scenario scenario) =>
        Collect(scheduler => scenario.Events(scheduler, RunOptions.Default));

    public static DecisionInForce[] TookEffect(this TickResult result) => [.. result.ControlEvents.OfType<DecisionInForce>()];

    public static List<T> Collect<T>(Func<IScheduler, IObservable<T>> source)
    {
        var scheduler = new HistoricalScheduler();
        List<T> items = [];
        using IDisposable subscription = source(scheduler).Subscribe(items.Add);
        scheduler.Start();
        return items;
    }

    public static Waypoint[] Hover(double x, double y, double fromS = 0, double toS = 10, double z = 100) =>
        [new(fromS, x, y, z), new(toS, x, y, z)];

    public static Waypoint[] Line(double fromX, double toX, double y, double durationS, double z = 100) =>
        [new(0, fromX, y, z), new(durationS, toX, y, z)];

    public static double[] UpdateTimesS(this IEnumerable<TickResult> results) =>
        [.. results.SelectMany(result => result.Made).Select(update => update.Time.TotalSeconds)];

    /// <summary>Looks at the truth, and at what the tracker makes of it, at each tick's own time.</summary>
    public static List<T> Watch<T>(this Scenario scenario, Func<ChannelSample, Knowledge, T> look)
    {
        IEstimateSource tracker = null;
        return Collect(scheduler =>
            scenario
                .Worlds(scheduler, RunOptions.Default)
                .Select(frame =>
                {
                    tracker ??= scenario.TrackerIn(frame.World);
                    Knowledge known = tracker.At(frame.Tick.Time);
                    return look(frame.World.Channels.At(frame.Tick.Time), known);
                })
        );
    }

    public static ControlSetup ControlSetup(this Scenario scenario) => ControlledRun.SetupOf(scenario);

    public static double MeanMinRate(this IEnumerable<TickResult> results) =>
        results.Average(result => result.MinUavRateBpsHz).Value;
}
