using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Sweeps;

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
/// <param name="BeatsNearestUpTo">The longest period up to which every period beats <c>nearest</c> at its usual power.</param>
/// <param name="Text">The answer in words.</param>
internal sealed record Recommendation(
    string Solver,
    string[] AxisValues,
    Verdict Verdict,
    string? Period,
    string? BeatsNearestUpTo,
    string Text
)
{
    /// <summary>The period with the highest mean rate.</summary>
    public string? BestPeriod { get; init; }

    /// <summary>Whether a period outside those tried could change the answer.</summary>
    public bool AtEdge { get; init; }

    /// <summary>Of the recommended period, or else of the best.</summary>
    public Comparison? AgainstTunedNearest { get; init; }

    /// <summary>The same against the best feedback rule; null where the powers are fixed.</summary>
    public Comparison? AgainstTunedFeedback { get; init; }

    /// <summary>The same against the <c>nearest</c> that takes as much of the ground users' rate.</summary>
    public Comparison? AtEqualRateLoss { get; init; }
}

/// <summary>Puts one solver's curve into a recommendation.</summary>
/// <param name="curve">One solver's cells, by rising period.</param>
/// <param name="tolerances">What the user can accept.</param>
internal sealed class Recommender(CellResult[] curve, Tolerances tolerances)
{
    public const int FewestSeeds = 5;

    /// <summary>The narrow band never loses a link, but a real one that is handed over later than this may be.</summary>
    public const double SlowestPollingS = 1;

    private readonly PeriodChoice _choice = new(curve, tolerances);

    /// <summary><c>nearest</c> at its usual power, if it was run.</summary>
    public CellResult? Nearest { get; init; }

    /// <summary>Null for a sweep that format 1 stored.</summary>
    public TunedRule? Rival { get; init; }

    public Func<CellResult, Comparison?>? AgainstFeedback { get; init; }

    /// <summary>The names of the further axes.</summary>
    public string[] AxisKeys { get; init; } = [];

    private SweepCell Setting => curve[0].Cell;

    private int SeedCount => curve[0].Runs.Length;

    public Recommendation Recommend()
    {
        string subject = Setting.Name() + string.Concat(AxisKeys.Zip(Setting.AxisValues, (key, value) => $", {key} = {value}"));
        if (SeedCount < FewestSeeds)
        {
            string plea =
                $"too few seeds ({SeedCount}) to recommend a period; use at least {FewestSeeds}, and better 24, with --seeds.";
            return new Recommendation(Setting.Name(), Setting.AxisValues, Verdict.TooFewSeeds, null, null, $"{subject}: {plea}");
        }

        CellResult? chosen = _choice.Chosen;
        CellResult shown = chosen ?? _choice.Best;
        Comparison? comparison = Setting.Optimises ? Rival?.Compare(shown) : null;
        string? edge = Edge(chosen);
        Comparison? againstFeedback = AgainstFeedback?.Invoke(shown);
        Comparison? atEqualLoss = Setting.Optimises ? Rival?.CompareAtEqualLoss(shown) : null;
        string?[] sentences =
        [
            Answer(chosen),
            LostLinks(shown) ?? SlowPolling(chosen),
            Hope(chosen),
            Costs(shown),
            GroundCosts(shown),
            Against(comparison),
            againstFeedback is null
                ? null
                : StudyWords.Against($"the {SettingNode.Spell(againstFeedback.Rule)} rule at equal harm", againstFeedback),
            atEqualLoss is null ? null : StudyWords.Against("nearest at an equal loss of ground rate", atEqualLoss),
            FreeHandovers(shown),
            edge,
        ];
        string advice = $"{subject}: {string.Join(' ', sentences.OfType<string>())}";
        string text = shown.Trust?.Beside(advice) ?? advice;
        return new Recommendation(
            Setting.Name(),
            Setting.AxisValues,
            VerdictOn(chosen),
            chosen?.Cell.Timing,
            BeatsNearestUpTo(),
            text
        )
        {
            BestPeriod = _choice.Best.Cell.Timing,
            AtEdge = edge is not null,
            AgainstTunedNearest = comparison,
            AgainstTunedFeedback = againstFeedback,
            AtEqualRateLoss = atEqualLoss,
        };
    }

    private static string? FreeHandovers(CellResult shown) =>
        shown.Runs[0].InterruptionS == 0 && shown.HandoversPerMin > 0
            ? $"This rests on free handovers, {shown.HandoversPerMin:0.#} a minute; --timing typical charges for them."
            : null;

    private static string? SlowPolling(CellResult? chosen) =>
        chosen?.Cell is { Solver: SolverKind.Nearest } cell && cell.PeriodS() > SlowestPollingS
            ? "Whatever the rate allows, look for the strongest station at least every "
                + $"{SlowestPollingS} s, or a real link may be lost."
            : null;

