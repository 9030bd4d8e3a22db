using Microsoft.Extensions.Logging;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace MobilitySim.Cli.Live;

/// <summary>Shows the newest tick in the terminal, from its own thread: a table in place, or now and then a line of the log.</summary>
internal sealed class LiveDisplay(double bandwidthKHz, LiveViewers viewers, ILogger log, TimeSpan lineInterval)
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

    private static string Least(LiveFrame frame) =>
        frame switch
        {
            { Lost: [_, ..] lost } => $"not measured: no telemetry from {Wording.List(lost.Select(Silence))}",
            { MinRate: double rate } => $"least {rate:0.00} bit/s/Hz (nearest {frame.NearestRate:0.00})",
            _ => "no UAV flying",
        };

    private static string Silence(LiveLost uav) => $"UAV {Wording.Printable(uav.Name)} for {uav.SilentS:0} s";

    private void Paint(Task finished)
    {
        if (Console.IsErrorRedirected || !Terminal.Styled.Profile.Capabilities.Interactive)
        {
            Repeat(lineInterval, finished, frame => log.Line(Status(frame)));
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

    private string Status(LiveFrame frame) =>
        $"{frame.TimeS:N1} s  {Least(frame)}"
        + (frame.Harm.SoFar is double harm ? $"  harm {harm * 100:0.00} % (floor {frame.Harm.Floor * 100:0.00})" : "")
        + $"  lag {frame.LagMs:N0} ms"
        + (viewers.Controls.State.Paused ? "  paused" : "");

    private Rows Table(LiveFrame frame)
    {
        Table table = new Table().Border(TableBorder.Simple).AddColumn("UAV");
        Array.ForEach(["station", "height (m)", "dBm", "SINR (dB)", "bit/s/Hz", "kbit/s", "age (s)"], header =>
            table.AddColumn(new TableColumn(header).RightAligned())
        );
        foreach (
            LiveUav uav in frame.Uavs.Length <= MostRows ? frame.Uavs : [.. frame.Uavs.OrderBy(uav => uav.Rate).Take(MostRows)]
        )
        {
            string[] cells =
            [
                Wording.Printable(uav.Name),
                $"{uav.Station}",
                $"{uav.Z:0}",
                $"{uav.TxPowerDbm:0.0}",
                $"{uav.SinrDb:0.0}",
                $"{uav.Rate:0.00}",
                $"{uav.Rate * bandwidthKHz:N0}",
                $"{uav.DecisionAgeS:0.0}",
            ];
            table.AddRow(cells.Select(IRenderable (cell) => new Text(cell)));
        }

        return new Rows(table, new Text(Status(frame)));
    }
}
