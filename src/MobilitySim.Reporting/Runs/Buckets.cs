using System.Runtime.InteropServices;

namespace MobilitySim.Reporting.Runs;

/// <summary>What is kept of some neighbouring ticks.</summary>
internal interface IBucket<T>
{
    /// <summary>These ticks and the later ones together. It may reuse this bucket's storage.</summary>
    T Join(T later);
}

/// <summary>Ticks in buckets of one width, in bounded memory: when they are too many, neighbours merge.</summary>
internal sealed class Buckets<T>(int mostBuckets)
    where T : struct, IBucket<T>
{
    private readonly List<T?> _items = [];
    private int _halvings;

    /// <summary>1 while every tick is still there.</summary>
    public long TicksPerBucket => 1L << _halvings;

    /// <summary>Where the first bucket starts. The others follow without a break.</summary>
    public long FirstTick { get; private set; }

    /// <summary>Null where no tick was added.</summary>
    public IReadOnlyList<T?> Items => _items;

    /// <summary>Ticks must come in order.</summary>
    public void Add(long tickIndex, T tick)
    {
        if (_items.Count == 0)
        {
            FirstTick = tickIndex;
        }

        while ((tickIndex - FirstTick) >> _halvings >= mostBuckets)
        {
            Halve();
        }

        int index = (int)((tickIndex - FirstTick) >> _halvings);
        while (_items.Count <= index)
        {
            _items.Add(null);
        }

        _items[index] = Join(_items[index], tick);
    }

    private static T? Join(T? earlier, T? later) =>
        earlier is T first && later is T second ? first.Join(second) : earlier ?? later;

    private void Halve()
    {
        for (int index = 0; index < _items.Count; index += 2)
        {
            _items[index / 2] = Join(_items[index], index + 1 < _items.Count ? _items[index + 1] : null);
        }

        CollectionsMarshal.SetCount(_items, (_items.Count + 1) / 2);
        _halvings++;
    }
}
