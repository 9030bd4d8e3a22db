using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Reporting.Tuning;

/// <summary>The candidates as cells of text, the same in the terminal and on the page.</summary>
internal static class CandidateTable
{
    /// <summary>The headers come first. It is empty for a tuning that has no candidates.</summary>
    public static string[][] Of(TuningSummary summary)
    {
        string rate = summary.Goal == RateGoal.Mean ? "bit/s/Hz" : "5th pct";
        string[] headers = ["Stations by", "Powers", "Updates", rate, "vs best", "Harm", "Ground loss", ""];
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
            $"{(goal == RateGoal.Mean ? candidate.MeanMinUavRate : candidate.P05MinUavRate):0.00}",
            $"{StudyWords.Signed(candidate.Change.Mean * 100)} %",
            $"{candidate.GroundHarmInFlight * 100:0.00} %",
            $"{candidate.GroundRateLoss * 100:0} %",
            candidate.Outcome switch
            {
                Outcome.Recommended => "use this",
                Outcome.TooCloseToCall => "too close to call",
                Outcome.HarmsTooMuch => "over the budget",
                _ => "",
            },
        ];
}
