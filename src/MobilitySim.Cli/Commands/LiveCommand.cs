using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Live;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Commands;

internal sealed class LiveCommand : ExampleCommand
{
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

    public LiveCommand()
        : base(
            "live",
            "Run on the wall clock, with a dashboard.",
            "live",
            "live --mavlink udp://127.0.0.1:14550 --propagation uma",
            "live --solver bilayer --latency measured --speed 10"
        )
    {
        Array.ForEach<Option>([_speed, _port, _noBrowser, _bind, _token], Add);
        _output = new OutputFlags(this, "Print a line of JSON per tick.");
        _scenario = new ScenarioFlags(this, [new("--mavlink", "Telemetry:Mavlink", "udp://HOST:PORT"), .. ScenarioFlags.All]);
        _snapshot = new SnapshotFlag(this);

        // An earlier live run's scenario starts a new one; its recorded events are for run to repeat.
        SetAction(
            (parsed, _) =>
                HostedJob.RunAsync(
                    services =>
                        services.AddScenario(_scenario.Layers(parsed).With("Simulation:Journal", null, Name), isLive: true),
                    (services, stopping) => Run(parsed, services.GetRequiredService<Scenario>(), stopping)
                )
        );
    }

    private static void OpenBrowser(string url)
    {
        try
        {
            Process.Start(new ProcessStartInfo(url) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // No browser here; the address is on the screen.
        }
    }

    private int Run(ParseResult parsed, Scenario scenario, CancellationToken stopping)
    {
        long? snapshotTick = _snapshot.Tick(parsed, scenario);
        var access = DashboardAccess.Of(parsed.GetValue(_bind), parsed.GetValue(_port), parsed.GetValue(_token));
        using var metrics = new LiveMetrics();
        var (inbox, history) = (new Inbox(metrics), new FrameHistory());
        var controls = new LiveControls(scenario, inbox, parsed.GetValue(_speed) ?? 1);

        // Ports first, so that one in use leaves no folder behind.
        using MavlinkListener? listener = scenario.Settings.Telemetry.Mavlink is string address
            ? new MavlinkListener(address, inbox)
            : null;
        using var server = new DashboardServer(access, DashboardPage.Build(scenario, FrameHistory.MostFrames), history, controls);
        using ClaimedFolder folder = _output.ClaimForRun(parsed, scenario, isLive: true, hasSnapshot: snapshotTick is not null);
        using var recording = new Recording(scenario, folder, isLive: true);
        Console.Error.WriteLine($"Dashboard  {server.Url}\nResults    {folder.Location}");
        if (listener is not null)
        {
            recording.Writer.CountPackets(metrics.Faults);
            string caution = IPAddress.IsLoopback(listener.EndPoint.Address) ? "" : " (anyone who can reach it can add vehicles)";
            Console.Error.WriteLine($"MAVLink    udp://{listener.EndPoint}{caution}");
            Console.Error.WriteLine(
                scenario.Flights.Frame is null
                    ? "The network will be centred on the first position heard."
                    : "Waiting for positions."
            );
        }

        if (!parsed.GetValue(_noBrowser))
        {
            OpenBrowser(server.Url);
        }

        var display = new LiveDisplay(scenario.Settings.Radio.BandwidthKHz, controls);
        bool printsJson = _output.Json(parsed);
        var run = new LiveRun(scenario, inbox, controls, listener, (frame, json) =>
        {
            history.Add(frame.Tick, json);
            display.Show(frame);
            if (printsJson)
            {
                OutputPipe.WriteLine(json);
            }
        });
        display.While(() => run.Run(recording, snapshotTick, stopping));
        RunSummary summary = recording.Writer.Summary;
        string reportPath = Path.GetFullPath(folder.PathOf(RunWriter.ReportName));
        var ending = new LiveEnding(summary.Complete, RunVerdict.Sentences(scenario, summary), reportPath);
        controls.Change(state => state with { Done = true, Ending = ending });
        if (!printsJson)
        {
            RunDisplay.Print(scenario, recording.Writer, folder, json: false);
        }

        return summary.Complete ? ExitCode.Done : ExitCode.Interrupted;
    }
}
