using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using MobilitySim.Cli.Feeds;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Live;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Protocol;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Answers;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Commands;

internal sealed class LiveCommand : ExampleCommand
{
    // A reader that has not begun by then never will.
    private static readonly TimeSpan ReaderPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(1);

    private readonly Option<double?> _speed = NumberFlags.Real(
        "--speed",
        "FACTOR",
        "Simulated seconds per second. Unset: 1.",
        LiveControls.SlowestSpeed,
        LiveControls.FastestSpeed
    );
    private readonly Option<int> _port = NumberFlags.Whole(
        "--port",
        "The dashboard's port; 0 takes any free one.",
        0,
        ushort.MaxValue,
        usual: 8642
    );
    private readonly Option<bool> _noBrowser = new("--no-browser") { Description = "Do not open the dashboard." };
    private readonly Option<string> _bind = new("--bind")
    {
        Description = "Serve the dashboard on another address than loopback. Needs --token.",
        HelpName = "ADDRESS",
    };
    private readonly Option<string> _token = new("--token")
    {
        Description = "A secret that viewers must have in their link.",
        HelpName = "SECRET",
    };
    private readonly OutputFlags _output;
    private readonly ScenarioFlags _scenario;
    private readonly SnapshotFlag _snapshot;
    private readonly RotationFlags _rotation;
    private readonly ControllerFlags _controller;

    public LiveCommand()
        : base(
            "live",
            "Run on the wall clock, with a dashboard.",
            "live",
            "live --mavlink udp://127.0.0.1:14550 --propagation uma",
            "live --feed - --rotate 1h --keep 7d --out my-log",
            "live --solver bilayer --latency measured --speed 10"
        )
    {
        Array.ForEach<Option>([_speed, _port, _noBrowser, _bind, _token], Add);
        _output = new OutputFlags(this, "Print a line of JSON per tick.");
        _scenario = new ScenarioFlags(
            this,
            [new("--mavlink", "Telemetry:Mavlink", "udp://HOST:PORT"), new("--feed", "Telemetry:Feed", "-"), .. ScenarioFlags.All]
        );
        _snapshot = new SnapshotFlag(this);
        _rotation = new RotationFlags(this);
        _controller = new ControllerFlags(this);

        // An earlier live run's scenario starts a new one; its recorded events are for run to repeat.
        SetAction(
            (parsed, _) =>
                HostedJob.RunAsync(
                    services =>
                        services
                            .AddScenario(_scenario.Layers(parsed).With("Simulation:Journal", null, Name), isLive: true)
                            .AddUnattended(),
                    (services, stopping) => Run(parsed, services, stopping)
                )
        );
    }

