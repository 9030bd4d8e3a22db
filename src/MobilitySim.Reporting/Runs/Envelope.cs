namespace MobilitySim.Reporting.Runs;

/// <summary>A series in bounded memory. When it is full, neighbouring buckets merge and keep their lowest and highest points, so no dip is lost.</summary>
internal sealed class Envelope(int mostBuckets)
{
    private readonly List<Bucket> _buckets = [];

    /// <summary>1 while every point is still there.</summary>
    public long TicksPerBucket { get; private set; } = 1;

    public void Add(long tickIndex, double value)
    {
        Append(_buckets, new Bucket(tickIndex / TicksPerBucket, (tickIndex, value), (tickIndex, value)));
        while (_buckets.Count > mostBuckets)
        {
            Bucket[] narrow = [.. _buckets];
            _buckets.Clear();
            TicksPerBucket *= 2;
            foreach (Bucket bucket in narrow)
            {
                Append(_buckets, bucket with { Index = bucket.Index / 2 });
            }
        }
    }

    /// <summary>In time order, with a null value where the series has a gap.</summary>
    public IEnumerable<(long TickIndex, double? Value)> Points()
    {
        for (int index = 0; index < _buckets.Count; index++)
        {
            (long position, var low, var high) = _buckets[index];
            if (index > 0 && position > _buckets[index - 1].Index + 1)
            {
                yield return ((position * TicksPerBucket) - 1, null);
            }

            yield return low.TickIndex < high.TickIndex ? low : high;
            if (low.TickIndex != high.TickIndex)
            {
                yield return low.TickIndex < high.TickIndex ? high : low;
            }
        }
    }

    private static void Append(List<Bucket> buckets, Bucket next)
    {
        if (buckets is [.., Bucket last] && last.Index == next.Index)
        {
            buckets[^1] = new Bucket(
                last.Index,
                next.Low.Value < last.Low.Value ? next.Low : last.Low,
                next.High.Value > last.High.Value ? next.High : last.High
            );
        }
        else
        {
            buckets.Add(next);
        }
    }

    private readonly record struct Bucket(long Index, (long TickIndex, double Value) Low, (long TickIndex, double Value) High);
}
