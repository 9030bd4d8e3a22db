using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Sweeps.StudyWords;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>The sentence that opens a verdict: what to do, and what waiting longer would cost.</summary>
/// <param name="summary">Of a tuning with candidates.</param>
/// <param name="recommended">The winner's scenario.</param>
/// <param name="today">The handover rule before the tuning.</param>
internal sealed class AdviceWords(TuningSummary summary, Scenario recommended, HandoverSettings today)
{
    private TuningAdvice Advice => summary.Recommendation;

    private CandidateResult Winner => summary.Winner() ?? throw new InvalidOperationException("A tuning has a winner.");

    private PowerSettings Power => recommended.Settings.Power;

    private string Need => $"the need of {RateUnit.Text(summary.NeedKbps ?? 0)}";

    private string ProtectedRate => summary.Goal == RateGoal.P05 ? "rate in the worst twentieth" : "mean rate";

    private string Handovers =>
        HandoverChanges() is [_, ..] changes
            ? $"the usual handover rule (a3) with {string.Join(" and ", changes)}"
            : "the usual handover rule (a3)";

    private string SeedCount => Wording.Count(summary.Seeds.ForPeriod.Count, "seed");

    private string Keep => HandoverChanges() is [] ? "keep" : "use";

    private bool ChangesNothing =>
        Winner.IsSimple() && Winner.Power == PowerMode.Fixed && Advice.PowerOffsetDb == 0 && HandoverChanges() is [];

    public string Sentence() =>
        summary switch
        {
            _ when Advice.Obstacles is not [] => NothingIsEnough(),
            _ when SoundingWords.Advice(summary) is string sounding => $"{sounding} {Control("nothing else")}",
            _ => Control("nothing"),
        };

    private string Control(string nothing) =>
        ChangesNothing ? $"Change {nothing}: today's network needs no re-optimising, and {Gives()}."
        : summary.TodayWouldDo() ? $"{Instruction()}; today's network, untuned, would do too."
        : $"{Instruction()}.";

    private static string Share(double loss) => loss < Comparison.LeastThatMatters ? "under 1 %" : $"{loss * 100:0} %";

    private static string Cause(Obstacle obstacle) =>
        obstacle switch
        {
            Obstacle.Budget => "the budget leaves the UAVs too little power",
            Obstacle.OtherUavs => "the other UAVs interfere too much",
            Obstacle.SharedCells => "the cells are too full",
            Obstacle.Bandwidth => "the band is too narrow",
            Obstacle.Estimates => "the channel estimates are too poor",
            _ => "the coverage is too poor",
        };

    private string[] HandoverChanges()
    {
        HandoverSettings advised = recommended.Settings.Handover;
        (double timeS, double todayS) = (advised.A3TimeToTrigger.Value.TotalSeconds, today.A3TimeToTrigger.Value.TotalSeconds);
        string?[] changes =
        [
            advised.A3OffsetDb == today.A3OffsetDb
                ? null
                : $"an offset of {advised.A3OffsetDb:0.#} dB (today {today.A3OffsetDb:0.#})",
            timeS == todayS ? null : $"a time to trigger of {Time(timeS)} (today {Time(todayS)})",
        ];
        return [.. changes.OfType<string>()];
    }

    private string Instruction() =>
        Winner switch
        {
            _ when !Advice.OptimisingPays =>
                $"No re-optimising is needed: {Keep} {Handovers}, and {SimplePower()}, which {Gives()}",
            { UsesUpdateClock: false } => $"Plan powers {Often(Winner.PowerPeriodS)}, and {Keep} {Handovers}, which {Gives()}",
            { PeriodS: double periodS } => $"Re-optimise every {Time(periodS)}, with {Optimiser()}: that {Costs()}{Waiting()}",
            _ => $"Optimise once, at the start, with {Optimiser()}: that {Costs()}",
        };

