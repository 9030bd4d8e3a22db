using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Reporting.Tuning;

/// <summary>One period of the curve.</summary>
/// <param name="Cells">Its period and its figures.</param>
/// <param name="Note">What it loses, and why it was taken or refused.</param>
/// <param name="MeanKbps">The mean least rate.</param>
/// <param name="WorstKbps">Its 5th percentile.</param>
internal sealed record CurveRow(string[] Cells, string Note, double MeanKbps, double WorstKbps);

/// <summary>The curve and the three rows of a verdict as text, the same in the terminal and on the page.</summary>
internal sealed class VerdictTables(TuningSummary summary)
{
    public const string TooMuchHarm = "too much harm";
    private const string MoreLostLinks = "more lost links";

    public string CurveTitle =>
        $"The weakest UAV's rate in {RateName(summary)}, by how often "
        + summary.BestOptimiser() switch
        {
            { IsOwn: true, Solver: string name } => $"{Own(name)} decides",
            { Solver: "a3" or "nearest" } => "its power is planned",
            var optimiser => $"the {optimiser?.Solver} optimiser runs",
        }
        + (IsUsable && !CurveIsAdvised ? " (not advised)" : "");

    public string[] CurveHeaders => ["Every", .. FigureHeaders];

    public string Allowance => $"{Allowed(summary)} allowed";

    private string[] FigureHeaders => ["Mean", "Worst 5 %", .. summary.NeedKbps is null ? [] : (string[])["Need met"]];

    private string CandidateAllowance => Allowed(summary.Goal, summary.CandidateLoss());

    private bool IsUsable => summary.Recommendation.Usable != false;

    private bool CurveIsAdvised => IsUsable && summary.BestOptimiser()?.Outcome == Outcome.Recommended;

    public CurveRow[] Curve() => Array.ConvertAll(summary.Curves.ShownUpdates ?? [], RowOf);

    /// <summary>Today's network, the best simple rule and the best optimiser, after their headers.</summary>
    public string[][] Choices()
    {
        if (summary is not { AsToday: CandidateResult today } || summary.Winner() is not CandidateResult winner)
        {
            return [];
        }

        CandidateResult simple = winner.IsSimple() ? winner : BestSimpleRule();
        CandidateResult? optimiser = winner.IsSimple() ? summary.BestOptimiser() : winner;
        string rule = simple.Power == PowerMode.Fixed ? "a3" : SettingNode.Spell(simple.Power);
        string[] headers = [$"In {RateName(summary)}", .. FigureHeaders, "Ground loss", "Harm", ""];
        string[] untried = ["Best optimiser", .. headers[2..].Select(_ => ""), "not tried"];
        return
        [
            headers,
            RowOf("Today's network", today, summary.TodayWouldDo() ? "would do too" : NoteOf(today)),
            RowOf($"Best simple rule ({rule})", simple, NoteOf(simple)),
            optimiser is null ? untried : RowOf(LabelOf(optimiser), optimiser, NoteOf(optimiser)),
        ];
    }

    /// <summary>In a few words, why a candidate is advised or not.</summary>
    public string NoteOf(CandidateResult candidate) =>
        candidate.Outcome switch
        {
            Outcome.Recommended => IsUsable ? "use this" : "best found",
            _ when candidate.GroundHarmInFlight > summary.MostHarm => TooMuchHarm,
            Outcome.NotNeeded when IsUsable => "not needed",
            Outcome.TooCloseToCall when IsUsable => $"maybe over {CandidateAllowance} behind",
            Outcome.LosesTooMuch when IsUsable => $"over {CandidateAllowance} behind",
            Outcome.HarmsTooMuch => TooMuchHarm,
            Outcome.LosesTheLink => MoreLostLinks,
            Outcome.NotUsable => "not usable",
            _ => "",
        };

    /// <summary>What a period loses against the best.</summary>
    public static string LossOf(CurvePoint point, RateGoal? goal) =>
        (point.Loss, goal) switch
        {
            (null, _) => "",
            (<= 0, _) => "best",
            (_, RateGoal.Need) => $"-{point.Loss * 100:0.0} points",
            _ => $"-{point.Loss * 100:0.0} %",
        };

    private static string PeriodOf(double? periodS) => periodS is double known ? Time(known) : "once";

    private static string LabelOf(CandidateResult optimiser)
    {
        string period = PeriodOf(optimiser.UsesUpdateClock ? optimiser.PeriodS : optimiser.PowerPeriodS);
        return optimiser switch
        {
            { IsOwn: true } => $"Your controller ({period})",
            { UsesUpdateClock: false } => $"Planned powers ({period})",
            _ => $"Best optimiser ({period})",
        };
    }

    private CandidateResult BestSimpleRule() =>
        summary
            .Candidates.Where(each => each.IsSimple())
            .OrderBy(each => each.Outcome is Outcome.HarmsTooMuch or Outcome.LosesTheLink)
            .ThenByDescending(each => each.Change.Mean)
            .First();

    private string[] Figures(double meanKbps, double worstKbps, double? needMet) =>
        [
            Rate(summary, meanKbps),
            Rate(summary, worstKbps),
            .. needMet is double met ? [Wording.NeverRoundedUp(met)] : (string[])[],
        ];

    private string[] RowOf(string label, CandidateResult candidate, string note)
    {
        double worstKbps = candidate.P05MinUavKbps ?? candidate.P05MinUavRate * summary.BandwidthKHz;
        return
        [
            label,
            .. Figures(MeanKbps(summary, candidate), worstKbps, candidate.NeedMetFraction),
            $"{candidate.GroundRateLoss * 100:0} %",
            $"{candidate.GroundHarmInFlight * 100:0.00} %",
            note,
        ];
    }

    private CurveRow RowOf(CurvePoint point)
    {
        (double meanKbps, double worstKbps) = (point.Rate.Mean * summary.Unit().Kbps, point.P05 * summary.Unit().Kbps);
        string[] cells = [PeriodOf(point.PeriodS), .. Figures(meanKbps, worstKbps, point.NeedMetFraction)];
        return new CurveRow(cells, NoteOf(point), meanKbps, worstKbps);
    }

    private string NoteOf(CurvePoint point)
    {
        string loss = LossOf(point, summary.Curves.UpdatesGoal);
        return point switch
        {
            { LosesTheLink: true } => MoreLostLinks,
            { HarmsTooMuch: true } => TooMuchHarm,
            { Outcome: Outcome.NotUsable } => "not usable",
            { IsChosen: true } => $"{loss}, {(CurveIsAdvised ? "use this" : "chosen")}",
            { Outcome: Outcome.TooCloseToCall } => $"{loss}, maybe over {Allowed(summary)}",
            _ => loss,
        };
    }
}
