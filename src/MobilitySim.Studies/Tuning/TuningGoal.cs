using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning is asked for.</summary>
/// <param name="MaxLoss">The share of the best rate that a period may lose, and that a simpler candidate may.</param>
/// <param name="MostSeeds">The most seeds for choosing a period; null for the usual number.</param>
/// <param name="Protects">Which rate that is, or else the need.</param>
internal sealed record TuningGoal(double MaxLoss = 0.05, int? MostSeeds = null, RateGoal Protects = RateGoal.Mean)
{
    public const int FewestSeeds = 5;
    public const double MostUsableOutage = 0.1;
    public const double LeastUsableNeedMet = 0.9;

    /// <summary>How far a simpler candidate may fall behind the best.</summary>
    public Allowance ForCandidates => new(Protects, Math.Max(MaxLoss, Comparison.LeastThatMatters));

    /// <summary>The rate that the side studies protect. They fly too little to judge a need.</summary>
    public RateGoal SideRate => Protects == RateGoal.Need ? RateGoal.Mean : Protects;

    public static RateGoal Usual(ScenarioSettings settings) => settings.NeedKbps() is null ? RateGoal.Mean : RateGoal.Need;

    /// <summary>Whether these runs give a link worth having.</summary>
    public static bool IsUsable(CellResult runs) =>
        runs.Outage.Mean <= MostUsableOutage && !(runs.NeedMet?.Mean < LeastUsableNeedMet);

    /// <summary>Those that are usable or, if none is, all.</summary>
    public static CellResult[] UsableFirst(CellResult[] cells) =>
        Array.FindAll(cells, IsUsable) is [_, ..] usable ? usable : cells;
}
