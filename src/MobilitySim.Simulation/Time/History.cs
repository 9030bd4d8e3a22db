namespace MobilitySim.Simulation.Time;

/// <summary>A value that changes at given times, remembered for a while so that a loop can take its last turn late.</summary>
internal sealed class History<T>
{
    private readonly List<(TimeSpan Since, T Value)> _entries = [];

    public bool IsEmpty => _entries.Count == 0;

    public T Latest => _entries[^1].Value;

    public IReadOnlyList<(TimeSpan Since, T Value)> Entries => _entries;

    /// <summary>Times must not fall. Of two values at one time, the later stands.</summary>
    public void Add(TimeSpan since, T value) => _entries.Add((since, value));

    public bool Covers(TimeSpan time) => !IsEmpty && _entries[0].Since <= time;

    public T At(TimeSpan time)
    {
        if (!Covers(time))
        {
            throw new InvalidOperationException($"Nothing is remembered of {time.TotalSeconds} s.");
        }

        (int low, int high) = (0, _entries.Count - 1);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = _entries[middle].Since <= time ? (middle, high) : (low, middle - 1);
        }

        return _entries[low].Value;
    }

    /// <summary>
    /// May drop what no question from this time on needs. It drops half or nothing, so the cost per entry is constant.
    /// </summary>
    public void ForgetBefore(TimeSpan time)
    {
        int half = _entries.Count / 2;
        if (half > 0 && _entries[half].Since <= time)
        {
            _entries.RemoveRange(0, half);
        }
    }
}
