using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The candidates, simplest first.</summary>
/// <param name="Fitted">As they were fitted.</param>
/// <param name="Fresh">As they ran on the fresh seeds.</param>
/// <param name="Today">Plain <c>a3</c> at its usual power, on those seeds. It is no candidate.</param>
/// <param name="Ranking">As they rank there.</param>
internal sealed record Contest(Fitted[] Fitted, Tried[] Fresh, Tried Today, Ranking Ranking)
{
    public Tried Winner => Fresh[Ranking.WinnerIndex];

    public Tried? Optimiser => OptimiserIndex is int index ? Fresh[index] : null;

    /// <summary>
    /// Whose period answers the user's question: the winner's if it has one, and otherwise that of the best candidate that has.
    /// Null while only the simple rules have been tried.
    /// </summary>
    public int? OptimiserIndex
    {
        get
        {
            if (Winner.Deployment.Candidate.HasPeriod)
            {
                return Ranking.WinnerIndex;
            }

            double RateOf(int index) => Fresh[index].Runs.Rate(Ranking.Allowance.Goal);
            int[] withPeriod = [.. Enumerable.Range(0, Fresh.Length).Where(index => Fitted[index].Candidate.HasPeriod)];
            int[] keeping = Array.FindAll(withPeriod, index => Ranking.IsEligible(Fresh[index].Runs));
            int[] eligible = keeping.Length > 0 ? keeping : withPeriod;
            return eligible is []
                ? null
                : eligible.First(index => RateOf(index) >= (1 - Comparison.LeastThatMatters) * eligible.Max(RateOf));
        }
    }
}