    private static void OpenBrowser(string url)
    {
        // Without a desktop, xdg-open only fills the screen with its failures.
        string[] signsOfDesktop = ["DISPLAY", "WAYLAND_DISPLAY", "BROWSER", "WSL_DISTRO_NAME"];
        if (OperatingSystem.IsLinux() && signsOfDesktop.Select(Environment.GetEnvironmentVariable).All(string.IsNullOrEmpty))
        {
            return;
        }

        try
        {
            Process.Start(new ProcessStartInfo(url) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // No browser here; the address is on the screen.
        }
    }

    private static Scenario WithoutController(Scenario scenario) =>
        scenario.Settings.Optimizer.Controller is null
            ? scenario
            : throw StoredDecisions.NeedsProgram(scenario.Settings, "a live run needs new decisions");

    private static IFeed? OpenFeed(Scenario scenario, Inbox inbox)
    {
        TelemetrySettings telemetry = scenario.Settings.Telemetry;
        if (telemetry.Mavlink is string address)
        {
            return new MavlinkListener(address, inbox);
        }

        var lines = new FeedLines(hasOrigin: scenario.Flights.Frame is not null, telemetry.Silence.Value);
        return telemetry.Feed is null ? null : new LineFeed(Console.OpenStandardInput(), lines, inbox);
    }

    private static void Announce(ILogger log, Scenario scenario, string url, string location, IFeed? feed)
    {
        log.Line($"Dashboard  {url}");
        log.Line($"Results    {location}");
        if (feed is not null)
        {
            log.Line(feed.Address);
            bool followsFirst = scenario.Flights.Frame is null && scenario.Settings.Telemetry.Mavlink is not null;
            log.Line(followsFirst ? "The network will be centred on the first position heard." : "Waiting for positions.");
        }
    }

    private static void Conclude(
        LivePart last,
        LiveViewers viewers,
        PartKeeper parts,
        TerminalLog log,
        CancellationToken stopping
    )
    {
        RunSummary whole = viewers.Totals.Summarise(last.Recording.Writer.Summary.Complete) with
        {
            DroppedPackets = viewers.Controls.State.Packets,
        };
        string reportPath = Path.GetFullPath(last.Folder.PathOf(RunWriter.ReportName));
        var ending = new LiveEnding(whole.Complete, viewers.Totals.Verdict(whole), reportPath)
        {
            Parts = viewers.Totals.Parts,
            Log = parts.Rotation is null ? null : Path.GetFullPath(parts.Location),
        };
        viewers.Controls.Change(state => state with { Done = true, Ending = ending });
        viewers.Printer?.Finish(ReaderPatience, stopping);

        // While standard error is stuck, the console lets nothing else out either.
        if (log.Flush() && viewers.Printer is null)
        {
            AwaitReader(Task.Run(() => PrintSummary(last, parts, viewers.Totals, whole), CancellationToken.None), stopping);
        }
    }

    private static void PrintSummary(LivePart last, PartKeeper parts, LiveTotals totals, RunSummary whole)
    {
        if (parts.Rotation is null)
        {
            RunDisplay.Print(last.Scenario, last.Recording.Writer, last.Folder, json: false);
            return;
        }

        Console.WriteLine(LogClosing.Text(totals, whole, last.Folder.PathOf(RunWriter.ReportName), parts.Location));
    }

    /// <summary>A reader that has stalled may take its time, unless the program is asked to stop.</summary>
    private static void AwaitReader(Task printing, CancellationToken stopping)
    {
        WaitHandle.WaitAny([((IAsyncResult)printing).AsyncWaitHandle, stopping.WaitHandle]);
        if (Task.WaitAny([printing], LongestFarewell) == 0)
        {
            printing.GetAwaiter().GetResult();
        }
    }

    private int Run(ParseResult parsed, IServiceProvider services, CancellationToken stopping)
    {
        Scenario scenario = ProcessStop.Read(services.GetRequiredService<Scenario>);
        ILogger log = services.GetRequiredService<ILogger<LiveCommand>>();
        long? snapshotTick = _snapshot.Tick(parsed, scenario);
        Rotation? rotation = _rotation.Read(parsed, scenario.Tick);
        var access = DashboardAccess.Of(parsed.GetValue(_bind), parsed.GetValue(_port), parsed.GetValue(_token));
        using ControllerProgram? program = _controller.Program(parsed, stopping, log.Warning);
        Conversation? conversation = program?.Begin(scenario);
        scenario = conversation?.Scenario
            ?? services.GetRequiredService<SettingLayers>().Locating(() => WithoutController(scenario));
        using var metrics = new LiveMetrics();
        var inbox = new Inbox(metrics);
        var viewers = new LiveViewers(scenario, inbox, parsed.GetValue(_speed) ?? 1)
        {
            Printer = _output.Json(parsed) ? new TickPrinter(TimeProvider.System, OutputPipe.Write, ProcessStop.Request) : null,
        };

        // Ports first, so that one in use leaves no folder behind.
        using IFeed? feed = OpenFeed(scenario, inbox);
        using var server = new DashboardServer(access, DashboardPage.Build(scenario, FrameHistory.MostFrames), viewers);
        ClaimedFolder folder = rotation is null
            ? ClaimRun(parsed, scenario, snapshotTick is not null)
            : ClaimLog(parsed, scenario, stopping);
        using var parts = new PartKeeper(folder, rotation, log);
        var run = new LiveRun(scenario, parts, inbox, viewers, new LiveNotices(scenario, metrics, viewers, log), stopping)
        {
            Feed = feed,
            Controller = conversation is null ? null : () => conversation,
            SnapshotTick = snapshotTick,
            Opened = () => Announce(log, scenario, server.Url, parts.Location, feed),
            Started = services.GetRequiredService<SystemdSignals>().SignalReady,
        };
        if (!parsed.GetValue(_noBrowser))
        {
            OpenBrowser(server.Url);
        }

        TimeSpan lineInterval = rotation is null ? TimeSpan.FromSeconds(1) : TimeSpan.FromMinutes(1);
        var display = new LiveDisplay(scenario, viewers, log, lineInterval);
        LivePart last = display.While(run.Run);
        conversation?.End(last.Recording.Writer.Summary.Complete);
        Conclude(last, viewers, parts, services.GetRequiredService<TerminalLog>(), stopping);
        return last.Recording.Writer.Summary.Complete ? ExitCode.Done : ExitCode.Interrupted;
    }

    private ClaimedFolder ClaimRun(ParseResult parsed, Scenario scenario, bool hasSnapshot) =>
        _output.Folder(parsed) is string location && LogPart.AllIn(location).Length > 0
            ? throw new BadInputException(location, $"already holds the parts of a log; {RotationFlags.Advice}")
            : _output.ClaimForRun(parsed, scenario, isLive: true, hasSnapshot);

    private ClaimedFolder ClaimLog(ParseResult parsed, Scenario scenario, CancellationToken stopping)
    {
        _output.RequireMemory(scenario);
        string location = _output.Folder(parsed) ?? ClaimedFolder.NewLocation(Name);
        return LogFolder.Claim(location, stopping);
    }
}
