using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Reporting.Tuning;

/// <summary>One sounding period.</summary>
/// <param name="Period">As text.</param>
/// <param name="Loss">What it loses against the best, or why it is ruled out.</param>
/// <param name="IsChosen">Whether it is the advised one.</param>
internal sealed record SoundingColumn(string Period, string Loss, bool IsChosen);

/// <summary>The curve of the sounding period as text, the same in the terminal and on the page.</summary>
internal sealed record SoundingTable(string Title, string Allowance, SoundingColumn[] Columns)
{
    /// <summary>Null unless a period was searched for.</summary>
    public static SoundingTable? Of(TuningSummary summary)
    {
        if (summary.Sounding is not SoundingSummary sounding || !sounding.WasSearched())
        {
            return null;
        }

        string figure = sounding.Goal switch
        {
            RateGoal.Need => "The need met",
            RateGoal.P05 => "The worst 5 % of the rate",
            _ => "The weakest UAV's rate",
        };
        return new SoundingTable(
            $"{figure} by sounding period",
            $"{Allowed(sounding.Goal, summary.MaxLoss)} allowed",
            Array.ConvertAll(sounding.Curve, point => new SoundingColumn(
                Time(point.PeriodS ?? 0),
                LossOf(point, sounding.Goal),
                point.IsChosen
            ))
        );
    }

    private static string LossOf(CurvePoint point, RateGoal goal) =>
        point.Outcome switch
        {
            Outcome.RaisesTheFloor => "phones fail",
            Outcome.HarmsTooMuch => VerdictTables.TooMuchHarm,
            _ => VerdictTables.LossOf(point, goal),
        };
}
