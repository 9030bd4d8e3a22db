using MobilitySim.Input;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Comparisons;

/// <summary>Says how the best of several runs differs from the next.</summary>
internal static class ComparisonWords
{
    /// <summary>A run with no least rate is named, and not ranked.</summary>
    public static string Verdict(ComparedRun[] runs)
    {
        ComparedRun[] rated = Array.FindAll(runs, run => run.Summary.MeanShownRate() is not null);
        IEnumerable<string> unrated = runs.Except(rated)
            .Select(run => $"{run.Name} has no least rate: {RunWords.NoRate(run.Summary)}.");
        string ranking = rated.Length > 1 ? Ranking(rated, ShowsHarmInFlight(runs)) : "So the rates cannot be compared.";
        return string.Join(' ', [.. unrated, ranking]);
    }

    /// <summary>False where a run in which UAVs flew knows only its harm over all ticks.</summary>
    public static bool ShowsHarmInFlight(ComparedRun[] runs) =>
        !runs.Any(run => run.Summary is { GroundHarmInFlight: null, GroundHarm: not null, MeanMinUavRate: not null });

    /// <summary>The best is by the need where all runs have the same one, and else by the rate.</summary>
    private static string Ranking(ComparedRun[] runs, bool showsHarmInFlight)
    {
        RateUnit unit = RateUnit.Common(runs.Select(run => run.Summary.Unit()));
        double? needKbps = runs.DistinctBy(run => run.Summary.NeedKbps).Count() == 1 ? runs[0].Summary.NeedKbps : null;
        double RateOf(ComparedRun run) => run.Summary.MeanShownRate() * run.Summary.Unit().ScaleTo(unit) ?? 0;
        double MetBy(ComparedRun run) => needKbps is null ? 0 : run.Summary.NeedMetFraction ?? 0;

        ComparedRun[] ranked = [.. runs.OrderByDescending(run => (MetBy(run), RateOf(run)))];
        (ComparedRun best, ComparedRun next) = (ranked[0], ranked[1]);
        string rival = runs.Length > 2 ? $"{next.Name}, the next best" : next.Name;
        string flight = best.Summary.UnmeasuredS > 0 || next.Summary.UnmeasuredS > 0 ? "the measured flight" : "the flight";
        string[] differences =
        [
            .. needKbps is double kbps
                ?
                [
                    $"meets the need of {RateUnit.Text(kbps)} for {Against(MetBy(best), MetBy(next), Wording.NeverRoundedUp)} of {flight}",
                ]
                : Array.Empty<string>(),
            $"gives {Change(RateOf(best), RateOf(next))} mean least rate, {RateOf(best):0.00} against {RateOf(next):0.00} {unit}",
        ];
        string verdict =
            $"Against {rival}, {best.Name} {string.Join(", and ", differences)}{Harms(best.Summary, next.Summary, showsHarmInFlight)}. "
            + "That is one seed each; 'mobilitysim sweep --vary' tells whether a difference holds.";
        return MapTrust.Least([best.Summary.Trust(), next.Summary.Trust()])?.Beside(verdict) ?? verdict;
    }

    private static string Against(double first, double second, Func<double, string> shown) =>
        $"{shown(first)} against {shown(second)}";

    private static string Change(double rate, double other) =>
        Math.Abs(rate - other) <= 0.0005 * other ? "the same"
        : other == 0 ? "more"
        : $"{100 * Math.Abs((rate / other) - 1):0.0} % {(rate > other ? "more" : "less")}";

    private static string Harms(RunSummary first, RunSummary second, bool isInFlight) =>
        (first.GroundHarmInFlight, second.GroundHarmInFlight, first.GroundHarm, second.GroundHarm) switch
        {
            (double harm, double other, _, _) when isInFlight =>
                $", at a ground harm in flight of {Against(harm, other, Percent)}",
            (_, _, double harm, double other) => $", at a ground harm of {Against(harm, other, Percent)}",
            _ => "",
        };

    private static string Percent(double share) => $"{100 * share:0.00} %";
}
