using System.Text.RegularExpressions;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Studies.Sweeps;

/// <summary>The phrases that sweeps and tunings share.</summary>
internal static partial class StudyWords
{
    /// <summary>Runs warn of the same thing at different times and heights; one warning of each kind is enough.</summary>
    public static IEnumerable<string> OneOfEachKind(IEnumerable<RunSummary> runs) =>
        runs.SelectMany(run => run.Warnings).DistinctBy(KindOf);

    public static string KindOf(string warning) => Particulars().Replace(warning, "");

    public static string Percent(double share) =>
        Math.Abs(share) is > 0 and < 0.01 ? $"{share * 100:G2} %" : $"{share * 100:0.#} %";

    public static string Of(Standing standing) =>
        standing switch
        {
            Standing.Better => "better",
            Standing.Worse => "worse",
            Standing.NoDifferenceShown => "no difference shown",
            _ => "harm not matched",
        };

    /// <summary>A gain with its interval, such as "+3.1 % (+1.0 to +5.2)".</summary>
    public static string Gain(double share, double? low, double? high) =>
        $"{Signed(share * 100)} %"
        + (low is double from && high is double to ? $" ({Signed(from * 100)} to {Signed(to * 100)})" : "");

    public static string Signed(double value) => $"{value:+0.0;-0.0;0.0}";

    public static string Against(string rival, Comparison comparison)
    {
        // A small mean with a wide interval shows nothing, and so does not show that the difference is small.
        bool isNegligible =
            comparison.Standing != Standing.Unmatched
            && Math.Abs(comparison.Gain) < Comparison.LeastThatMatters
            && comparison.High - comparison.Gain < Comparison.LeastThatMatters;
        string standing = isNegligible ? "no difference that matters" : Of(comparison.Standing);
        return $"Against {rival}: {standing}, {Gain(comparison.Gain, comparison.Low, comparison.High)}.";
    }

    public static string AgainstTunedNearest(Comparison comparison, int seedCount)
    {
        string equal = comparison.IsAtEqualPower ? "power, with no ground users to harm" : "harm";
        string verdict = Against($"nearest at equal {equal} ({Signed(comparison.OffsetDb)} dB)", comparison);
        string rare =
            comparison.TooRare == 0
                ? ""
                : $" In {comparison.TooRare} of {seedCount} seeds the harm is too rare to match, so the power is matched; a "
                    + "longer flight or a finer --tick counts more of it.";
        string outside =
            comparison.OutOfRange == 0
                ? ""
                : $" In {comparison.OutOfRange} of {seedCount} seeds it lies outside that of the offsets tried, so "
                    + "the nearest offset stands in.";
        return verdict + rare + outside;
    }

    [GeneratedRegex(@"'[^']*'|[\d.]+")]
    private static partial Regex Particulars();
}
