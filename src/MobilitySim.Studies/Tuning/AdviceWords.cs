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
internal sealed class AdviceWords(TuningSummary summary, Scenario recommended)
{
    private TuningAdvice Advice => summary.Recommendation;

    private CandidateResult Winner => summary.Winner() ?? throw new InvalidOperationException("A tuning has a winner.");

    private PowerSettings Power => recommended.Settings.Power;

    private string Need => $"the need of {RateUnit.Text(summary.NeedKbps ?? 0)}";

    private string ProtectedRate => summary.Goal == RateGoal.P05 ? "rate in the worst twentieth" : "mean rate";

    private string Handovers =>
        Advice is { A3OffsetDb: double offsetDb, A3TimeToTriggerS: double timeS }
            ? $"the usual handover rule (a3: offset {offsetDb:0.#} dB, time to trigger {Time(timeS)})"
            : "the usual handover rule (a3)";

    public string Sentence() =>
        Advice.Obstacles is []
            ? $"{Instruction()}{(summary.TodayWouldDo() ? "; today's network, untuned, would do too" : "")}."
            : NothingIsEnough();

    private static string Share(double loss) => loss < Comparison.LeastThatMatters ? "under 1 %" : $"{loss * 100:0} %";

    private static string Cause(Obstacle obstacle) =>
        obstacle switch
        {
            Obstacle.Budget => "the budget leaves the UAVs too little power",
            Obstacle.OtherUavs => "the other UAVs interfere too much",
            Obstacle.Bandwidth => "the band is too narrow",
            _ => "the coverage is too poor",
        };

    private string Instruction() =>
        Winner switch
        {
            _ when !Advice.OptimisingPays => $"No re-optimising is needed: keep {Handovers} and {SimplePower()}, which {Gives()}",
            { UsesUpdateClock: false } => $"Keep {Handovers} and plan powers {Often(Winner.PowerPeriodS)}, which {Gives()}",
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
        return $"Nothing tried is good enough within the ground budget, because {cause}: the best found {does} for "
            + $"{Time(Winner)} of the flight, and today's network for {Time(summary.AsToday)}.";
    }

    private string SimplePower()
    {
        double offsetDb = Advice.PowerOffsetDb ?? 0;
        string change =
            offsetDb == 0 ? "as it is" : $"{Math.Abs(offsetDb):0.#} dB {(offsetDb > 0 ? "higher" : "lower")} than today";
        string level = Advice.P0Dbm is double p0Dbm ? $"P_0 {p0Dbm:0.#} dBm" : $"target {Advice.TargetReceiveDbm:0.#} dBm";
        return Power.Control switch
        {
            PowerMode.Fixed => $"set the UAVs' power {change} ({level})",

            // With nothing to balance, it differs from open loop only in its cap.
            PowerMode.Balance when recommended.MostFlying == 1 => $"set the UAV's power {change} (the balance rule)",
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
            : $"is within {Percent(Math.Max(summary.MaxLoss, Comparison.LeastThatMatters))} of the best {ProtectedRate} found";

    private string Costs() =>
        summary.Curves.Updates?.Single(point => point.IsChosen).Loss switch
        {
            _ when summary.Goal == RateGoal.Need => Gives(),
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
                $"give up {Share(next.Loss ?? 0)}, and perhaps over the {Allowed(summary)} allowed",
            _ => $"give up {Share(next.Loss ?? 0)}",
        };
        return $", and {(next.PeriodS is double periodS ? $"waiting {Time(periodS)}" : "never updating")} would {cost}";
    }
}
