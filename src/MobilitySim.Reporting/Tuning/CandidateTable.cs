using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Reporting.Tuning;

/// <summary>The candidates as cells of text, the same in the terminal and on the page.</summary>
internal static class CandidateTable
{
    /// <summary>The headers come first. It is empty for a tuning that has no candidates.</summary>
    public static string[][] Of(TuningSummary summary)
    {
        string rate = summary.Goal == RateGoal.Mean ? summary.RateUnit : "5th pct";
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
            .. summary.RateUnit == RateUnit.Megabits.Name ? ["Lost/min"] : Array.Empty<string>(),
            "",
        ];
        return summary.Candidates.Length == 0
            ? []
            : [headers, .. summary.Candidates.Select(candidate => Row(candidate, summary.Goal))];
    }

    private static string[] Row(CandidateResult candidate, RateGoal goal) =>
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
            $"{ShownRate(candidate, goal):0.00}",
            $"{StudyWords.Signed(candidate.Change.Mean * 100)} %",
            $"{candidate.GroundHarmInFlight * 100:0.00} %",
            $"{candidate.GroundRateLoss * 100:0} %",
            .. candidate.FailuresPerMin is double failures ? [$"{failures:0.00}"] : Array.Empty<string>(),
            candidate.Outcome switch
            {
                Outcome.LosesTheLink => "loses the link",
                Outcome.Recommended => "use this",
                Outcome.TooCloseToCall => "too close to call",
                Outcome.HarmsTooMuch => "over the budget",
                _ => "",
            },
        ];

    private static double ShownRate(CandidateResult candidate, RateGoal goal) =>
        goal == RateGoal.Mean
            ? candidate.MeanMinUavKbps / 1000 ?? candidate.MeanMinUavRate
            : candidate.P05MinUavKbps / 1000 ?? candidate.P05MinUavRate;
}
