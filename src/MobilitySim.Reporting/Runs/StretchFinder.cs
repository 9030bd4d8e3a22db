using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>A span of time in which the least rate was low. It ends just before <paramref name="To"/>.</summary>
internal sealed record BadStretch(TimeSpan From, TimeSpan To, WeakestLinks Links)
{
    /// <summary>On how many of its ticks under the line each limit held. The better ticks between them explain nothing.</summary>
    public required (LinkLimit Limit, long Ticks)[] FailingLimits { get; init; }
}

/// <summary>
/// Finds the stretches whose shortfall, below a line somewhat under the run's mean least rate, adds up to most. That needs no
/// window: a short blackout and a long weak spell both come out at their own lengths.
/// </summary>
internal sealed class StretchFinder(TimeSpan tick)
{
    private const int MostBuckets = 16_384,
        MostStretches = 5;
    private const double LineOverMean = 0.8;

    private readonly Buckets<WeakestLinks> _buckets = new(MostBuckets);

    public void Add(TickResult result)
    {
        if (result.WeakestIndex is int index)
        {
            UavResult weakest = result.Uavs[index];
            TimeSpan time = result.Tick.Time;
            LimitTally[] limits = result.Limit is LinkLimit limit ? [LimitTally.OfTick(limit, weakest.ShownRate)] : [];
            _buckets.Add(result.Tick.Index, new WeakestLinks(weakest.ShownRate, Ticks: 1, weakest, time, time, limits));
        }
    }

    /// <summary>The greatest shortfall comes first. They do not overlap, and none spans a time in which nobody flies.</summary>
    public IEnumerable<BadStretch> Worst()
    {
        double line =
            LineOverMean * _buckets.Items.Sum(bucket => bucket?.RateSum ?? 0) / _buckets.Items.Sum(bucket => bucket?.Ticks ?? 0);
        double?[] shortfalls = [.. _buckets.Items.Select(bucket => (line * bucket?.Ticks) - bucket?.RateSum)];
        for (int found = 0; found < MostStretches && LargestSum(shortfalls) is var (start, width); found++)
        {
            yield return StretchOf(start, width, line);
            Array.Clear(shortfalls, start, width);
        }
    }

    /// <summary>The neighbours with the largest positive sum and no null among them, by Kadane's algorithm.</summary>
    private static (int Start, int Width)? LargestSum(double?[] values)
    {
        (int Start, int Width)? best = null;
        (double bestSum, double sum, int start) = (0, 0, 0);
        for (int index = 0; index < values.Length; index++)
        {
            sum = values[index] is double value ? sum + value : 0;
            if (sum <= 0)
            {
                (sum, start) = (0, index + 1);
            }
            else if (sum > bestSum)
            {
                (best, bestSum) = ((start, index + 1 - start), sum);
            }
        }

        return best;
    }

    private BadStretch StretchOf(int start, int width, double line)
    {
        WeakestLinks[] buckets = [.. _buckets.Items.Skip(start).Take(width).OfType<WeakestLinks>()];
        WeakestLinks links = buckets.Aggregate((all, next) => all.Join(next));

        // Each bucket is judged before it is joined, which is exact while a bucket is one tick.
        IEnumerable<LimitTally> failing = buckets.SelectMany(bucket => bucket.Limits).Where(tally => tally.MeanShownRate < line);
        long firstTick = _buckets.FirstTick + (start * _buckets.TicksPerBucket);
        return new BadStretch(TimeSpan.FromTicks(firstTick * tick.Ticks), links.LastAt + tick, links)
        {
            FailingLimits =
            [
                .. failing.GroupBy(tally => tally.Limit, (limit, tallies) => (limit, tallies.Sum(tally => tally.Ticks))),
            ],
        };
    }
}
