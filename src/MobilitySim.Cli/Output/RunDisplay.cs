using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Output;

/// <summary>What a run prints.</summary>
internal static class RunDisplay
{
    private const int StripWidth = 40,
        MostStrips = 8,
        WidestLabel = 18,
        NarrowestDetail = 16;
    private const string Bars = "▁▂▃▄▅▆▇█";

    public static string Status(TickResult result, RateUnit unit) =>
        result.MinShownRate is double rate
            ? $"{result.Tick.Time.TotalSeconds:N1} s, {result.Uavs.Length} flying, least {rate:0.00} {unit}"
            : $"{result.Tick.Time.TotalSeconds:N1} s, {(result.IsUnmeasured ? "not measured" : "none flying")}";

    public static string Line(Figure figure) => $"{figure.Label, -24} {figure.Value, -16} {figure.Detail}".TrimEnd();

    /// <summary>The same on a screen of some width, where a long detail goes on below its own start.</summary>
    public static string[] Lines(Figure figure, int? columns)
    {
        string line = Line(figure);
        int indent = line.Length - figure.Detail.Length;
        if (columns is not int width || line.Length <= width || width - indent < NarrowestDetail)
        {
            return [line];
        }

        string[] pieces = Terminal.WrapAt(figure.Detail, width - indent);
        return [line[..indent] + pieces[0], .. pieces.Skip(1).Select(piece => new string(' ', indent) + piece)];
    }

    public static void Print(Scenario scenario, RunWriter run, ResultFolder folder, bool json)
    {
        // A run gives its warnings as they arise.
        if (!ResultOpening.Print(run.Summary, warnings: [], folder, json))
        {
            return;
        }

        string[] need = RunVerdict.Opening(scenario, run.Summary, run.Charts.Trouble);
        string[] lines =
        [
            .. need.SelectMany(sentence => Terminal.Wrap(sentence).Append("")),
            .. RunWords.Describe(scenario).SelectMany(Terminal.Wrap),
            .. Changes(run.Charts.Changes).SelectMany(Terminal.Wrap),
            "",
            .. Strips(scenario, run),
            "",
            .. RunWords.Figures(run.Summary).SelectMany(figure => Lines(figure, Terminal.Columns)),
            "",
            .. RunVerdict.Sentences(scenario, run.Summary, run.Charts.Trouble).Except(need).SelectMany(Terminal.Wrap),
            .. WorstStretch(scenario, run.Charts).SelectMany(Terminal.Wrap),
            .. Terminal.Wrap("This is one seed. 'mobilitysim tune' compares at equal harm over many, and recommends settings."),
            "",
            .. Dropped(scenario, run.Summary),
            .. run.Summary.Complete ? Array.Empty<string>() : ["Interrupted: these results are incomplete."],
            $"Timeline  {folder.PathOf(RunTables.Timeline)}",
            $"Report    {folder.PathOf(RunWriter.ReportName)}",
        ];
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }

    /// <summary>The line on what a feed dropped. Empty for a flight that has a plan.</summary>
    public static string[] Dropped(Scenario scenario, RunSummary summary) =>
        summary.DroppedPackets switch
        {
            null => [],
            var packets when scenario.Settings.Telemetry.Feed is null =>
            [
                $"Packets   {string.Join(", ", packets.Select(fault => $"{fault.Value:N0} {fault.Key}"))}",
            ],
            var lines => [$"Lines     {lines["damaged"]:N0} bad, {lines["ignored"]:N0} ignored, {lines["stale"]:N0} stale"],
        };

    public static string[] Changes(IReadOnlyList<SettingChange> changes) =>
        changes.Count == 0 ? [] : [$"then {Wording.List(changes.Select(change => $"{change.Text} at {change.TimeS} s"))}"];

    private static IEnumerable<string> WorstStretch(Scenario scenario, RunCharts charts) =>
        charts
            .Stretches.Worst()
            .Take(1)
            .Select(stretch =>
                $"The worst stretch, {stretch.From.TotalSeconds} to {stretch.To.TotalSeconds} s, "
                + $"averaged {stretch.Links.MeanShownRate:0.00} {scenario.Settings.Unit()}: "
                + $"{RunVerdict.Limits(scenario, stretch)}."
            );

    /// <summary>The mean rate in each cell of a strip in which the UAV flies.</summary>
    private static Dictionary<long, double> CellMeans(Buckets<Spread> rates, long ticks, long width) =>
        rates
            .Items.Index()
            .Where(bucket => bucket.Item is not null)
            .GroupBy(bucket => (rates.FirstTick + (bucket.Index * rates.TicksPerBucket)) * width / ticks, bucket => bucket.Item)
            .ToDictionary(cell => cell.Key, cell => cell.Average(bucket => bucket.GetValueOrDefault().Mean));

    /// <summary>Each UAV's rate over the run as a row of bars, all on one scale.</summary>
    private static IEnumerable<string> Strips(Scenario scenario, RunWriter run)
    {
        long ticks = Math.Max(1, run.Summary.Ticks),
            width = Math.Min(StripWidth, ticks);
        var strips = run
            .Charts.Uavs.Zip(scenario.UavNames)
            .Where(pair => pair.First.Ticks > 0)
            .Take(MostStrips)
            .Select(pair =>
                (Name: $"UAV {pair.Second}", Chart: pair.First, Means: CellMeans(pair.First.Rate.Buckets, ticks, width))
            )
            .ToList();
        double top = strips.SelectMany(strip => strip.Means.Values).Append(1e-9).Max();
        int labelWidth = strips.Select(strip => strip.Name.Length).Append(0).Max();
        foreach ((string name, UavChart chart, var means) in strips)
        {
            string bars = string.Concat(
                Enumerable
                    .Range(0, (int)width)
                    .Select(cell =>
                        means.TryGetValue(cell, out double mean) ? Bars[(int)Math.Round(mean / top * (Bars.Length - 1))] : ' '
                    )
            );
            string rates = $"  {bars}  mean {chart.MeanShownRate:0.00} {scenario.Settings.Unit()}";

            // Long names often differ only at their ends, so they get a line of their own and are never cut.
            if (labelWidth > WidestLabel)
            {
                yield return name;
                yield return rates;
            }
            else
            {
                yield return name.PadRight(labelWidth) + rates;
            }
        }

        if (run.Charts.Uavs.Count(uav => uav.Ticks > 0) - strips.Count is int more and > 0)
        {
            yield return $"and {more} more in the report";
        }
    }
}