    private string NothingIsEnough()
    {
        string cause = Wording.Series(Advice.Obstacles.Select(Cause));
        bool missesNeed = Winner.NeedMetFraction < TuningGoal.LeastUsableNeedMet;
        string Time(CandidateResult? each) =>
            Wording.NeverRoundedUp((missesNeed ? each?.NeedMetFraction : each?.OutageFraction) ?? 0);
        string does = missesNeed ? $"meets {Need}" : $"leaves a UAV under {summary.OutageKbps} kbit/s";
        string within = Advice.GroundHarmInFlight is null ? "" : " within the ground budget";
        return $"Nothing tried is good enough{within}, because {cause}: the best found {does} for "
            + $"{Time(Winner)} of the flight, and today's network for {Time(summary.AsToday)}.";
    }

    private string SimplePower()
    {
        double offsetDb = Advice.PowerOffsetDb ?? 0;
        string power =
            offsetDb == 0
                ? "leave the UAVs' power as it is"
                : $"set the UAVs' power {Math.Abs(offsetDb):0.#} dB {(offsetDb > 0 ? "higher" : "lower")}";
        string level = Advice.P0Dbm is double p0Dbm ? $"P_0 {p0Dbm:0.#} dBm" : $"target {Advice.TargetReceiveDbm:0.#} dBm";
        return Power.Control switch
        {
            PowerMode.Fixed => $"{power} ({level})",

            // With nothing to balance, it differs from open loop only in its cap.
            PowerMode.Balance when recommended.MostFlying == 1 => $"{power} (the balance rule)",
            PowerMode.Balance =>
                $"move power to the weakest UAV {Often(Winner.PowerPeriodS)} (balance, around {Signed(offsetDb)} dB)",
            _ =>
                $"steer powers by the ground users' signals {Often(Winner.PowerPeriodS)} (guard, {Power.GuardMarginDb:0.#} dB margin)",
        };
    }

    /// <summary>A user's controller may set its own powers, so nothing is claimed of those.</summary>
    private string Optimiser()
    {
        string stations = Winner.Solver switch
        {
            _ when Winner.IsOwn => Own(Winner.Solver),
            "a3" => Handovers,
            "nearest" => "each UAV on its strongest station",
            string solver => $"the {solver} optimiser",
        };
        string powers = Winner switch
        {
            { IsOwn: true, IsTrimmed: false } or { Power: PowerMode.Fixed } => "",
            { IsTrimmed: true } => $" and powers that are trimmed {Often(Winner.PowerPeriodS)}",
            { Power: PowerMode.Optimize, PowerPeriodS: null } => " and planned powers",
            { Power: PowerMode.Optimize } => $" and powers planned {Often(Winner.PowerPeriodS)}",
            _ => $" and the {SettingNode.Spell(Winner.Power)} rule",
        };
        return stations + powers;
    }

    private string Gives() =>
        Winner.NeedMetFraction is double met
            ? $"meets {Need} for {Wording.NeverRoundedUp(met)} of the flight"
            : $"is within {Percent(summary.CandidateLoss())} of the best {ProtectedRate} found{AmongUsable()}";

    private string AmongUsable() => summary.Candidates.Any(each => each.Outcome == Outcome.NotUsable) ? " on a usable link" : "";

    private string Costs() =>
        summary.Curves.Updates?.Single(point => point.IsChosen).Loss switch
        {
            _ when summary.Goal == RateGoal.Need => Gives(),
            _ when !Advice.PeriodIsShown => $"gives the best {ProtectedRate} of {SeedCount}, which are too few to be sure",
            double loss and > 0 => $"gives up {Share(loss)} of the best {ProtectedRate}",
            _ => $"gives the best {ProtectedRate}",
        };

    private string Waiting()
    {
        if (summary.Curves.NextLongerUpdate() is not CurvePoint next)
        {
            return "";
        }

        string cost = next switch
        {
            { LosesTheLink: true } => "lose the link more often",
            { HarmsTooMuch: true } => "harm ground users too much",
            _ when summary.Goal == RateGoal.Need => $"meet it for {Wording.NeverRoundedUp(next.NeedMetFraction ?? 0)}",
            { Outcome: Outcome.NotUsable } => "leave the link too often down",
            { Outcome: Outcome.TooCloseToCall } =>
                $"probably give up {Share(next.Loss ?? 0)}, but more --seeds must show that it stays within {Allowed(summary)}",
            _ => $"give up {Share(next.Loss ?? 0)}",
        };
        return $", and {(next.PeriodS is double periodS ? $"waiting {Time(periodS)}" : "never updating")} would {cost}";
    }
}
