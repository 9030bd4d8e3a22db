using Microsoft.Extensions.Logging.Abstractions;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Live;
using MobilitySim.Cli.Output;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Answers;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Trajectories.Mavlink;

namespace MobilitySim.Tests.Support;

/// <summary>What <c>live</c> and <c>run</c> do, without a process that spends most of its time compiling.</summary>
internal static class LiveLogs
{
    /// <summary>Logs as fast as it can. Each event comes from outside just before its time.</summary>
    public static LiveViewers Log(
        this Scratch scratch,
        string folderName,
        string settings,
        Rotation rotation,
        params (double TimeS, LiveEvent Event)[] events
    ) => scratch.Log(folderName, Replay.Scenario(settings), controller: null, rotation, events);

    public static LiveViewers Log(
        this Scratch scratch,
        string folderName,
        Scenario scenario,
        Func<IController> controller,
        Rotation rotation,
        params (double TimeS, LiveEvent Event)[] events
    ) => scratch.Log(folderName, scenario, controller, rotation, events, _ => TimeProvider.System);

    /// <summary>The system clock is read after each tick, and stands as far from the steady one as a function of their count says.</summary>
    public static void LogByClock(
        this Scratch scratch,
        string folderName,
        string settings,
        Rotation rotation,
        Func<long, TimeSpan> aheadAfterTicks,
        params (double TimeS, LiveEvent Event)[] events
    ) =>
        scratch.Log(folderName, Replay.Scenario(settings), controller: null, rotation, events, totals => new SettableWall
        {
            Ahead = () => aheadAfterTicks(totals.Ticks),
        });

    private static LiveViewers Log(
        this Scratch scratch,
        string folderName,
        Scenario scenario,
        Func<IController> controller,
        Rotation rotation,
        (double TimeS, LiveEvent Event)[] events,
        Func<LiveTotals, TimeProvider> systemClock
    )
    {
        using var metrics = new LiveMetrics();
        var inbox = new Inbox(metrics);
        foreach ((double timeS, LiveEvent happened) in events.OrderBy(entry => entry.TimeS))
        {
            inbox.Now = () => TimeSpan.FromSeconds(timeS - 0.01);
            inbox.Post(happened);
        }

        var viewers = new LiveViewers(scenario, inbox, LiveControls.FastestSpeed);
        ClaimedFolder folder = LogFolder.Claim(scratch[folderName], CancellationToken.None);
        using var keeper = new PartKeeper(folder, rotation, NullLogger.Instance);
        var notices = new LiveNotices(scenario, metrics, viewers, NullLogger.Instance);
        new LiveRun(scenario, keeper, inbox, viewers, notices, CancellationToken.None)
        {
            Controller = controller,
            SystemClock = systemClock(viewers.Totals),
        }.Run();
        return viewers;
    }

    public static void Record(this Scratch scratch, Scenario scenario, string folderName, Func<IController> controller = null)
    {
        var request = new FolderRequest(scratch[folderName], Force: true);
        string[] fileNames = RunWriter.FileNamesFor(scenario, isLive: false, hasSnapshot: false);
        using var folder = ClaimedFolder.ForNewResults(request, "run", fileNames);
        using var recording = new Recording(scenario, folder) { Warn = _ => { } };
        RunOptions options = recording.Options(snapshotTick: null, CancellationToken.None) with
        {
            Controller = controller ?? StoredDecisions.For(scenario),
        };
        recording.Record(options);
    }

    /// <summary>Relative to the scratch folder, oldest first.</summary>
    public static string[] Parts(this Scratch scratch, string log) =>
        [.. LogPart.AllIn(scratch[log]).Select(part => $"{log}/{part.Name}")];

    /// <summary>A replay from the folder alone writes the same tables. That of a killed run may get a little further.</summary>
    public static void ShouldRepeat(this Scratch scratch, string folder, bool wasKilled = false)
    {
        scratch.Record(Replay.Stored(scratch[$"{folder}/scenario.json"]), "again");
        foreach (string table in new[] { "timeline.csv", "network.csv", "events.csv" })
        {
            (string logged, string again) = (
                File.ReadAllText(scratch[$"{folder}/{table}"]),
                File.ReadAllText(scratch[$"again/{table}"])
            );
            (wasKilled ? again.StartsWith(logged, StringComparison.Ordinal) : again == logged)
                .Should()
                .BeTrue("{0}/{1} should repeat", folder, table);
        }
    }

    public static PositionReceived At(string name, double x, double y = 0, double z = 100) =>
        new(new PositionReport { HeightM = z }) { Name = name, LocalM = (x, y) };

    /// <summary>Five positions a second, on the way east at 15 m/s.</summary>
    public static IEnumerable<(double, LiveEvent)> Flight(string name, double fromS, double toS, double y = 0, double z = 100) =>
        Enumerable
            .Range((int)(5 * fromS), (int)(5 * (toS - fromS)) + 1)
            .Select(step => (step / 5.0, (LiveEvent)At(name, 3 * step, y, z)));
}
