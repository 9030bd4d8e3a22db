using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>What the optimiser gains over the simple rules at equal harm.</summary>
/// <param name="summary">Of a tuning with its side studies.</param>
/// <param name="tried">Its optimiser.</param>
/// <param name="nearest">That against tuned nearest.</param>
internal sealed class GainWords(TuningSummary summary, OptimiserTried tried, Comparison nearest)
{
    private const double LeastLargeGain = 0.05;

    private string Subject => summary.BestOptimiser() is { IsOwn: true } ? "your controller" : "the optimiser";

    public string[] Paragraphs() => [Overall(), WithIntervals()];

    private static string Against(string rule, Comparison comparison) =>
        StudyWords.Against(
            comparison.IsAtGivenPower ? $"{rule} with all the power that the budget allows" : $"{rule} at equal harm",
            comparison
        );

    private string Overall()
    {
        Comparison hardest = tried.AgainstTunedFeedback ?? nearest;
        if (hardest.Standing == Standing.Unmatched)
        {
            return "No power of the simple rules matches the optimiser's harm, so no gain is stated.";
        }

        string rules = nearest switch
        {
            _ when summary.Recommendation.GroundHarmInFlight is null => "the simple rules",
            { IsAtGivenPower: true } => "rules at all the power that the budget allows",
            _ => "rules retuned to equal harm for each flight",
        };
        if (Math.Max(Math.Abs(hardest.Gain), Math.Abs(nearest.Gain)) < Comparison.LeastThatMatters)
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
        return $"Against {rules}, {Subject} {verb} {feedback}{Gain(nearest)} over nearest{OtherGains()}.";
    }

    private string OtherGains()
    {
        string?[] gains =
        [
            tried.WithoutPlan is { Standing: not Standing.Unmatched } guessing
                ? $"{Change(guessing.Gain)} without the flight plan"
                : null,
            tried.AtEqualRateLoss is { Standing: not Standing.Unmatched } equalLoss
                ? $"{Change(equalLoss.Gain)} at equal ground rate"
                : null,
        ];
        return string.Join(", ", gains.OfType<string>()) is { Length: > 0 } known ? $" ({known})" : "";
    }

    private string WithIntervals()
    {
        string?[] sentences =
        [
            "The optimiser's gains, with 95 % intervals.",
            tried.AgainstTunedFeedback is Comparison rule ? Against($"the {SettingNode.Spell(rule.Rule)} rule", rule) : null,
            Against("nearest", nearest),
            tried.WithoutPlan is Comparison guessing ? StudyWords.Against("it without the flight plan", guessing) : null,
            tried.AtEqualRateLoss is Comparison equalLoss
                ? StudyWords.Against("it at an equal loss of ground rate", equalLoss)
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
