using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Reporting.Runs;

namespace MobilitySim.Reporting.Logs;

/// <summary>One page over all parts of a log: <c>log.html</c> and <c>log.js</c>.</summary>
internal static class LogReport
{
    private static readonly string[] Scripts = ["series.js", "panels.js", "time-window.js", "unmeasured.js"];

    /// <summary>The page's file name, which spares the report of a run that was in the folder before the log.</summary>
    public static string NameIn(string location) => HoldsOwnRun(location) ? "log.html" : RunWriter.ReportName;

    public static LogOverview Write(ResultFolder folder, CancellationToken stopping)
    {
        var overview = new LogOverview();
        if (HoldsOwnRun(folder.Location))
        {
            var own = new LogPart(folder.Location, BegunUtc: default);
            Add(overview, "the run before the parts", own, RunWriter.ReportName, stopping);
        }

        foreach (LogPart part in LogPart.AllIn(folder.Location))
        {
            Add(overview, part.Name, part, $"{part.Name}/{RunWriter.ReportName}", stopping);
        }

        if (overview.Parts.Count == 0)
        {
            throw new BadInputException(folder.Location, $"has no part that can be read. {overview.Warnings.FirstOrDefault()}");
        }

        var data = new
        {
            RateUnit = overview.Unit.Name,
            overview.Need,
            Figures = Figures(overview),
            overview.Parts,
            overview.Gaps,
            overview.Warnings,
            overview.MinRate,
        };
        folder.WriteWhole(NameIn(folder.Location), file => HtmlPage.Write(file, "log", "MobilitySim log", data, Scripts));
        return overview;
    }

    public static Figure[] Figures(LogOverview log)
    {
        LogGap[] between = [.. log.Gaps.Where(gap => gap is { IsLogged: false, IsClockStep: false })];
        LogGap[] skipped = [.. log.Gaps.Where(gap => gap.IsClockStep)];
        int incomplete = log.Parts.Count(part => !part.Summary.Complete);
        long dropouts = log.Parts.Sum(part => part.Summary.Dropouts ?? 0);
        string Rate(double? rate) => rate is null ? "none" : $"{rate:0.00} {log.Unit}";
        long failures = log.Parts.Sum(part => part.Summary.Failures());
        return
        [
            .. RunWords.Need(log.NeedKbps, log.NeedMet, "the measured ticks"),
            new("Logged", Length(log.LoggedS), $"in {Wording.Count(log.Parts.Count, "part")}, {incomplete:N0} incomplete"),
            new(
                "Not logged",
                Length(between.Sum(gap => gap.ToS - gap.FromS)),
                $"in {Wording.Count(between.Length, "gap")} between parts"
            ),
            .. skipped.Length > 0
                ?
                [
                    new(
                        "Skipped by the clock",
                        Length(skipped.Sum(gap => gap.ToS - gap.FromS)),
                        $"in {Wording.Count(skipped.Length, "gap")}: it was set, or the machine slept"
                    ),
                ]
                : Array.Empty<Figure>(),
            new(
                "Not measured",
                Length(log.UnmeasuredS),
                $"with a UAV lost or the logger stalled; {Wording.Count(dropouts, "dropout")}"
            ),
            new("Least UAV rate, mean", Rate(log.MinRates.Mean), "over the measured ticks"),
            new("Least UAV rate, 5th pct", Rate(log.MinRates.Quantile(0.05)), "over the measured ticks"),
            new("Handovers", $"{log.Parts.Sum(part => part.Summary.Handovers):N0}", "in all parts"),
            .. log.Parts.Any(part => part.Summary.LinkFailures is not null)
                ? [new("Links lost", $"{failures:N0}", "in all parts")]
                : Array.Empty<Figure>(),
        ];
    }

    private static string Length(double seconds) => seconds < 7200 ? $"{seconds:#,0.#} s" : $"{seconds / 3600:#,0.0} h";

    private static bool HoldsOwnRun(string location) => File.Exists(Path.Combine(location, RunTables.Timeline));

    private static void Add(LogOverview overview, string name, LogPart part, string link, CancellationToken stopping)
    {
        string report = Path.Combine(part.Location, RunWriter.ReportName);
        if (!File.Exists(report))
        {
            TryToReport(part, overview.Warnings, stopping);
        }

        string? reportLink = File.Exists(report) ? link : null;
        Reading.UntilStopped(() => overview.Add(name, part.Location, reportLink, part.ReadSummary()), stopping);
    }

    /// <summary>Makes the report that a killed part lacks, unless the part is still being written.</summary>
    private static void TryToReport(LogPart part, List<string> warnings, CancellationToken stopping)
    {
        try
        {
            using ClaimedFolder? folder = ClaimedFolder.IfFree(part.Location);
            if (folder is not null)
            {
                StoredRun.RebuildReport(folder, stopping);
            }
        }
        catch (BadInputException damaged)
        {
            warnings.Add($"{part.Name} has no report: {damaged.Message}");
        }
    }
}
