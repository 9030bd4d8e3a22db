using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning says beyond its verdict, on its page and with <c>--verbose</c>.</summary>
/// <param name="summary">Its figures.</param>
/// <param name="powerLatency">Of a power loop.</param>
/// <param name="sideFlownS">How much of the flight the studies of beams and loops flew; null for all.</param>
internal sealed class DetailWords(TuningSummary summary, TimeSpan powerLatency, double? sideFlownS)
{
    public string[] Paragraphs()
    {
        string?[] paragraphs =
        [
            SoundingWords.Method(summary),
            Firmness(),
            Links(),
            .. Gains(),
            Beams(),
            PowerLoop(),
            Sampling(),
            Weakest(summary.Weakest),
        ];
        return [.. paragraphs.OfType<string>()];
    }

    private static string Effect(CurvePoint loop) =>
        $"{Change(loop.Change.Mean)}{(loop.HarmsTooMuch ? " (with too much harm)" : "")}";

    private string Firmness()
    {
        if (summary.Optimiser is null)
        {
            return "No optimiser was tried, because none could meet the need by more than a point more.";
        }

        string seeds = Wording.Count(summary.Seeds.ForPeriod.Count, "seed");
        string within = $"within {Allowed(summary)} of its best";
        string firmness = (summary.Curves.UpdatesGoal, summary.Optimiser.PeriodIsShown) switch
        {
            (RateGoal.Need, true) => $"the longest that is {within} share, on the mean of {seeds}",
            (RateGoal.Need, _) => $"the longest that is {within} share, on the mean of {seeds}; more --seeds could move it",
            (_, true) => $"the longest shown to stay {within} (95 % confidence over all periods, {seeds})",
            _ => $"the best one tried: {seeds} could not show any to be {within}, and more --seeds may",
        };
        return $"The optimiser's period is {firmness}. The curve has its changes from those seeds, and its level from the fresh ones.";
    }

    private string? Links() =>
        summary.Recommendation is { A3OffsetDb: double offsetDb, A3TimeToTriggerS: double timeS, FailuresPerMin: double failures }
            ? $"It loses the link {failures:0.0#} times a minute, a figure for comparing and no forecast. "
                + $"For a3, use an offset of {offsetDb:0.#} dB and a time to trigger of {Time(timeS)}."
            : null;

    /// <summary>A gain over a dead link would be huge, and mean nothing.</summary>
    private string[] Gains() =>
        summary is { Recommendation.Usable: true, Optimiser: { AgainstTunedNearest: Comparison nearest } tried }
            ? new GainWords(summary, tried, nearest).Paragraphs()
            : [];

    private string? Sampling() =>
        sideFlownS is double flownS ? $"Beams and loops were tried on stretches of the flight, {Time(flownS)} in all." : null;

    private string? Beams()
    {
        if (summary is not { Curves.Beams: CurvePoint[] curve, BeamPeriodS: double beamPeriodS })
        {
            return null;
        }

        if (beamPeriodS == 0)
        {
            double loss = curve[1].Loss ?? 0;
            string holding = $"holding them {Time(curve[1].PeriodS ?? 0)} loses {StudyWords.Percent(loss)}";
            return loss > summary.MaxLoss
                ? $"Beams must be fresh: {holding}."
                : $"The seeds were too few to show how long beams may be held; {holding}.";
        }

        CurvePoint chosen = curve.Single(point => point.IsChosen);
        string orMore = chosen == curve[^1] ? " or more" : "";
        string held =
            $"Beams may be held for {Time(beamPeriodS)}{orMore} within {StudyWords.Percent(summary.MaxLoss)} of the rate";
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
        if (summary is not { Recommendation.Usable: true, Curves.PowerLoop: [_, ..] curve })
        {
            return null;
        }

        IEnumerable<string> changes = curve.Select(point => $"{Effect(point)} {Often(point.PeriodS)}");
        string guard = summary.Curves.Guard is CurvePoint rule ? $"The guard rule would give {Effect(rule)}. " : "";
        return $"Against this advice, a loop that plans powers {Time(powerLatency.TotalSeconds)} late would give "
            + $"{Wording.Series(changes)}. {guard}"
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
        double? rate = summary.Unit().Pick(stretch.RateBpsHz, stretch.RateKbps);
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
            StretchLimit.SharedCell => "The sharing of its cell limits",
            StretchLimit.Ceiling => "The carrier's top rate limits",
            StretchLimit.Backoff => "The low power that the network allows limits",
            StretchLimit.PilotNoise => "Pilot noise limits",
            StretchLimit.SharedPilot => "Shared pilots limit",
            StretchLimit.Ageing => "The ageing of the estimates limits",
            StretchLimit.PilotTime => "The time that the pilots take limits",
            _ => "Estimation error limits",
        };
        return $"{cause} it there for {stretch.LimitTickShare * 100:0} % of the time.";
    }
}
