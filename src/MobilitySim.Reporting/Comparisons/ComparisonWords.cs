using MobilitySim.Input;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Comparisons;

/// <summary>Says how the best of several runs differs from the next.</summary>
internal static class ComparisonWords
{
    /// <summary>The best is by the need where all runs have the same one, and else by the rate.</summary>
    public static string Verdict(ComparedRun[] runs)
    {
        RateUnit unit = RateUnit.Common(runs.Select(run => run.Summary.Unit()));
        double? needKbps = runs.DistinctBy(run => run.Summary.NeedKbps).Count() == 1 ? runs[0].Summary.NeedKbps : null;
        double RateOf(ComparedRun run) => run.Summary.MeanShownRate() * run.Summary.Unit().ScaleTo(unit) ?? 0;
        double MetBy(ComparedRun run) => needKbps is null ? 0 : run.Summary.NeedMetFraction ?? 0;

        ComparedRun[] ranked = [.. runs.OrderByDescending(run => (MetBy(run), RateOf(run)))];
        (ComparedRun best, ComparedRun next) = (ranked[0], ranked[1]);
        string rival = runs.Length > 2 ? $"{next.Name}, the next best" : next.Name;
        string[] differences =
        [
            .. needKbps is double kbps
                ?
                [
                    $"meets the need of {RateUnit.Text(kbps)} for {Against(MetBy(best), MetBy(next), Wording.NeverRoundedUp)} of the flight",
                ]
                : Array.Empty<string>(),
            $"gives {Change(RateOf(best), RateOf(next))} mean least rate, {RateOf(best):0.00} against {RateOf(next):0.00} {unit}",
        ];
        string verdict =
            $"Against {rival}, {best.Name} {string.Join(", and ", differences)}{Harms(best.Summary, next.Summary)}. "
            + "That is one seed each; 'mobilitysim sweep --vary' tells whether a difference holds.";
        return MapTrust.Least([best.Summary.Trust(), next.Summary.Trust()])?.Beside(verdict) ?? verdict;
    }

    private static string Against(double first, double second, Func<double, string> shown) =>
        $"{shown(first)} against {shown(second)}";

    private static string Change(double rate, double other) =>
        Math.Abs(rate - other) <= 0.0005 * other ? "the same"
        : other == 0 ? "more"
        : $"{100 * Math.Abs((rate / other) - 1):0.0} % {(rate > other ? "more" : "less")}";

    private static string Harms(RunSummary first, RunSummary second) =>
        (first.GroundHarmInFlight, second.GroundHarmInFlight, first.GroundHarm, second.GroundHarm) switch
        {
            (double harm, double other, _, _) => $", at a ground harm in flight of {Against(harm, other, Percent)}",
            (_, _, double harm, double other) => $", at a ground harm of {Against(harm, other, Percent)}",
            _ => "",
        };

    private static string Percent(double share) => $"{100 * share:0.00} %";
}
