using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>The weakest link of each of some ticks.</summary>
/// <param name="RateSum">Of the least rates, as they are shown.</param>
/// <param name="Ticks">How many.</param>
/// <param name="Lowest">The UAV that had the lowest of them, as it was then.</param>
/// <param name="LowestAt">When that was.</param>
/// <param name="LastAt">When the last of the ticks was.</param>
/// <param name="Limits">On how many ticks each limit held. Empty for a run that did not record them.</param>
internal readonly record struct WeakestLinks(
    double RateSum,
    long Ticks,
    UavResult Lowest,
    TimeSpan LowestAt,
    TimeSpan LastAt,
    LimitTally[] Limits
) : IBucket<WeakestLinks>
{
    public double MeanShownRate => RateSum / Ticks;

    public WeakestLinks Join(WeakestLinks later)
    {
        LimitTally[] limits = [.. Limits];
        foreach (LimitTally tally in later.Limits)
        {
            int index = Array.FindIndex(limits, tally.IsLike);
            if (index < 0)
            {
                limits = [.. limits, tally];
            }
            else
            {
                limits[index] = limits[index].Plus(tally);
            }
        }

        WeakestLinks lower = later.Lowest.ShownRate < Lowest.ShownRate ? later : this;
        return new WeakestLinks(RateSum + later.RateSum, Ticks + later.Ticks, lower.Lowest, lower.LowestAt, later.LastAt, limits);
    }
}
