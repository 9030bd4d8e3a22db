using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The phrases that a tuning's verdict, details and table share.</summary>
internal static class TuningWords
{
    public static string Time(double seconds) => seconds is > 0 and < 1 ? $"{seconds * 1000:0.###} ms" : $"{seconds:0.###} s";

    public static string Often(double? periodS) => periodS is double known ? $"every {Time(known)}" : "once";

    /// <summary>A change in whole per cent, such as "+12 %".</summary>
    public static string Change(double share) => $"{share * 100:+0;-0;0} %";

    /// <summary>The same, or that it is too small to matter.</summary>
    public static string Gain(Comparison comparison) =>
        Math.Abs(comparison.Gain) < Comparison.LeastThatMatters ? "under 1 %" : Change(comparison.Gain);

    public static string Powers(CandidateResult candidate) =>
        candidate switch
        {
            { IsOwn: true } => $"own or {Powers(candidate with { IsOwn = false })}",
            { Power: PowerMode.Fixed } => "open loop",
            { IsTrimmed: true } => "optimised, trimmed",
            { Power: PowerMode.Optimize, PowerPeriodS: null } => "optimised",
            { Power: PowerMode.Optimize } => $"optimised, {Time(candidate.PowerPeriodS ?? 0)}",
            _ => $"{SettingNode.Spell(candidate.Power)}, {(candidate.PowerPeriodS is double periodS ? Time(periodS) : "once")}",
        };

    /// <summary>How far a period may fall behind the best.</summary>
    public static string Allowed(TuningSummary summary) => Allowed(summary.Curves.UpdatesGoal, summary.MaxLoss);

    public static string Allowed(RateGoal? goal, double maxLoss) =>
        goal == RateGoal.Need ? "1 point" : StudyWords.Percent(maxLoss);

    /// <summary>A rate without its unit, which is <see cref="RateName"/>.</summary>
    public static string Rate(TuningSummary summary, double kbps) => ShowsMegabits(summary) ? $"{kbps / 1000:0.00}" : $"{kbps:0}";

    public static string RateName(TuningSummary summary) => ShowsMegabits(summary) ? "Mbit/s" : "kbit/s";

    public static double MeanKbps(TuningSummary summary, CandidateResult candidate) =>
        candidate.MeanMinUavKbps ?? candidate.MeanMinUavRate * summary.BandwidthKHz;

    public static bool ShowsMegabits(TuningSummary summary) =>
        summary.Candidates.Append(summary.AsToday).Any(each => each is not null && MeanKbps(summary, each) >= 1000);

    public static string Own(string name) => name == StudyController.UsualName ? "your controller" : $"your controller '{name}'";
}
