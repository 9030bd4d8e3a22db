namespace MobilitySim.Simulation.Scoring;

/// <summary>The distribution of a rate, in memory that does not grow with the run. Quantiles are right to half a bin.</summary>
/// <param name="bin">In the rate's own unit.</param>
internal sealed class RateHistogram(double bin = RateHistogram.BinBpsHz)
{
    public const double BinBpsHz = 1e-4;
    private const double BinMbps = 1e-3;

    // The bins are far larger than a processor's nearest cache, so they are visited in batches.
    private readonly int[] _pending = new int[512];
    private int _pendingCount;
    private int[] _counts = [];
    private double _sum;

    public long Count { get; private set; }

    /// <summary>Exact; null while empty.</summary>
    public double? Mean => Count == 0 ? null : _sum / Count;

    public static RateHistogram OfShownRates(bool hasCarrier) => new(hasCarrier ? BinMbps : BinBpsHz);

    public void Add(double rate)
    {
        if (_pendingCount == _pending.Length)
        {
            Flush();
        }

        _pending[_pendingCount++] = (int)Math.Round(rate / bin);
        _sum += rate;
        Count++;
    }

    /// <summary>Interpolates between order statistics, as NumPy and pandas do by default. Null while empty.</summary>
    public double? Quantile(double share)
    {
        if (Count == 0)
        {
            return null;
        }

        Flush();
        double rank = share * (Count - 1);
        int below = BinOfRank((long)Math.Floor(rank)),
            above = BinOfRank((long)Math.Ceiling(rank));
        return Math.Round((below + ((above - below) * (rank - Math.Floor(rank)))) * bin, 6);
    }

    private void Flush()
    {
        foreach (int index in _pending.AsSpan(0, _pendingCount))
        {
            if (index >= _counts.Length)
            {
                Array.Resize(ref _counts, index + 1 + (index / 2));
            }

            _counts[index]++;
        }

        _pendingCount = 0;
    }

    private int BinOfRank(long rank)
    {
        int index = 0;
        for (long passed = _counts[0]; passed <= rank; passed += _counts[index])
        {
            index++;
        }

        return index;
    }
}
