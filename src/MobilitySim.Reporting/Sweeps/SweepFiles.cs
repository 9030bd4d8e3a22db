using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Html;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Reporting.Sweeps;

/// <summary>The content of a sweep's <c>summary.json</c>.</summary>
internal sealed record SweepSummary(
    bool Complete,
    int Seeds,
    int Settings,
    Tolerances Tolerances,
    Recommendation[] Recommendations,
    string[] Warnings
)
{
    public int FormatVersion { get; init; } = 2;

    /// <summary>On a radio map, its error and how much it covers of the flight that it covers least.</summary>
    public string? MapTrust { get; init; }

    public AxisAnswer[] Axes { get; init; } = [];

    /// <summary>Null unless several were given.</summary>
    public AxisAnswer? Controllers { get; init; }
}

/// <summary>What is worked out from a sweep's pieces: the tables, the summary and the report.</summary>
internal static class SweepFiles
{
    public const string TableName = "sweep.csv",
        RunsName = "runs.csv",
        RivalsName = "tuned-nearest.csv",
        FeedbackName = "tuned-feedback.csv";

    public static string[] FileNames =>
        [TableName, RunsName, RivalsName, FeedbackName, RunWriter.SummaryName, RunWriter.ReportName];

    public static SweepSummary Write(ResultFolder folder, SweepResults results, Tolerances tolerances)
    {
        var answers = new AxisAnswers(results, tolerances);
        var summary = new SweepSummary(
            results.Complete,
            results.Seeds.Length,
            results.Manifest.Cells.Count(cell => cell.RivalOffsetDb is null),
            tolerances,
            [.. results.Recommend(tolerances)],
            [.. results.Manifest.Notes, .. results.Warnings()]
        )
        {
            MapTrust = MapTrust.Least(results.Cells.Select(cell => cell.Trust))?.Sentence(),
            Axes = answers.OfFirstSolver(),
            Controllers = answers.AmongControllers(),
        };
        folder.WriteWhole(TableName, SweepTables.Means(results));
        folder.WriteWhole(RunsName, SweepTables.Runs(results));
        if (results.Rivals.Length > 0)
        {
            folder.WriteWhole(RivalsName, SweepTables.Rivals(results));
        }

        if (results.FeedbackRivals.Length > 0)
        {
            folder.WriteWhole(FeedbackName, SweepTables.FeedbackRivals(results));
        }

        var data = new
        {
            Summary = summary,
            RateUnit = results.Unit.Name,
            results.Manifest.Description,
            results.Manifest.AxisKeys,
            OtherAxes = answers.OfOtherSolvers(),
            Cells = results.Cells.Select(cell => new
            {
                Solver = cell.Cell.Name(),
                cell.Cell.Trigger,
                cell.Cell.Timing,
                cell.Cell.AxisValues,
                PeriodS = cell.Cell.PeriodS() is double seconds && double.IsFinite(seconds) ? seconds : (double?)null,
                Rate = Spread.Of(cell.MeanRate),
                Ground = Spread.Of(cell.GroundViolation),
                Harm = Spread.IfKnown(cell.GroundHarm),
                Floor = cell.GroundFloor?.Mean,
                PowerDbm = cell.TxPowerDbm?.Mean,
                Gain = cell.Cell.Optimises ? results.RivalOf(cell.Cell)?.Compare(cell) : null,
                IgnoresTiming = cell.Cell.IgnoresTiming(),
                FeedbackGain = results.AgainstFeedback(cell),
                EqualLossGain = cell.Cell.Optimises ? results.RivalOf(cell.Cell)?.CompareAtEqualLoss(cell) : null,
                RateLoss = cell.GroundRateLoss?.Mean,
                WorstHarm = cell.WorstGroundHarm?.Mean,
                P05 = cell.P05Rate.Mean,
                NeedMet = cell.NeedMet?.Mean,
                FailuresPerMin = cell.FailuresPerMin?.Mean,
                Outage = cell.Outage.Mean,
                cell.UpdatesPerS,
                cell.HandoversPerMin,
                cell.PingPongsPerMin,
                cell.SolveMsPerS,
                Pareto = results.IsOnParetoFront(cell),
            }),
            Rivals = results.Rivals.Select(rival => new
            {
                rival.Cell.AxisValues,
                OffsetDb = rival.Cell.RivalOffsetDb,
                Rate = rival.MeanRate.Mean,
                Harm = rival.GroundHarm?.Mean,
            }),
        };
        string[] scripts = ["study.js", "axes.js"];
        folder.WriteWhole(RunWriter.ReportName, file => HtmlPage.Write(file, "sweep", "MobilitySim sweep", data, scripts));
        folder.WriteWhole(RunWriter.SummaryName, JsonOutput.Indented(summary));
        return summary;
    }
}