    private static string? GroundCosts(CellResult shown) =>
        shown is { GroundRateLoss: Estimate loss, WorstGroundHarm: Estimate worst }
            ? $"They lose {StudyWords.Percent(loss.Mean)} of their rate, and the worst-hit user's harm is "
                + $"{StudyWords.Percent(worst.Mean)}."
            : null;

    /// <summary>The rate hides a lost link, which costs only a moment of it. Null without a standard.</summary>
    private string? LostLinks(CellResult shown)
    {
        if (shown.FailuresPerMin is not Estimate failures)
        {
            return null;
        }

        CellResult safest = curve.MinBy(cell => cell.FailuresPerMin?.Mean) ?? shown;
        string rival = shown.LosesLinkMoreThan(safest)
            ? $", against {safest.FailuresPerMin?.Mean:0.0#} at {safest.Cell.Timing}, so update more often if the link must hold"
            : "";
        return $"At {shown.Cell.Timing} the link is lost {failures.Mean:0.0#} times a minute{rival}.";
    }

    private Verdict VerdictOn(CellResult? chosen)
    {
        if (chosen is null)
        {
            return Verdict.NoneQualifies;
        }

        return chosen == curve[0] ? Verdict.OnlyShortest : Verdict.Recommended;
    }

    private string Answer(CellResult? chosen)
    {
        string?[] kept =
        [
            curve.Length > 1
                ? $"the loss against the best period ({_choice.Best.Cell.Timing}) within {StudyWords.Percent(tolerances.MaxLoss)}"
                : null,
            tolerances.MaxGroundViolation is double ground ? $"ground violation within {StudyWords.Percent(ground)}" : null,
            tolerances.MaxOutage is double outage ? $"outage within {StudyWords.Percent(outage)}" : null,
        ];
        string limits = $"{string.Join(", ", kept.OfType<string>())} at 95 % confidence ({Wording.Count(SeedCount, "seed")})";
        bool hasLimits = Array.Exists(kept, limit => limit is not null);
        return VerdictOn(chosen) switch
        {
            Verdict.NoneQualifies when hasLimits => $"no period qualifies: none is shown to keep {limits}.",
            _ when curve.Length == 1 =>
                $"only one period was tried{(hasLimits ? $", which keeps {limits}" : "")}; give --periods to compare several.",
            Verdict.OnlyShortest =>
                $"re-optimise every {Setting.Timing}, the shortest period tried: no longer period keeps {limits}.",
            _ when chosen?.Cell.PeriodS() is double.PositiveInfinity => $"optimise once and never again, which keeps {limits}.",
            _ => $"re-optimise every {chosen?.Cell.Timing}, the longest period tried that keeps {limits}.",
        };
    }

    private string? Hope(CellResult? chosen) =>
        _choice.Hopeful is CellResult hopeful && hopeful != chosen
            ? $"On the means alone {hopeful.Cell.Timing} would qualify; more seeds may confirm it."
            : null;

    private string Costs(CellResult shown)
    {
        string harm = shown.GroundHarm is Estimate known
            ? $"harms ground users on {StudyWords.Percent(known.Mean)} of their ticks"
            : $"misses the ground target on {StudyWords.Percent(shown.GroundViolation.Mean)} of ticks";
        string loss = curve.Length == 1 ? "" : $"loses {StudyWords.Percent(_choice.LossOf(shown))}, and ";
        return $"At {shown.Cell.Timing} it {loss}{harm}.";
    }

    private string? Against(Comparison? comparison)
    {
        if (comparison is not null)
        {
            return StudyWords.AgainstTunedNearest(comparison, SeedCount);
        }

        return Setting.Solver.Optimises()
            ? "This sweep is of format 1, which overstates short periods and has no baseline at equal harm; run it "
                + "again for a fair answer."
            : null;
    }

    private string? Edge(CellResult? chosen)
    {
        if (curve.Length == 1)
        {
            return null;
        }

        if (chosen == curve[^1])
        {
            return double.IsFinite(chosen.Cell.PeriodS() ?? 0)
                ? "The answer is at the edge of the periods tried: a longer one may do."
                : null;
        }

        return _choice.Best == curve[0]
            ? "The best period is at the edge of those tried: a shorter one may be better, and the loss greater."
            : null;
    }

    private string? BeatsNearestUpTo() =>
        Nearest is not null && Setting.Solver.Optimises()
            ? curve.TakeWhile(cell => cell.RateAbove(Nearest).Low > 0).LastOrDefault()?.Cell.Timing
            : null;
}
