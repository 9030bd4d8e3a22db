using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>
/// Some ticks with one limit and much the same least rate. Which rates count as poor is known only when the run ends, so
/// ticks that are far apart in rate are never summed up together.
/// </summary>
/// <param name="Limit">What held the weakest UAV back.</param>
/// <param name="RateClass">The rates of one class differ by less than a fifth.</param>
/// <param name="Ticks">How many.</param>
/// <param name="RateSum">Of the least rates, as they are shown.</param>
internal readonly record struct LimitTally(LinkLimit Limit, int RateClass, long Ticks, double RateSum)
{
    private const int ClassesPerDoubling = 4;
    private const double LowestClassRate = 1e-3;

    public double MeanShownRate => RateSum / Ticks;

    public static LimitTally OfTick(LinkLimit limit, double shownRate)
    {
        double doublings = Math.Log2(Math.Max(shownRate, LowestClassRate));
        return new LimitTally(limit, (int)Math.Floor(ClassesPerDoubling * doublings), Ticks: 1, shownRate);
    }

    public bool IsLike(LimitTally other) => RateClass == other.RateClass && Limit == other.Limit;

    public LimitTally Plus(LimitTally other) => this with { Ticks = Ticks + other.Ticks, RateSum = RateSum + other.RateSum };
}
