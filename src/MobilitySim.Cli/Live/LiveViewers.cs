using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Live;

namespace MobilitySim.Cli.Live;

/// <summary>
/// The sink for everyone who watches a live run. It only leaves values where their own threads find them, so none of them
/// can hold up a tick.
/// </summary>
internal sealed class LiveViewers
{
    private const int MostWarningsShown = 20;

    private readonly LiveMetrics _meter;

    public LiveViewers(Scenario scenario, Inbox inbox, double speed)
    {
        _meter = inbox.Metrics;
        Controls = new LiveControls(scenario, inbox, speed);
        Totals = new LiveTotals(scenario);
        Metrics = new PrometheusMetrics(Totals, inbox.Metrics);
        Health = new LiveHealth(TimeProvider.System, scenario.Tick);
    }

    public LiveControls Controls { get; }

    public FrameHistory History { get; } = new();

    public LiveTotals Totals { get; }

    public LiveMarks Marks { get; } = new();

    public PrometheusMetrics Metrics { get; }

    public LiveHealth Health { get; }

    /// <summary>Null without <c>--json</c>.</summary>
    public TickPrinter? Printer { get; init; }

    /// <summary>The subscriber to one part's events.</summary>
    public Action<SimulationEvent> Of(Scenario part, ResultFolder folder, Func<TimeSpan> lag)
    {
        var stamps = new RowStamps(part);
        Totals.BeginPart();
        return happened =>
        {
            _meter.Record(happened, lag());
            if (happened is UpdateDecided { Update.MergedTriggers: > 0 and int merged })
            {
                Controls.Change(state => state with { MergedTriggers = state.MergedTriggers + merged });
            }
            else if (happened is RatesScored rates)
            {
                Health.Record(folder, lag());
                LiveFrame frame = Totals.Add(part, stamps, rates.Result, lag());
                Marks.Add(part, rates.Result, frame);
                Publish(frame);
            }
        };
    }

    public void Warn(string warning) =>
        Controls.Change(state => state with { Warnings = [.. state.Warnings.TakeLast(MostWarningsShown - 1), warning] });

    private void Publish(LiveFrame frame)
    {
        string json = JsonOutput.Line(frame);
        History.Add(frame.Tick, json);
        Printer?.Add(json);
    }
}
