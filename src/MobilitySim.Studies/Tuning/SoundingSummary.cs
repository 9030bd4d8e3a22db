using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning found of its pilots, under <c>a3</c> at open loop. docs/results.md defines each field.</summary>
internal sealed record SoundingSummary
{
    /// <summary>It has one point where the user set the period.</summary>
    public required CurvePoint[] Curve { get; init; }

    /// <summary>What chose among those periods.</summary>
    public required RateGoal Goal { get; init; }

    /// <summary>The one with the most of that figure, among those that are not ruled out.</summary>
    public required double BestPeriodS { get; init; }

    /// <summary>False if the seeds could not show any period to be within the loss, so that the chosen one is just the best.</summary>
    public required bool PeriodIsShown { get; init; }

    public required int SeedCount { get; init; }

    public required int Memory { get; init; }

    public required double GroundSpeedKmh { get; init; }

    /// <summary>Null where the memory is one.</summary>
    public required PredictionGain? Prediction { get; init; }

    /// <summary>False where the user set the period.</summary>
    public bool WasSearched() => Curve.Length > 1;

    public static SoundingSummary Of(SoundingFindings found, ScenarioSettings settings)
    {
        PeriodCurve curve = found.Curve;
        return new SoundingSummary
        {
            Curve = CurveFindings.Points(curve),
            Goal = curve.Choice.Allowance.Goal,
            BestPeriodS = curve.PeriodOf(curve.Choice.Best),
            PeriodIsShown = curve.Choice.Chosen is not null,
            SeedCount = curve.Answer.Runs.Length,
            Memory = settings.Csi.Memory,
            GroundSpeedKmh = settings.Radio.GroundSpeedKmh,
            Prediction = found.WithoutPrediction is PeriodCurve plain ? PredictionGain.Of(curve, plain) : null,
        };
    }
}

/// <summary>The change of the mean least rate against a tracker with a memory of one, as a share, paired by seed.</summary>
/// <param name="AtChosenPeriod">With both at the advised period.</param>
/// <param name="AtBestPeriods">With each at the period where its own rate is highest.</param>
/// <param name="WithoutIt">That tracker's curve.</param>
internal sealed record PredictionGain(Measured AtChosenPeriod, Measured AtBestPeriods, CurvePoint[] WithoutIt)
{
    public static PredictionGain Of(PeriodCurve predicted, PeriodCurve plain)
    {
        static CellResult Highest(PeriodCurve curve) => curve.Eligible.MaxBy(cell => cell.MeanRate.Mean) ?? curve.Answer;

        CellResult atChosenPeriod = plain.Cells[Array.IndexOf(predicted.Cells, predicted.Answer)];
        return new PredictionGain(
            Measured.Of(predicted.Answer.ChangeFrom(atChosenPeriod)),
            Measured.Of(Highest(predicted).ChangeFrom(Highest(plain))),
            CurveFindings.Points(plain)
        );
    }
}
