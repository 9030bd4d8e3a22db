using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Output;

/// <summary>What a run prints.</summary>
internal static class RunDisplay
{
    private const int StripWidth = 40,
        MostStrips = 8,
        LongestName = 14;
    private const string Bars = "▁▂▃▄▅▆▇█";

    public static string Status(TickResult result) =>
        result.MinUavRateBpsHz is double rate
            ? $"{result.Tick.Time.TotalSeconds:N1} s, {result.Uavs.Length} flying, least {rate:0.00} bit/s/Hz"
            : $"{result.Tick.Time.TotalSeconds:N1} s, none flying";

    public static void Print(Scenario scenario, RunWriter run, ResultFolder folder, bool json)
    {
        if (json)
        {
            Console.WriteLine(JsonOutput.Line(run.Summary));
            Console.Error.WriteLine($"Results are in {folder.Location}");
            return;
        }

        string[] lines =
        [
            .. RunWords.Describe(scenario),
            "",
            .. Strips(scenario, run),
            "",
            .. RunWords.Figures(run.Summary).Select(figure => $"{figure.Label, -24} {figure.Value, -16} {figure.Detail}"),
            "",
            .. run.Summary.DroppedPackets is { } packets
                ? [$"Packets   {string.Join(", ", packets.Select(fault => $"{fault.Value:N0} {fault.Key}"))}"]
                : Array.Empty<string>(),
            .. run.Summary.Complete ? Array.Empty<string>() : ["Interrupted: these results are incomplete."],
            $"Timeline  {folder.PathOf(RunTables.Timeline)}",
            $"Report    {folder.PathOf(RunWriter.ReportName)}",
        ];
        Console.WriteLine(string.Join('\n', lines.Select(Wording.Printable)));
    }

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
                (
                    Name: $"UAV {(pair.Second.Length > LongestName ? pair.Second[..(LongestName - 1)] + "…" : pair.Second)}",
                    Chart: pair.First,
                    Means: pair.First.Path.Items.GroupBy(point => point.TickIndex * width / ticks)
                        .ToDictionary(cell => cell.Key, cell => cell.Average(point => point.RateBpsHz))
                )
            )
            .ToList();
        double top = strips.SelectMany(strip => strip.Means.Values).Append(1e-9).Max();
        foreach ((string name, UavChart chart, var means) in strips)
        {
            string bars = string.Concat(
                Enumerable
                    .Range(0, (int)width)
                    .Select(cell =>
                        means.TryGetValue(cell, out double mean) ? Bars[(int)Math.Round(mean / top * (Bars.Length - 1))] : ' '
                    )
            );
            yield return $"{name.PadRight(strips.Max(strip => strip.Name.Length))}  {bars}  mean {chart.MeanRateBpsHz:0.00} bit/s/Hz";
        }

        if (run.Charts.Uavs.Count(uav => uav.Ticks > 0) - strips.Count is int more and > 0)
        {
            yield return $"and {more} more in the report";
        }
    }
}
