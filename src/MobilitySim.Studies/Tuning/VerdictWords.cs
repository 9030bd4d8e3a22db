using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Sweeps.StudyWords;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>The short answer, which shares one screen with the table of candidates. Each paragraph fits two lines.</summary>
/// <param name="summary">Of a tuning with candidates.</param>
/// <param name="recommended">The winner's settings.</param>
internal sealed class VerdictWords(TuningSummary summary, ScenarioSettings recommended)
{
    private const double MostQuietOutage = 0.01;

    private TuningAdvice Advice => summary.Recommendation;

    private CandidateResult Winner => summary.Candidates.Single(candidate => candidate.Outcome == Outcome.Recommended);

    private CandidateResult Optimiser => summary.Candidates[summary.Optimiser.Candidate ?? 0];

    public string[] Paragraphs()
    {
        string?[] paragraphs = [WhatToUse(), Trouble(), OneFlight(), Ground(), UpdatePeriod(), Gains(), FasterLoops()];
        return [.. paragraphs.OfType<string>()];
    }

    private static string Costs(Measured? change) =>
        -change?.Mean is double loss and >= Comparison.LeastThatMatters ? $"{loss * 100:0} %" : "under 1 %";

    private string WhatToUse()
    {
        PowerSettings power = recommended.Power;
        string within = $"within {Percent(summary.MaxLoss)} of the best{(summary.Goal == RateGoal.P05 ? " 5th percentile" : "")}";
        if (!Advice.OptimisingPays)
        {
            string powers = power.Control switch
            {
                PowerMode.Fixed =>
                    $"with the UAVs aiming at {Advice.TargetReceiveDbm:0.#} dBm ({Signed(Advice.PowerOffsetDb ?? 0)} dB)",
                PowerMode.Balance =>
                    $"and balance the UAVs' powers {Often(Winner.PowerPeriodS)} around {Signed(power.MeanLevelDb)} dB",
                _ => $"and the guard rule {Often(Winner.PowerPeriodS)} at a margin of {power.GuardMarginDb:0.#} dB",
            };
            return power.Control == PowerMode.Guard
                ? $"Use a3 handovers {powers}. It needs every station's ground SINRs within {Time(power.Latency.Value.TotalSeconds)}, and is {within}."
                : $"Use a3, the usual handover rule, {powers}. That is {within}, so no optimiser is needed.";
        }

        string timing = Winner switch
        {
            { UsesUpdateClock: false } => $" {Often(Winner.PowerPeriodS)}.",
            { PeriodS: double periodS } => $", and update every {Time(periodS)}.",
            _ => ". One update at the start is enough.",
        };
        string needs = power.Control == PowerMode.Guard ? " Guard needs every station's ground SINRs at once." : "";
        string surely = summary.Candidates.Any(candidate => candidate.Outcome == Outcome.TooCloseToCall) ? "surely " : "";
        return $"Use {Name(Winner)}{timing} Nothing simpler is {surely}{within}.{needs}";
    }

    private string? Trouble()
    {
        double outage = summary.Expected.OutageFraction.Mean;
        string?[] sentences =
        [
            outage > MostQuietOutage
                ? $"Outage: the weakest UAV is under {summary.OutageKbps} kbit/s for {Percent(outage)} of the time."
                : null,
            Advice.GroundHarmInFlight > BudgetFit.Leeway * summary.GroundBudget ? "No candidate keeps the ground budget." : null,
        ];
        return sentences.Any(sentence => sentence is not null) ? string.Join(' ', sentences.OfType<string>()) : null;
    }

    private string? OneFlight()
    {
        if (Advice.SingleFlight is not var (low, high))
        {
            return null;
        }

        Measured mean = summary.Expected.MeanMinUavRate;
        return $"In nine flights of ten, the weakest UAV averages {low:0.00} to {high:0.00} bit/s/Hz "
            + $"({low * summary.BandwidthKHz:N0} to {high * summary.BandwidthKHz:N0} kbit/s). "
            + $"The mean of many flights is {mean.Mean:0.00} ± {mean.High - mean.Mean:0.00}.";
    }

