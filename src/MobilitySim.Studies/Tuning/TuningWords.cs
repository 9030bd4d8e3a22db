using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>A tuning's answer in plain sentences.</summary>
internal static class TuningWords
{
    public static string Time(double seconds) => seconds is > 0 and < 1 ? $"{seconds * 1000:0.###} ms" : $"{seconds:0.###} s";

    public static string[] Answer(TuningSummary summary, TimeSpan powerLatency)
    {
        string?[] paragraphs =
        [
            Verdict(summary),
            Gains(summary),
            $"{Beams(summary)}{PowerLoop(summary, powerLatency)}",
            Weakest(summary.Weakest),
        ];
        return [.. paragraphs.OfType<string>()];
    }

    private static string Controller(string solver, PowerMode power) =>
        solver + (power == PowerMode.Optimize ? " with optimised powers" : "");

    private static string Often(double? periodS) => periodS is double known ? $"every {Time(known)}" : "once";

    private static string Verdict(TuningSummary summary)
    {
        TuningAdvice advice = summary.Recommendation;
        // The choice was made on other seeds, and the fresh ones may yet show a small gain.
        string worth = summary.Optimiser.AgainstTunedNearest.Standing == Standing.Better ? "gains little" : "does not pay";
        string controller = advice.PowerOffsetDb is double offsetDb
            ? $"Optimising {worth} here. Use the simple rule: nearest, aiming at {advice.TargetReceiveDbm:0.#} dBm "
                + $"({StudyWords.Signed(offsetDb)} dB)"
            : $"Use {Controller(advice.Solver, advice.Power)}";
        string timing = advice.PeriodS is double periodS
            ? $", and update every {Time(periodS)}."
            : ". One update at the start is enough.";
        return $"{controller}{timing} {Firmness(summary)}{ExcessHarm(summary)}";
    }

    private static string ExcessHarm(TuningSummary summary)
    {
        double harm = summary.Expected.GroundHarm.Mean;
        if (harm <= PeriodSearch.MostHarm(summary.GroundBudget, shortestHarm: 0))
        {
            return "";
        }

        string cause = summary.Recommendation.OptimisingPays ? "" : " One power level cannot suit every layout of ground users.";
        return $" On fresh seeds the ground harm is {StudyWords.Percent(harm)}, above the budget of "
            + $"{StudyWords.Percent(summary.GroundBudget)}.{cause}";
    }

    private static string Firmness(TuningSummary summary)
    {
        CurvePoint[] curve = summary.Curves.Updates;
        string within = $"within {StudyWords.Percent(summary.MaxLoss)} of its best";
        string seeds = Wording.Count(summary.Seeds.ForPeriod.Count, "seed");
        if (!summary.Recommendation.PeriodIsShown)
        {
            return $"That is the best period tried, but {seeds} could not show any to be {within}; raise --seeds or --max-loss.";
        }

        string claim = summary.Recommendation.PeriodS is null
            ? $"That stays {within}"
            : $"That is the longest period shown to stay {within}";
        CurvePoint? next = curve.SkipWhile(point => !point.IsChosen).Skip(1).FirstOrDefault();
        string waiting = next switch
        {
            null => "",
            { HarmsTooMuch: true } =>
                $" Updating {Often(next.PeriodS)} would raise the ground harm to {StudyWords.Percent(next.Harm)}.",
            _ => $" Updating {Often(next.PeriodS)} would lose {StudyWords.Percent(-next.Change.Mean)}.",
        };
        return $"{claim} (95 % confidence, {seeds}).{waiting}";
    }

    private static string Against(string rule, Comparison comparison)
    {
        string terms = comparison.IsAtGivenPower
            ? $"with all the power that the budget allows ({StudyWords.Signed(comparison.OffsetDb)} dB)"
            : "at equal harm";
        string gain = StudyWords.Gain(comparison.Gain, comparison.Low, comparison.High);
        return $"{rule} {terms}: {gain}, {StudyWords.Of(comparison.Standing)}.";
    }

    private static string Gains(TuningSummary summary)
    {
        string a3 = Against("a3", summary.AgainstTunedA3);
        if (summary.Recommendation.OptimisingPays)
        {
            return $"Against {Against("nearest", summary.AgainstTunedNearest)} Against {a3}";
        }

        OptimiserTried tried = summary.Optimiser;
        return $"The best optimiser, {Controller(tried.Solver, tried.Power)} {Often(tried.PeriodS)}, "
            + $"against {Against("nearest", tried.AgainstTunedNearest)} The simple rule against {a3}";
    }

    private static string Beams(TuningSummary summary)
    {
        CurvePoint[] curve = summary.Curves.Beams;
        if (summary.BeamPeriodS == 0)
        {
            return $"Beams must be fresh: holding them {Time(curve[1].PeriodS ?? 0)} already loses "
                + $"{StudyWords.Percent(-curve[1].Change.Mean)}.";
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

    private static string PowerLoop(TuningSummary summary, TimeSpan latency)
    {
        CurvePoint[] curve = summary.Curves.PowerLoop;
        if (curve.Length == 0)
        {
            return "";
        }

        string loop = $" A separate power loop, {Time(latency.TotalSeconds)} late,";
        IEnumerable<string> changes = curve.Select(point => $"{point.Change.Mean * 100:+0;-0;0} % {Often(point.PeriodS)}");
        return Array.Exists(curve, point => point.Change.Low > 0 && point.Change.Mean >= 0.01)
            ? $"{loop} would give {Wording.List(changes)}."
            : $"{loop} is not shown to add anything, even {Often(curve[0].PeriodS)}.";
    }

    private static string? Weakest(WeakestStretch? stretch)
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
        return $"The link is weakest from {stretch.FromS:0.#} to {stretch.ToS:0.#} s, at {stretch.RateBpsHz:0.00} "
            + "bit/s/Hz, with UAV "
            + $"{Wording.Quote(stretch.Uav)}{place}. {Limit(stretch)}";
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
            _ => "Estimation error limits",
        };
        return $"{cause} it there for {stretch.LimitTickShare * 100:0} % of the time.";
    }
}
