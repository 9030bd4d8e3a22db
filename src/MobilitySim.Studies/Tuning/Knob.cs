using MobilitySim.Optimization.Feedback;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The one setting by which a candidate is fitted to the budget. Turning it up by some dB does more harm.</summary>
/// <param name="Key">The setting.</param>
/// <param name="ValueAt">Its value, so many dB from where it starts.</param>
/// <param name="LowestDb">How far it may be turned down.</param>
/// <param name="HighestDb">How far it may be turned up.</param>
/// <param name="LogHarmPerDb">About how fast the harm grows, for a first guess.</param>
internal sealed record Knob(string Key, Func<double, object> ValueAt, double LowestDb, double HighestDb, double LogHarmPerDb)
{
    public const string BudgetKey = "Power:GroundBudget";
    public const string MeanLevelKey = "Power:MeanLevelDb";
    public const string GuardMarginKey = "Power:GuardMarginDb";

    /// <summary>Planned powers steer to their budget by themselves, so that is turned only where they clearly miss it.</summary>
    public bool SteersItself => Key == BudgetKey;

    public static Knob Of(PowerMode power, ScenarioSettings settings)
    {
        const double LowestDb = FeedbackRule.LowestLevelDb;
        double mostBoostDb = settings.Power.MostBoostDb;
        StudyBand band = StudyBand.Of(settings);
        double marginDb = new PowerSettings().GuardMarginDb;
        double budget = settings.Power.GroundBudget.Value;
        Share BudgetAt(double db) => new(db == 0 ? budget : Math.Min(1, Math.Round(budget * Decibels.ToLinear(db), 6)));

        return power switch
        {
            PowerMode.Fixed => new(
                band.PowerKey,
                db => Math.Round(band.PowerDbm + db, 6),
                LowestDb,
                mostBoostDb,
                band.LogHarmPerDb
            ),
            PowerMode.Balance => new(MeanLevelKey, db => db, LowestDb, mostBoostDb, LogHarmPerDb: 0.35),
            PowerMode.Guard => new(
                GuardMarginKey,
                db => Math.Round(marginDb - db, 6),
                LowestDb: -20,
                HighestDb: 10,
                LogHarmPerDb: 1.3
            ),
            _ => new(BudgetKey, db => BudgetAt(db), LowestDb: -10, HighestDb: 3, LogHarmPerDb: Math.Log(10) / 10),
        };
    }
}
