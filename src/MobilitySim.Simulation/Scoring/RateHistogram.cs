namespace MobilitySim.Simulation.Scoring;

/// <summary>The distribution of a rate, in memory that does not grow with the run. Quantiles are right to half a bin.</summary>
internal sealed class RateHistogram
{
    public const double BinBpsHz = 1e-4;

    // The bins are far larger than a processor's nearest cache, so they are visited in batches.
    private readonly int[] _pending = new int[512];
    private int _pendingCount;
    private int[] _counts = [];
    private double _sum;

    public long Count { get; private set; }

    /// <summary>Exact; null while empty.</summary>
    public double? Mean => Count == 0 ? null : _sum / Count;

    public void Add(double rateBpsHz)
    {
        if (_pendingCount == _pending.Length)
        {
            Flush();
        }

        _pending[_pendingCount++] = (int)Math.Round(rateBpsHz / BinBpsHz);
        _sum += rateBpsHz;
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
        return Math.Round((below + ((above - below) * (rank - Math.Floor(rank)))) * BinBpsHz, 6);
    }

    private void Flush()
    {
        foreach (int bin in _pending.AsSpan(0, _pendingCount))
        {
            if (bin >= _counts.Length)
            {
                Array.Resize(ref _counts, bin + 1 + (bin / 2));
            }

            _counts[bin]++;
        }

        _pendingCount = 0;
    }

    private int BinOfRank(long rank)
    {
        int bin = 0;
        for (long passed = _counts[0]; passed <= rank; passed += _counts[bin])
        {
            bin++;
        }

        return bin;
    }
}