    private string Ground() =>
        Advice is { GroundRateLoss: double loss, GroundHarmInFlight: double harm, WorstGroundHarm: double worst }
            ? $"Ground users lose {loss * 100:0} % of their rate. The UAVs push them under their target for {harm * 100:0.00} % of the "
                + $"time (the harm; budget {Percent(summary.GroundBudget)}), and the worst-hit user for {worst * 100:0.00} %."
            : "There are no ground users to harm.";

    private string UpdatePeriod()
    {
        CurvePoint[] curve = summary.Curves.OptimiserUpdates;
        CurvePoint chosen = curve.Single(point => point.IsChosen);
        CurvePoint best = curve
            .Where(point => !point.HarmsTooMuch)
            .MaxBy(point => summary.Goal == RateGoal.Mean ? point.Rate.Mean : point.P05)
            ?? chosen;
        string need = chosen.PeriodS is null ? "need only one update" : $"have to run {Often(chosen.PeriodS)}";
        string opening = Optimiser == Winner ? "" : $"The best optimiser, {Name(Optimiser)}, would {need}. ";
        if (summary.Optimiser.PeriodIsShown != true)
        {
            return $"{opening}That period did best, but the seeds are too few to be sure; raise --seeds.";
        }

        if (best != chosen)
        {
            string subject =
                Optimiser == Winner
                    ? $"Updating {Often(chosen.PeriodS)}, not {Often(best.PeriodS)},"
                    : $"Against {Often(best.PeriodS)}, that";
            return $"{opening}{subject} costs the mean rate {Costs(chosen.Change)} and "
                + $"the 5th percentile {Costs(chosen.P05Change)}.";
        }

        CurvePoint? next = curve.SkipWhile(point => point != chosen).Skip(1).FirstOrDefault();
        return next switch
        {
            null => $"{opening}No shorter period does better.",
            { HarmsTooMuch: true } => $"{opening}Updating {Often(next.PeriodS)} would break the ground budget.",
            _ =>
                $"{opening}Updating {Often(next.PeriodS)} would cost the mean rate {Costs(next.Change)} and the 5th percentile {Costs(next.P05Change)}.",
        };
    }

    private string Gains()
    {
        OptimiserTried tried = summary.Optimiser;
        Comparison hardest = tried.AgainstTunedFeedback ?? tried.AgainstTunedNearest;
        if (hardest.Standing == Standing.Unmatched)
        {
            return "No power of the simple rules matches the optimiser's harm, so no gain is stated.";
        }

        if (Math.Max(Math.Abs(hardest.Gain), Math.Abs(tried.AgainstTunedNearest.Gain)) < Comparison.LeastThatMatters)
        {
            return "Against the simple rules, the optimiser makes no difference that matters (under 1 %).";
        }

        string?[] asides =
        [
            tried.WithoutPlan is Comparison guessing ? $"{Change(guessing.Gain)} without the flight plan" : null,
            tried.AtEqualRateLoss is { Standing: not Standing.Unmatched } equalLoss
                ? $"{Change(equalLoss.Gain)} at equal ground rate"
                : null,
        ];
        string aside = string.Join(", ", asides.OfType<string>()) is { Length: > 0 } known ? $" ({known})" : "";
        string feedback = tried.AgainstTunedFeedback is Comparison rule
            ? $"{Gain(rule)} over the {SettingNode.Spell(rule.Rule)} rule, and "
            : "";
        string terms = tried.AgainstTunedNearest.IsAtGivenPower ? "Within the budget" : "At equal harm";
        string verb = hardest.Gain < new TuningGoal().MaxLoss ? "adds little:" : "gives";
        return $"{terms}, the optimiser {verb} {feedback}{Gain(tried.AgainstTunedNearest)} over the nearest station{aside}.";
    }

    private string? FasterLoops()
    {
        if (summary.Curves.PowerLoop is not [CurvePoint loop, ..])
        {
            return null;
        }

        if (Math.Max(loop.Change.Mean, summary.Curves.Guard?.Change.Mean ?? 0) < Comparison.LeastThatMatters)
        {
            return $"A power loop as fast as {Often(loop.PeriodS)} would add nothing.";
        }

        string guard = summary.Curves.Guard is CurvePoint rule ? $", and the guard rule {Change(rule.Change.Mean)}" : "";
        return $"A loop that plans powers {Often(loop.PeriodS)} would give {Change(loop.Change.Mean)}{guard}.";
    }
}
