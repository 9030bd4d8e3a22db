using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Sweeps.StudyWords;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>The short answer, which shares one screen with the table of candidates. Each paragraph fits two lines.</summary>
/// <param name="summary">Of a tuning with candidates.</param>
/// <param name="recommended">The winner's settings.</param>
/// <param name="mostFlying">The most UAVs in the air at once.</param>
internal sealed class VerdictWords(TuningSummary summary, ScenarioSettings recommended, int mostFlying)
{
    private const double MostQuietOutage = 0.01;
    private const double LeastLargeGain = 0.05;

    private TuningAdvice Advice => summary.Recommendation;

    private CandidateResult Winner => summary.Candidates.Single(candidate => candidate.Outcome == Outcome.Recommended);

    private string Subject => Optimiser.IsOwn ? "your controller" : "the optimiser";

    private CandidateResult Optimiser => summary.Candidates[summary.Optimiser.Candidate ?? 0];

    public string[] Paragraphs()
    {
        string?[] paragraphs =
        [
            WhatToUse(),
            Need(),
            Links(),
            Trouble(),
            OneFlight(),
            Ground(),
            UpdatePeriod(),
            Gains(),
            FasterLoops(),
        ];
        return [.. paragraphs.OfType<string>()];
    }

    private static string Loss(Measured? change) =>
        -change?.Mean is double loss and >= Comparison.LeastThatMatters ? $"{loss * 100:0} %" : "under 1 %";

    private static string Costs(CurvePoint point) =>
        $"the mean rate {Loss(point.Change)} and the 5th percentile {Loss(point.P05Change)}";

    private static string Updating(CurvePoint point) =>
        $"Updating {(point.PeriodS is null ? "only once" : Often(point.PeriodS))}";

    private static string LoopEffect(CurvePoint loop) =>
        loop switch
        {
            { HarmsTooMuch: true } => "break the budget",
            { Change.Mean: < Comparison.LeastThatMatters } => "add nothing",
            _ => $"add {loop.Change.Mean * 100:0} %",
        };

    private string WhatToUse()
    {
        PowerSettings power = recommended.Power;
        string within = $"within {Percent(summary.MaxLoss)} of the best{(summary.Goal == RateGoal.P05 ? " 5th percentile" : "")}";
        if (!Advice.OptimisingPays)
        {
            string powers = power.Control switch
            {
                PowerMode.Fixed when Advice.P0Dbm is double p0Dbm =>
                    $"with the UAVs' P_0 at {p0Dbm:0.#} dBm ({Signed(Advice.PowerOffsetDb ?? 0)} dB)",
                PowerMode.Fixed =>
                    $"with the UAVs aiming at {Advice.TargetReceiveDbm:0.#} dBm ({Signed(Advice.PowerOffsetDb ?? 0)} dB)",

                // With nothing to balance, it differs from open loop only in its cap.
                PowerMode.Balance when mostFlying == 1 =>
                    $"and the balance rule, which for one UAV is {Signed(power.MeanLevelDb)} dB over open loop with a "
                        + $"{power.MostBoostDb:0.#} dB cap",
                PowerMode.Balance =>
                    $"and balance the UAVs' powers {Often(Winner.PowerPeriodS)} around {Signed(power.MeanLevelDb)} dB",
                _ => $"and the guard rule {Often(Winner.PowerPeriodS)} at a margin of {power.GuardMarginDb:0.#} dB",
            };
            return power.Control == PowerMode.Guard
                ? $"Use a3 handovers {powers}. It needs every station's ground SINRs within "
                    + $"{Time(power.Latency.Value.TotalSeconds)}, and is {within}."
                : $"Use a3, the usual handover rule, {powers}. That is {within}, so no optimiser is needed.";
        }

        string timing = Winner switch
        {
            { UsesUpdateClock: false } => $" {Often(Winner.PowerPeriodS)}.",
            { PeriodS: double periodS } => $", and update every {Time(periodS)}.",
            _ => ". One update at the start is enough.",
        };
        string needs = power.Control == PowerMode.Guard ? " Guard needs every station's ground SINRs at once." : "";
        string shown = summary.Candidates.Any(candidate => candidate.Outcome == Outcome.TooCloseToCall) ? "shown to be " : "";
        return $"Use {Name(Winner)}{timing} Nothing simpler is {shown}{within}.{needs}";
    }

    private string? Need() =>
        summary is { NeedKbps: double needKbps, Expected.NeedMetFraction: Measured met }
            ? $"That meets the need of {RateUnit.Text(needKbps)} for {Wording.NeverRoundedUp(met.Mean)} of the flight. "
                + "Powers go by --ground-budget, not by the need."
            : null;

    private string? Links() =>
        Advice is { A3OffsetDb: double offsetDb, A3TimeToTriggerS: double timeS, FailuresPerMin: double failures }
            ? $"It loses the link {failures:0.0#} times a minute, a figure for comparing and no forecast. "
                + $"For a3, use an offset of {offsetDb:0.#} dB and a time to trigger of {Time(timeS)}."
            : null;

