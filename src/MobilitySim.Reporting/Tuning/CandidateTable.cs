using MobilitySim.Input;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Reporting.Tuning;

/// <summary>The candidates as cells of text, the same in the terminal and on the page.</summary>
internal static class CandidateTable
{
    // Beyond this, a change only says that the best candidate's link is dead.
    private const double LargestShownChange = 9;

    /// <summary>The headers come first. It is empty for a tuning that has no candidates.</summary>
    public static string[][] Of(TuningSummary summary)
    {
        string rate = summary.Goal == RateGoal.P05 ? "5th pct" : summary.RateUnit;
        string[] headers =
        [
            "Stations by",
            "Powers",
            "Updates",
            .. summary.NeedKbps is null ? Array.Empty<string>() : ["Need met"],
            rate,
            "vs best",
            "Harm",
            "Ground loss",
            .. summary.Expected.FailuresPerMin is not null ? ["Lost/min"] : Array.Empty<string>(),
            "",
        ];
        return summary.Candidates.Length == 0
            ? []
            : [headers, .. summary.Candidates.Select(candidate => Row(candidate, summary))];
    }

    private static string[] Row(CandidateResult candidate, TuningSummary summary) =>
        [
            candidate.Solver,
            TuningWords.Powers(candidate),
            candidate switch
            {
                { UsesUpdateClock: false } => "none",
                { PeriodS: double periodS } => TuningWords.Time(periodS),
                _ => "once",
            },
            .. candidate.NeedMetFraction is double met ? [Wording.NeverRoundedUp(met)] : Array.Empty<string>(),
            $"{ShownRate(candidate, summary):0.00}",
            candidate.Change.Mean > LargestShownChange ? "far more" : $"{StudyWords.Signed(candidate.Change.Mean * 100)} %",
            $"{candidate.GroundHarmInFlight * 100:0.00} %",
            $"{candidate.GroundRateLoss * 100:0} %",
            .. candidate.FailuresPerMin is double failures ? [$"{failures:0.00}"] : Array.Empty<string>(),
            new VerdictTables(summary).NoteOf(candidate),
        ];

    private static double? ShownRate(CandidateResult candidate, TuningSummary summary) =>
        summary.Goal == RateGoal.P05
            ? summary.Unit().Pick(candidate.P05MinUavRate, candidate.P05MinUavKbps)
            : summary.Unit().Pick(candidate.MeanMinUavRate, candidate.MeanMinUavKbps);
}
