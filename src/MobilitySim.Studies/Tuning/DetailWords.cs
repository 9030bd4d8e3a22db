using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning says beyond its verdict, on its page and with <c>--verbose</c>.</summary>
internal sealed class DetailWords(TuningSummary summary, TimeSpan powerLatency)
{
    public string[] Paragraphs()
    {
        string?[] paragraphs = [Firmness(), Gains(), Beams(), PowerLoop(), Weakest(summary.Weakest)];
        return [.. paragraphs.OfType<string>()];
    }

    private static string Against(string rule, Comparison comparison) =>
        StudyWords.Against(
            comparison.IsAtGivenPower ? $"{rule} with all the power that the budget allows" : $"{rule} at equal harm",
            comparison
        );

    private string Firmness()
    {
        string seeds = Wording.Count(summary.Seeds.ForPeriod.Count, "seed");
        string within = $"within {StudyWords.Percent(summary.MaxLoss)} of its best";
        if (summary.Optimiser.PeriodIsShown != true)
        {
            return $"The optimiser's period is the best one tried: {seeds} could not show any to be {within}.";
        }

        CurvePoint? next = summary.Curves.NextLongerUpdate();
        string waiting = next switch
        {
            null => "",
            { LosesTheLink: true } => $" Updating {Often(next.PeriodS)} would lose the link more often than a3.",
            { HarmsTooMuch: true } => $" Updating {Often(next.PeriodS)} would raise the harm to {StudyWords.Percent(next.Harm)}.",
            _ => $" Updating {Often(next.PeriodS)} would lose {StudyWords.Percent(-Protected(next).Mean)}.",
        };
        return $"The optimiser's period is the longest shown to stay {within} (95 % confidence, {seeds}).{waiting}";
    }

    private Measured Protected(CurvePoint point) => summary.Goal == RateGoal.P05 ? point.P05Change ?? point.Change : point.Change;

    private string Gains()
    {
        OptimiserTried tried = summary.Optimiser;
        string?[] sentences =
        [
            "The optimiser's gains, with 95 % intervals.",
            tried.AgainstTunedFeedback is Comparison rule ? Against($"the {SettingNode.Spell(rule.Rule)} rule", rule) : null,
            Against("nearest", tried.AgainstTunedNearest),
            tried.WithoutPlan is Comparison guessing ? StudyWords.Against("it without the flight plan", guessing) : null,
            tried.AtEqualRateLoss is Comparison equalLoss
                ? StudyWords.Against("it at an equal loss of ground rate", equalLoss)
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private string Beams()
    {
        CurvePoint[] curve = summary.Curves.Beams;
        if (summary.BeamPeriodS == 0)
        {
            double loss = -Protected(curve[1]).Mean;
            string holding = $"holding them {Time(curve[1].PeriodS ?? 0)} loses {StudyWords.Percent(loss)}";
            return loss > summary.MaxLoss
                ? $"Beams must be fresh: {holding}."
                : $"The seeds were too few to show how long beams may be held; {holding}.";
        }

        CurvePoint chosen = curve.Single(point => point.IsChosen);
        string orMore = chosen == curve[^1] ? " or more" : "";
        string held = $"Beams may be held for {Time(summary.BeamPeriodS)}{orMore} at the same loss";
        double mostHarm = PeriodSearch.MostHarm(summary.GroundBudget, curve[0].Harm);
        if (chosen.Harm <= mostHarm)
        {
            return $"{held}.";
        }

        double harmlessS = curve.TakeWhile(point => point.Harm <= mostHarm).Last().PeriodS ?? 0;
        string remedy = harmlessS > 0 ? $"hold them {Time(harmlessS)} at most" : "keep them fresh";
        return $"{held}, but that raises the ground harm to {StudyWords.Percent(chosen.Harm)}; to spare ground users, {remedy}.";
    }

    private string? PowerLoop()
    {
        CurvePoint[] curve = summary.Curves.PowerLoop;
        if (curve.Length == 0)
        {
            return null;
        }

        IEnumerable<string> changes = curve.Select(point =>
            $"{Change(point.Change.Mean)} {Often(point.PeriodS)}{(point.HarmsTooMuch ? " (over the budget)" : "")}"
        );
        return $"Against this advice, a loop that plans powers {Time(powerLatency.TotalSeconds)} late would give "
            + $"{Wording.Series(changes)}. "
            + "Such loops gain by holding ground users just over their target, which takes more of their rate. "
            + "Give --power-period to make one a candidate.";
    }

    private string? Weakest(WeakestStretch? stretch)
    {
        if (stretch is null)
        {
            return null;
        }

        string place = stretch switch
        {
            { Latitude: double latitude, Longitude: double longitude, Place.Z: double heightM } =>
                $" at {latitude:0.00000}, {longitude:0.00000}, {heightM:0} m high",
            { Place: Position local } =>
                $" at {Along(local.X, "east", "west")}, {Along(local.Y, "north", "south")}, {local.Z:0} m high",
            _ => "",
        };
        double? rate = summary.RateUnit == RateUnit.Megabits.Name ? stretch.RateKbps / 1000 : stretch.RateBpsHz;
        return $"The link is weakest from {stretch.FromS:0.#} to {stretch.ToS:0.#} s, at {rate:0.00} {summary.RateUnit}, "
            + $"with UAV {Wording.Quote(stretch.Uav)}{place}. {Limit(stretch)}";
    }

    private static string Along(double metres, string forward, string back) =>
        $"{Math.Abs(metres):0} m {(metres < 0 ? back : forward)}";

    private static string Limit(WeakestStretch stretch)
    {
        string cause = stretch.Limit switch
        {
            StretchLimit.Noise => "Noise limits",
            StretchLimit.OtherUavs => "Other UAVs limit",
            StretchLimit.GroundUsers => "Ground users limit",
            StretchLimit.Handovers => "Handovers limit",
            StretchLimit.Beams => "Its beam limits",
            StretchLimit.Failures => "Lost links limit",
            StretchLimit.Power => "Its power limits",
            StretchLimit.Ceiling => "The carrier's top rate limits",
            StretchLimit.Backoff => "The low power that the network allows limits",
            _ => "Estimation error limits",
        };
        return $"{cause} it there for {stretch.LimitTickShare * 100:0} % of the time.";
    }
}
