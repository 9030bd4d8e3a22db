using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>
/// The candidates, simplest first: as they were fitted, as they ran on the fresh seeds, and as they rank there.
/// </summary>
internal sealed record Contest(Fitted[] Fitted, Tried[] Fresh, Ranking Ranking, RateGoal Goal)
{
    /// <summary>The settings that all candidates share.</summary>
    public required SettingLayers Common { get; init; }
    public Tried Winner => Fresh[Ranking.WinnerIndex];

    public Tried Optimiser => Fresh[OptimiserIndex];

    /// <summary>
    /// Whose period answers the user's question: the winner's if it has one, and otherwise that of the best candidate that has.
    /// </summary>
    public int OptimiserIndex
    {
        get
        {
            if (Winner.Deployment.Candidate.HasPeriod)
            {
                return Ranking.WinnerIndex;
            }

            int[] withPeriod = [.. Enumerable.Range(0, Fresh.Length).Where(index => Fitted[index].Candidate.HasPeriod)];
            int[] keeping = Array.FindAll(withPeriod, index => Ranking.IsEligible(Fresh[index].Runs));
            int[] eligible = keeping.Length > 0 ? keeping : withPeriod;
            double best = eligible.Max(index => Fresh[index].Runs.Rate(Goal));
            return eligible.First(index => Fresh[index].Runs.Rate(Goal) >= (1 - Comparison.LeastThatMatters) * best);
        }
    }
}
