using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Scoring;

/// <summary>The distribution of a rate, in memory that does not grow with the run. Quantiles are right to half a bin.</summary>
/// <param name="bin">In the rate's own unit.</param>
internal sealed class RateHistogram(double bin = RateUnit.SpectralStep)
{
    // A short run has fewer rates than there are bins, so rates are kept as they come until there are this many.
    private const int MostPending = 16_384;
    private const int FineBits = 8;

    private int[] _pending = new int[1024];
    private int _pendingCount;
    private int[] _counts = [];
    private double _sum;

    public long Count { get; private set; }

    /// <summary>Exact; null while empty.</summary>
    public double? Mean => Count == 0 ? null : _sum / Count;

    public void Add(double rate)
    {
        if (_pendingCount == MostPending)
        {
            Flush();
        }
        else if (_pendingCount == _pending.Length)
        {
            Array.Resize(ref _pending, 4 * _pending.Length);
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

        double rank = share * (Count - 1);
        int below = BinOfRank((long)Math.Floor(rank)),
            above = BinOfRank((long)Math.Ceiling(rank));
        return Math.Round((below + ((above - below) * (rank - Math.Floor(rank)))) * bin, 6);
    }

    /// <summary>The bin that holds a rank, which then counts from that bin's start.</summary>
    private static int Find(int[] counts, ref long rank)
    {
        int index = 0;
        while (counts[index] <= rank)
        {
            rank -= counts[index++];
        }

        return index;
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
        if (_counts.Length > 0)
        {
            Flush();
            return Find(_counts, ref rank);
        }

        // First the stretch of bins that holds the rank, and then the bin within it.
        ReadOnlySpan<int> indices = _pending.AsSpan(0, _pendingCount);
        var coarse = new int[(_pending.Max() >> FineBits) + 1];
        foreach (int index in indices)
        {
            coarse[index >> FineBits]++;
        }

        int stretch = Find(coarse, ref rank);
        var fine = new int[1 << FineBits];
        foreach (int index in indices)
        {
            fine[index & (fine.Length - 1)] += index >> FineBits == stretch ? 1 : 0;
        }

        return (stretch << FineBits) + Find(fine, ref rank);
    }
}
