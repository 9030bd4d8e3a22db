namespace MobilitySim.Reporting.Runs;

/// <summary>Keeps the shortfalls with the most ticks, and each UAV's latest, in bounded memory.</summary>
internal sealed class LongestShortfalls<T>(int mostKept)
    where T : Shortfall
{
    private readonly Dictionary<int, T> _latestByUav = [];
    private readonly List<T> _shortfalls = [];

    public T? LatestOf(int uav) => _latestByUav.GetValueOrDefault(uav);

    public T Begin(T shortfall)
    {
        _latestByUav[shortfall.Lowest.Uav] = shortfall;
        _shortfalls.Add(shortfall);
        if (_shortfalls.Count > 4 * mostKept)
        {
            HashSet<T> kept = [.. Longest(), .. _latestByUav.Values];
            _shortfalls.RemoveAll(each => !kept.Contains(each));
        }

        return shortfall;
    }

    public IEnumerable<T> InOrderOfTime() => Longest().OrderBy(shortfall => (shortfall.From, shortfall.Lowest.Uav));

    private IEnumerable<T> Longest() => _shortfalls.OrderByDescending(shortfall => shortfall.Ticks).Take(mostKept);
}