    private string? Trouble()
    {
        double outage = summary.Expected.OutageFraction.Mean;
        string?[] sentences =
        [
            outage > MostQuietOutage
                ? $"Outage: the weakest UAV is under {summary.OutageKbps} kbit/s for {Percent(outage)} of the time."
                : null,
            BudgetFit.Breaks(Advice.GroundHarmInFlight, summary.GroundBudget) ? "No candidate keeps the ground budget." : null,
        ];
        return sentences.Any(sentence => sentence is not null) ? string.Join(' ', sentences.OfType<string>()) : null;
    }

    private string? OneFlight()
    {
        if (Advice.SingleFlightKbps is var (lowKbps, highKbps) && summary.Expected.MeanMinUavKbps is Measured meanKbps)
        {
            return $"In nine flights of ten, the weakest UAV averages {lowKbps / 1000:0.0#} to {highKbps / 1000:0.0#} Mbit/s. "
                + $"The mean of many flights is {meanKbps.Mean / 1000:0.0#} ± {(meanKbps.High - meanKbps.Mean) / 1000:0.0#}.";
        }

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
            ? $"Ground users lose {loss * 100:0} % of their rate. The UAVs push them under their target "
                + $"for {harm * 100:0.00} % of the time (the harm; budget {Percent(summary.GroundBudget)}), "
                + $"and the worst-hit user for {worst * 100:0.00} %."
            : "There are no ground users to harm.";

    private string UpdatePeriod()
    {
        string need = Optimiser.PeriodS is null ? "need only one update" : $"have to run {Often(Optimiser.PeriodS)}";
        string optimiser = $"{(Optimiser.IsOwn ? "The other candidate" : "The best optimiser")}, {Name(Optimiser)}, would {need}";
        if (Optimiser.Outcome == Outcome.HarmsTooMuch)
        {
            return $"{optimiser}, and would still break the ground budget.";
        }

        if (Optimiser.Outcome == Outcome.LosesTheLink)
        {
            return $"{optimiser}, and would still lose the link more often than a3.";
        }

        string opening = Optimiser == Winner ? "" : $"{optimiser}. ";
        string doubt = summary.Optimiser.PeriodIsShown == true ? "" : " Raise --seeds to be sure of the period.";
        return opening + CostOfWaiting() + doubt;
    }

    /// <summary>Of the chosen period against the best or, where it is the best, of the next.</summary>
    private string CostOfWaiting()
    {
        CurvePoint[] curve = summary.Curves.OptimiserUpdates;
        CurvePoint chosen = curve.Single(point => point.IsChosen);
        CurvePoint best = curve
            .Where(point => !point.HarmsTooMuch && !point.LosesTheLink)
            .MaxBy(point => summary.Goal == RateGoal.Mean ? point.Rate.Mean : point.P05)
            ?? chosen;
        if (best != chosen)
        {
            return $"{Updating(chosen)} instead of {Often(best.PeriodS)} costs {Costs(chosen)}.";
        }

        return summary.Curves.NextLongerUpdate() switch
        {
            null => "No shorter period does better.",
            { LosesTheLink: true } next => $"{Updating(next)} would lose the link more often than a3.",
            { HarmsTooMuch: true } next => $"{Updating(next)} would break the ground budget.",
            var next => $"{Updating(next)} would cost {Costs(next)}.",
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

        string rules = tried.AgainstTunedNearest switch
        {
            _ when Advice.GroundHarmInFlight is null => "the simple rules",
            { IsAtGivenPower: true } => "rules at all the power that the budget allows",
            _ => "rules retuned to equal harm for each flight",
        };
        if (Math.Max(Math.Abs(hardest.Gain), Math.Abs(tried.AgainstTunedNearest.Gain)) < Comparison.LeastThatMatters)
        {
            return $"Against {rules}, {Subject} makes no difference that matters.";
        }

        string verb = hardest.Gain switch
        {
            <= -Comparison.LeastThatMatters => "does worse:",
            < LeastLargeGain => "adds little:",
            _ => "gives",
        };
        string feedback = tried.AgainstTunedFeedback is Comparison rule
            ? $"{Gain(rule)} over {SettingNode.Spell(rule.Rule)} and "
            : "";
        return $"Against {rules}, {Subject} {verb} {feedback}{Gain(tried.AgainstTunedNearest)} over nearest{OtherGains()}.";
    }

    private string OtherGains()
    {
        string?[] gains =
        [
            summary.Optimiser.WithoutPlan is { Standing: not Standing.Unmatched } guessing
                ? $"{Change(guessing.Gain)} without the flight plan"
                : null,
            summary.Optimiser.AtEqualRateLoss is { Standing: not Standing.Unmatched } equalLoss
                ? $"{Change(equalLoss.Gain)} at equal ground rate"
                : null,
        ];
        return string.Join(", ", gains.OfType<string>()) is { Length: > 0 } known ? $" ({known})" : "";
    }

    private string? FasterLoops()
    {
        bool areCandidates = summary.Candidates.Any(candidate => candidate.Power == PowerMode.Guard);

        // A loop cannot move levels that a user's controller gives, and nothing here knows whether it does.
        if (areCandidates || Winner.IsOwn || summary.Curves.PowerLoop is not [CurvePoint loop, ..])
        {
            return null;
        }

        string guard = summary.Curves.Guard is CurvePoint rule ? $"; the guard rule would {LoopEffect(rule)}" : "";
        return $"Against this advice, planning powers {Often(loop.PeriodS)} would {LoopEffect(loop)}{guard}.";
    }
}
