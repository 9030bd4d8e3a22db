using MobilitySim.Input;
using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning says of its pilots. Each is empty or null without them.</summary>
internal static class SoundingWords
{
    /// <summary>The sentence that opens the advice. The ground users' speed decides most of it, and so is named.</summary>
    public static string? Advice(TuningSummary summary)
    {
        if (summary.Sounding is not SoundingSummary sounding || !sounding.WasSearched())
        {
            return null;
        }

        string phones = summary.Recommendation.GroundHarmInFlight is null
            ? ""
            : $", for phones at {sounding.GroundSpeedKmh} km/h";
        return $"Sound the channel {Often(summary.Recommendation.CsiPeriodS)}{phones}.";
    }

    /// <summary>What prediction buys, which follows the curve of the sounding period.</summary>
    public static string[] Verdict(TuningSummary summary)
    {
        if (summary.Sounding is not { Prediction: PredictionGain gain } sounding)
        {
            return [];
        }

        string atBest = sounding.WasSearched()
            ? $", and {Gain(gain.AtBestPeriods)} with each at its best period"
            : ", as given; --csi-period tick searches that";
        string period = Time(summary.Recommendation.CsiPeriodS ?? 0);
        return [$"Over a memory of one, prediction buys {Gain(gain.AtChosenPeriod)} at {period}{atBest}."];
    }

    /// <summary>How the period was chosen.</summary>
    public static string? Method(TuningSummary summary)
    {
        if (summary.Sounding is not SoundingSummary sounding || !sounding.WasSearched())
        {
            return null;
        }

        string seeds = Wording.Count(sounding.SeedCount, "seed");
        string allowed = Allowed(sounding.Goal, summary.MaxLoss);
        string rule = sounding.PeriodIsShown
            ? $"the longest that is within {allowed} of the best, on {seeds}"
            : $"the best one tried, since {seeds} could not show any to be within {allowed} of it";
        return $"The sounding period is {rule}. It was chosen first, under a3 at equal harm, and "
            + "what it gives up comes on top of the update period's loss. A period is out if, with the UAVs silent, ground users "
            + $"miss their target for over {StudyWords.Percent(summary.GroundBudget)} more of the time than at the best period for them.";
    }

    private static string Gain(Measured change) =>
        Math.Abs(change.Mean) < Comparison.LeastThatMatters ? "under 1 %"
        : change.Low <= 0 && change.High >= 0 ? "nothing clear"
        : Change(change.Mean);
}
