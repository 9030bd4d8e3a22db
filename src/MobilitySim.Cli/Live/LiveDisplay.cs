using Microsoft.Extensions.Logging;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace MobilitySim.Cli.Live;

/// <summary>
/// Shows the newest tick in the terminal, from its own thread: a table in place, or now and then a line of the log.
/// </summary>
internal sealed class LiveDisplay(Scenario scenario, LiveViewers viewers, ILogger log, TimeSpan lineInterval)
{
    private const int MostRows = 10;
    private static readonly TimeSpan TableInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(0.5);

    public T While<T>(Func<T> run)
    {
        var finished = new TaskCompletionSource();
        var painter = new Thread(() => Paint(finished.Task)) { IsBackground = true, Name = "Display" };
        painter.Start();
        try
        {
            return run();
        }
        finally
        {
            // A terminal that is frozen must not keep the program from ending.
            finished.SetResult();
            painter.Join(LongestFarewell);
        }
    }

    private static string RateStatus(LiveFrame frame) =>
        $"{frame.TimeS:N1} s  {Least(frame)}" + (frame.NeedMet is double met ? $"  need met {Wording.NeverRoundedUp(met)}" : "");

    private static string Least(LiveFrame frame) =>
        frame switch
        {
            { Stalled: true } => "not measured: the program stood still",
            { Lost: [_, ..] lost } => $"not measured: no telemetry from {Wording.List(lost.Select(Silence))}",
            { MinKbps: double kbps, Failures: not null } =>
                $"least {kbps / 1000:0.00} Mbit/s (nearest {frame.NearestKbps / 1000:0.00})",
            { MinRate: double rate } => $"least {rate:0.00} bit/s/Hz (nearest {frame.NearestRate:0.00})",
            _ => "no UAV flying",
        };

    private static string Silence(LiveLost uav) => $"UAV {Wording.Printable(uav.Name)} for {uav.SilentS:0} s";

    /// <summary>Whether a table can be redrawn in place. A feed on standard input does not prevent that.</summary>
    private static bool CanRedraw() =>
        !Console.IsErrorRedirected
        && Terminal.Styled.Profile.Capabilities is var terminal
        && (terminal.Interactive || (terminal.Ansi && Console.IsInputRedirected));

    private void Paint(Task finished)
    {
        if (!CanRedraw())
        {
            Repeat(lineInterval, finished, frame => log.Line($"{RateStatus(frame)}  {OtherStatus(frame)}"));
            return;
        }

        try
        {
            Terminal
                .Styled.Live(new Text("starting"))
                .AutoClear(true)
                .Start(context => Repeat(TableInterval, finished, frame => context.UpdateTarget(Table(frame))));
        }
        catch (IOException)
        {
            // The terminal has gone, and the run goes on without it.
        }
    }

    private void Repeat(TimeSpan interval, Task finished, Action<LiveFrame> show)
    {
        while (!finished.Wait(interval))
        {
            if (viewers.Totals.Latest is LiveFrame frame)
            {
                show(frame);
            }
        }
    }

    private string OtherStatus(LiveFrame frame) =>
        (frame.Failures is long failures ? $"links lost {failures:N0}  " : "")
        + (
            frame.Harm.InFlight is double harm
                ? $"harm in flight {harm * 100:0.00} % (floor {frame.Harm.FloorInFlight * 100:0.00})  "
                : ""
        )
        + $"lag {frame.LagMs:N0} ms"
        + (viewers.Controls.State.Paused ? "  paused" : "");

    private Rows Table(LiveFrame frame)
    {
        // Narrow columns leave a long name room to stand on one line.
        Table table = new Table().Border(TableBorder.Simple).AddColumn(new TableColumn("UAV").Padding(0, 0));
        RateUnit unit = scenario.Settings.Unit();
        string[] rates = [$"rate\n{unit.Name}", unit.IsSpectral ? "rate\nkbit/s" : "blocks"];
        Array.ForEach(["station", "height\nm", "power\ndBm", "SINR\ndB", .. rates, "age\ns"], header =>
            table.AddColumn(new TableColumn(header).RightAligned().NoWrap().PadLeft(1).PadRight(0))
        );
        foreach (
            LiveUav uav in frame.Uavs.Length <= MostRows
                ? frame.Uavs
                : [.. frame.Uavs.OrderBy(uav => uav.RateKbps).Take(MostRows)]
        )
        {
            string[] cells =
            [
                Wording.Printable(uav.Name),
                uav.Blocks == 0 ? "link lost" : Wording.Printable(scenario.Network.NameOf(uav.Station)),
                $"{uav.Z:0}",
                $"{uav.TxPowerDbm:0.0}",
                $"{uav.SinrDb:0.0}",
                $"{unit.Pick(uav.Rate, uav.RateKbps):0.00}",
                $"{uav.Blocks ?? uav.RateKbps:N0}",
                $"{uav.DecisionAgeS:0.0}",
            ];
            table.AddRow(cells.Select(IRenderable (cell) => new Text(cell)));
        }

        return new Rows(table, new Text(RateStatus(frame)), new Text(OtherStatus(frame)));
    }
}
