namespace MobilitySim.Cli.Live;

internal enum MarkKind
{
    UnderNeed,
    LinkLost,
    TelemetryLost,
}

/// <summary>The latest time that something went wrong at a place.</summary>
/// <param name="TimeS">Through all parts of a log.</param>
/// <param name="Utc">Null where the rows are not dated.</param>
/// <param name="Name">The UAV's.</param>
/// <param name="Cause">In words; empty if it is not known.</param>
internal sealed record MarkVisit(double TimeS, string? Utc, string Name, string Cause);

/// <summary>A place at which something went wrong, in metres.</summary>
internal sealed record LiveMark(MarkKind Kind, double X, double Y, double Z, MarkVisit Last)
{
    /// <summary>How often it did, there or close by. Under the need, each tick of each UAV counts.</summary>
    public long Count { get; init; } = 1;

    /// <summary>One mark for both, at the place of the larger, so that it stays on a path that was flown.</summary>
    public LiveMark Join(LiveMark other) =>
        (other.Count > Count ? other : this) with
        {
            Count = Count + other.Count,
            Last = other.Last.TimeS >= Last.TimeS ? other.Last : Last,
        };
}

/// <summary>
/// Marks of one kind, one to a square of the ground. When there are too many, the squares double, so that the memory is
/// bounded and yet nothing is forgotten.
/// </summary>
internal sealed class MarkGrid
{
    public const int MostMarks = 300;
    private const double FirstSideM = 20;

    private readonly Dictionary<(double East, double North), LiveMark> _bySquare = [];
    private double _sideM = FirstSideM;

    public IReadOnlyCollection<LiveMark> Marks => _bySquare.Values;

    public void Add(LiveMark mark)
    {
        Put(mark);
        while (_bySquare.Count > MostMarks)
        {
            LiveMark[] finer = [.. _bySquare.Values];
            _bySquare.Clear();
            _sideM *= 2;
            Array.ForEach(finer, Put);
        }
    }

    private void Put(LiveMark mark)
    {
        (double, double) square = (Math.Floor(mark.X / _sideM), Math.Floor(mark.Y / _sideM));
        _bySquare[square] = _bySquare.TryGetValue(square, out LiveMark? earlier) ? earlier.Join(mark) : mark;
    }
}
