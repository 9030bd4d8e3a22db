using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace MobilitySim.Cli.Live;

/// <summary>Shows the newest tick in the terminal, from its own thread: a table in place, or a line a second.</summary>
internal sealed class LiveDisplay(double bandwidthKHz, LiveControls controls)
{
    private const int MostRows = 10;

    private volatile LiveFrame? _latest;

    public void Show(LiveFrame frame) => _latest = frame;

    public void While(Action run)
    {
        if (Console.IsErrorRedirected || !Terminal.Styled.Profile.Capabilities.Interactive)
        {
            Repeat(TimeSpan.FromSeconds(1), run, frame => Console.Error.WriteLine(Status(frame)));
            return;
        }

        Terminal
            .Styled.Live(new Text("starting"))
            .AutoClear(true)
            .Start(context => Repeat(TimeSpan.FromMilliseconds(200), run, frame => context.UpdateTarget(Table(frame))));
    }

    private void Repeat(TimeSpan interval, Action run, Action<LiveFrame> show)
    {
        using var finished = new ManualResetEventSlim();
        var painter = new Thread(() =>
        {
            while (!finished.Wait(interval))
            {
                if (_latest is LiveFrame frame)
                {
                    show(frame);
                }
            }
        });
        painter.Start();
        try
        {
            run();
        }
        finally
        {
            finished.Set();
            painter.Join();
        }
    }

    private string Status(LiveFrame frame) =>
        $"{frame.TimeS:N1} s  "
        + (frame.MinRate is double rate ? $"least {rate:0.00} bit/s/Hz (nearest {frame.NearestRate:0.00})" : "no UAV flying")
        + (frame.Harm.SoFar is double harm ? $"  harm {harm * 100:0.00} % (floor {frame.Harm.Floor * 100:0.00})" : "")
        + $"  lag {frame.LagMs:N0} ms"
        + (controls.State.Paused ? "  paused" : "");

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
