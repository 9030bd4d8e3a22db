using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

/// <summary>What the user can accept, each as a share.</summary>
internal sealed record Tolerances(double MaxLoss = 0.05, double? MaxGroundViolation = null, double? MaxOutage = null);

internal enum Verdict
{
    Recommended,
    OnlyShortest,
    NoneQualifies,
    TooFewSeeds,
}

/// <param name="Solver">Whose curve it is.</param>
/// <param name="AxisValues">The further settings.</param>
/// <param name="Verdict">What kind of answer it is.</param>
/// <param name="Period">The recommended period, if any.</param>
/// <param name="BeatsNearestUpTo">The longest period up to which every period beats <c>nearest</c>; null if none does or it was not run.</param>
/// <param name="Text">The answer in words.</param>
internal sealed record Recommendation(
    SolverKind Solver,
    string[] AxisValues,
    Verdict Verdict,
    string? Period,
    string? BeatsNearestUpTo,
    string Text
);

/// <summary>
/// Picks the longest period whose loss against the shortest is within the tolerance. Each period is tested on its own,
/// so the curve need not be monotone, and the 5 % risk is split among them, so the choice as a whole holds at 95 %.
/// </summary>
internal static class Recommender
{
    public const int FewestSeeds = 5;
    private const double Risk = 0.05;

    /// <param name="curve">One solver's cells, by rising period.</param>
    /// <param name="nearest">The baseline, if it was run.</param>
    /// <param name="tolerances">What the user can accept.</param>
    /// <param name="axisKeys">The names of the further axes.</param>
    public static Recommendation Recommend(CellResult[] curve, CellResult? nearest, Tolerances tolerances, string[] axisKeys)
    {
        CellResult shortest = curve[0];
        string subject =
            SettingNode.Spell(shortest.Cell.Solver)
            + string.Concat(axisKeys.Zip(shortest.Cell.AxisValues, (key, value) => $", {key} = {value}"));
        if (shortest.Runs.Length < FewestSeeds)
        {
            return new Recommendation(
                shortest.Cell.Solver,
                shortest.Cell.AxisValues,
                Verdict.TooFewSeeds,
                null,
                null,
                $"{subject}: too few seeds ({shortest.Runs.Length}) to recommend a period; use at least {FewestSeeds}, and better 24, with --seeds."
            );
        }

        bool hasLimits = tolerances is not { MaxGroundViolation: null, MaxOutage: null };
        double confidence = 1 - (Risk / Math.Max(1, curve.Length - (hasLimits ? 0 : 1)));
        CellResult? chosen = curve.LastOrDefault(cell =>
            Qualifies(cell, shortest, tolerances, estimate => estimate.Margin(confidence) ?? 0)
        );
        CellResult? hopeful = curve.LastOrDefault(cell => Qualifies(cell, shortest, tolerances, _ => 0));
        (Verdict verdict, string answer) = Answer(chosen, shortest, tolerances);
        string more =
            hopeful is not null && hopeful != chosen
                ? $" On the means alone {hopeful.Cell.Timing} would qualify; more seeds may confirm it."
                : "";
        (string? beatsUpTo, string comparison) = shortest.Cell.Solver.Optimises() ? AgainstNearest(curve, nearest) : (null, "");
        return new Recommendation(
            shortest.Cell.Solver,
            shortest.Cell.AxisValues,
            verdict,
            chosen?.Cell.Timing,
            beatsUpTo,
            $"{subject}: {answer}{more}{comparison}"
        );
    }

    // The loss is within L exactly when the mean of rate − (1 − L) · shortest rate, paired by seed, is not negative.
    private static bool Qualifies(CellResult cell, CellResult shortest, Tolerances tolerances, Func<Estimate, double> margin) =>
        cell.RateAbove(shortest, 1 - tolerances.MaxLoss) is var spare
        && spare.Mean - margin(spare) >= 0
        && !(cell.GroundViolation.Mean + margin(cell.GroundViolation) > tolerances.MaxGroundViolation)
        && !(cell.Outage.Mean + margin(cell.Outage) > tolerances.MaxOutage);

    private static (Verdict, string) Answer(CellResult? chosen, CellResult shortest, Tolerances tolerances)
    {
        string limits =
            $"the loss against {shortest.Cell.Timing} within {Percent(tolerances.MaxLoss)}"
            + (tolerances.MaxGroundViolation is double ground ? $", ground violation within {Percent(ground)}" : "")
            + (tolerances.MaxOutage is double outage ? $", outage within {Percent(outage)}" : "")
            + $" at 95 % confidence ({Wording.Count(shortest.Runs.Length, "seed")})";
        if (chosen is null)
        {
            return (Verdict.NoneQualifies, $"no period qualifies: none keeps {limits}.");
        }

        string cost = $"the ground target is missed on {Percent(chosen.GroundViolation.Mean)} of ticks";
        if (chosen == shortest)
        {
            return (
                Verdict.OnlyShortest,
                $"re-optimise every {chosen.Cell.Timing}, the shortest period tried: no longer period keeps {limits}. There, {cost}."
            );
        }

        double loss = 1 - (chosen.MeanRate.Mean / shortest.MeanRate.Mean);
        string action =
            chosen.Cell.Timing == $"{Period.Never}" ? "optimise once and never again" : $"re-optimise every {chosen.Cell.Timing}";
        return (
            Verdict.Recommended,
            $"{action}, the longest period tried that keeps {limits}. It {(loss < 0 ? "gains" : "loses")} {Percent(Math.Abs(loss))}, and {cost}."
        );
    }

    private static (string?, string) AgainstNearest(CellResult[] curve, CellResult? nearest)
    {
        if (nearest is null)
        {
            return (null, " Add nearest to --solvers to see whether optimising pays at all.");
        }

        bool Beats(CellResult cell) => cell.RateAbove(nearest).Low > 0;
        string baseline = $"nearest (every {nearest.Cell.Timing})";
        int count = curve.TakeWhile(Beats).Count();
        string again = curve.Skip(count).Where(Beats).Select(cell => cell.Cell.Timing).ToList() is [_, ..] others
            ? $", except at {Wording.List(others)}"
            : "";
        return count == curve.Length ? (curve[^1].Cell.Timing, $" It beats {baseline} at every period tried.")
            : count == 0 ? (null, $" It is not shown to beat {baseline}{again}.")
            : (curve[count - 1].Cell.Timing, $" Beyond {curve[count - 1].Cell.Timing} it no longer beats {baseline}{again}.");
    }

    private static string Percent(double share) => share < 0.01 ? $"{share * 100:G2} %" : $"{share * 100:0.#} %";
}
