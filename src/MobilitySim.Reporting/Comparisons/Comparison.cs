using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Comparisons;

/// <param name="Name">What the page calls it.</param>
/// <param name="Folder">Relative to the comparison's own folder.</param>
/// <param name="Summary">Its totals.</param>
internal sealed record ComparedRun(string Name, string Folder, RunSummary Summary);

/// <summary>The content of a comparison's <c>summary.json</c>.</summary>
internal sealed record ComparisonSummary(ComparedRun[] ComparedRuns, SettingDifference[] Differences, string[] Warnings)
{
    public int FormatVersion { get; init; } = 1;

    /// <summary>The difference in a sentence.</summary>
    public string? Verdict { get; init; }
}

/// <summary>Several stored runs on one page, <c>compare.html</c> and <c>compare.js</c>.</summary>
internal sealed class Comparison
{
    /// <summary>More runs than this could not be told apart by colour.</summary>
    public const int MostRuns = 12;

    private readonly IReadOnlyList<StoredRun> _runs;
    private readonly RateUnit _unit;
    private readonly List<(RunSummary Summary, object Page)> _read;

    /// <summary>Reads every run whole, so that a damaged one is refused before anything is written.</summary>
    public Comparison(IEnumerable<string> locations)
    {
        _runs = [.. locations.Select(location => new StoredRun(location))];
        _unit = RateUnit.Common(_runs.Select(run => run.Scenario.Settings.Unit()));
        _read = [.. _runs.Select(Read)];
    }

    public static string[] FileNames => [RunWriter.SummaryName, RunWriter.ReportName];

    public static Comparison StoredIn(ResultFolder folder)
    {
        var stored = JsonOutput.Read<ComparisonSummary>(folder.PathOf(RunWriter.SummaryName), newestFormat: 1);
        return new Comparison(stored.ComparedRuns.Select(run => Path.GetRelativePath(".", folder.PathOf(run.Folder))));
    }

    public ComparisonSummary Write(ResultFolder folder)
    {
        string[] names = Names();
        ComparedRun[] runs =
        [
            .. _runs.Select(
                (run, index) =>
                    new ComparedRun(
                        names[index],
                        Path.GetRelativePath(folder.Location, run.Folder.Location),
                        _read[index].Summary
                    )
            ),
        ];
        SettingDifference[] differences = SettingDifferences.Of(_runs);
        var summary = new ComparisonSummary(runs, differences, [.. Warnings(runs, differences)])
        {
            Verdict = ComparisonWords.Verdict(runs),
        };
        var data = new
        {
            Summary = summary,
            RateUnit = _unit.Name,
            Runs = _read.Select(run => run.Page),
        };
        string[] scripts = ["series.js", "panels.js", "time-window.js", "distribution.js"];
        folder.WriteWhole(RunWriter.ReportName, file => HtmlPage.Write(file, "compare", "MobilitySim comparison", data, scripts));
        folder.WriteWhole(RunWriter.SummaryName, JsonOutput.Indented(summary));
        return summary;
    }

    /// <summary>A run's summary and its data for the page, with the page's rates in the comparison's unit.</summary>
    private (RunSummary, object) Read(StoredRun run)
    {
        (RunSummary summary, RunCharts charts, RateHistogram minRates) = run.Read();
        double scale = summary.Unit().ScaleTo(_unit);
        var page = new
        {
            MeanRate = scale * summary.MeanShownRate(),
            P05Rate = scale * summary.P05ShownRate(),
            Description = RunWords.Describe(run.Scenario),
            charts.Changes,
            MinRate = charts.MinRate.MeansWithRange(3).Times(scale),
            Harm = charts.Harm.Means(4),
            Quantiles = RunReport.Quantiles(minRates).Select(rate => scale * rate),
        };
        return (summary, page);
    }

    private static IEnumerable<string> Warnings(ComparedRun[] runs, SettingDifference[] differences)
    {
        bool Differs(string key) => differences.Any(setting => setting.Key.StartsWith(key, StringComparison.Ordinal));

        foreach (ComparedRun run in runs.Where(run => !run.Summary.Complete))
        {
            yield return $"{run.Name} is incomplete: it stopped before its end.";
        }

        if (runs.DistinctBy(run => run.Summary.SimulatedSeconds).Count() > 1)
        {
            yield return "The runs differ in their lengths, so their counts, such as handovers, are not of the same thing.";
        }

        if (runs.Select(run => run.Summary.NeedKbps).OfType<double>().Distinct().ToArray() is [_, _, ..] needsKbps)
        {
            string needs = Wording.Series(needsKbps.Select(RateUnit.Text));
            yield return $"The runs differ in their needs, {needs}, so the shares that meet them are not of the same thing.";
        }

        if (runs.DistinctBy(run => run.Summary.OutageKbps).Count() > 1)
        {
            yield return "The runs differ in what counts as an outage, so their outages are not of the same thing.";
        }

        if (Differs("Flight:Files"))
        {
            yield return Differs("Network:Origin")
                ? "The runs differ in their flights, each with its own network. 'sweep --vary trajectory=A,B' flies them through one."
                : "The runs differ in their flights.";
        }

        if (Differs("Simulation:Seed"))
        {
            yield return "The runs differ in their seeds, and so in their ground users and fading.";
        }

        if (Differs("Simulation:Scoring"))
        {
            yield return "The runs are scored differently: instant scoring overstates the rates of short periods.";
        }
    }

    /// <summary>The folders' own names, unless two are the same.</summary>
    private string[] Names()
    {
        string[] paths = [.. _runs.Select(run => Path.TrimEndingDirectorySeparator(run.Folder.Location))];
        string[] names = [.. paths.Select(path => Path.GetFileName(Path.GetFullPath(path)))];
        return names.Distinct().Count() == names.Length ? names : paths;
    }
}
