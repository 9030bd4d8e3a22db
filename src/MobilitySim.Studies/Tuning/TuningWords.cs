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

    /// <summary>A user's controller may set its own powers, so nothing is claimed of those.</summary>
    public static string Name(CandidateResult candidate) =>
        candidate switch
        {
            { IsOwn: true, IsTrimmed: true } => $"{Own(candidate.Solver)} with a trim",
            { IsOwn: true } => Own(candidate.Solver),
            { Power: PowerMode.Fixed } => $"{candidate.Solver} at open loop",
            { IsTrimmed: true } => $"{candidate.Solver} with optimised, trimmed powers",
            { Power: PowerMode.Optimize } => $"{candidate.Solver} with optimised powers",
            _ => $"{candidate.Solver} with the {SettingNode.Spell(candidate.Power)} rule",
        };

    private static string Own(string name) => name == StudyController.UsualName ? "your controller" : $"your controller '{name}'";
}
