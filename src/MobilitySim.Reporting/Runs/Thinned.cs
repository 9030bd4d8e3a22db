namespace MobilitySim.Reporting.Runs;

/// <summary>An even sample of a sequence in bounded memory: when it is full, every other item goes.</summary>
internal sealed class Thinned<T>(int mostItems)
{
    private List<T> _items = [];
    private long _offered;

    /// <summary>One item in this many is kept.</summary>
    public long Stride { get; private set; } = 1;

    public IReadOnlyList<T> Items => _items;

    public void Add(T item)
    {
        if (_offered++ % Stride == 0)
        {
            _items.Add(item);
        }

        if (_items.Count > mostItems)
        {
            _items = [.. _items.Where((_, index) => index % 2 == 0)];
            Stride *= 2;
        }
    }
}
