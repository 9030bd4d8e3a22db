using MobilitySim.Radio;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>A failed link or handover, and where the UAV was.</summary>
internal sealed record Failure(LinkChanged Change, Position Place);

/// <summary>A time in which one UAV was under the need, with short recoveries bridged.</summary>
internal sealed class Shortfall(TimeSpan from, UavResult first)
{
    public TimeSpan From => from;

    /// <summary>The end of its last tick under the need.</summary>
    public TimeSpan To { get; private set; }

    /// <summary>Those that were under the need.</summary>
    public long Ticks { get; private set; }

    /// <summary>The UAV as it was on the worst of them.</summary>
    public UavResult Lowest { get; private set; } = first;

    /// <summary>On how many of them each cause held.</summary>
    public Dictionary<LinkLimit, long> Causes { get; } = [];

    public void Add(TimeSpan until, UavResult uav, LinkLimit cause)
    {
        (To, Ticks) = (until, Ticks + 1);
        Lowest = uav.RateKbps < Lowest.RateKbps ? uav : Lowest;
        Causes[cause] = Causes.GetValueOrDefault(cause) + 1;
    }
}

/// <summary>
/// Where a run missed the need, and where it lost a link. Of the places, it keeps the worst, in bounded memory.
/// </summary>
internal sealed class TroubleLog(TimeSpan tick)
{
    public const int MostListed = 1000;

    // Fading lifts a weak link over the need for a tick or two. A long shortfall is cut, so that it marks all of its path.
    private static readonly TimeSpan LongestRecovery = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestShortfall = TimeSpan.FromSeconds(5);

    private readonly Dictionary<int, Shortfall> _openByUav = [];
    private readonly List<Shortfall> _shortfalls = [];
    private readonly List<Failure> _failures = [];

    /// <summary>The first thousand.</summary>
    public IReadOnlyList<Failure> Failures => _failures;

    /// <summary>The ticks of all UAVs under the need, by cause.</summary>
    public Dictionary<LinkLimit, long> Causes { get; } = [];

    /// <summary>The thousand with the most time under the need, in the order of time.</summary>
    public IEnumerable<Shortfall> Shortfalls() => Worst(_shortfalls).OrderBy(shortfall => (shortfall.From, shortfall.Lowest.Uav));

    public void Add(TickResult result)
    {
        foreach (UavResult uav in result.Uavs)
        {
            if (uav.Shortfall is LinkLimit limit)
            {
                LinkLimit cause = limit with { Interferer = null };
                OpenAt(result.Tick.Time, uav).Add(result.Tick.Time + tick, uav, cause);
                Causes[cause] = Causes.GetValueOrDefault(cause) + 1;
            }
        }

        foreach (LinkChanged changed in result.LinkChanges)
        {
            if (changed.IsFailure && _failures.Count < MostListed)
            {
                _failures.Add(new Failure(changed, Array.Find(result.Uavs, uav => uav.Uav == changed.Uav).Position));
            }
        }
    }

    private static Shortfall[] Worst(IEnumerable<Shortfall> shortfalls) =>
        [.. shortfalls.OrderByDescending(shortfall => shortfall.Ticks).Take(MostListed)];

    private Shortfall OpenAt(TimeSpan time, UavResult uav)
    {
        if (
            _openByUav.TryGetValue(uav.Uav, out Shortfall? open)
            && time - open.To <= LongestRecovery
            && time - open.From < LongestShortfall
        )
        {
            return open;
        }

        _openByUav[uav.Uav] = open = new Shortfall(time, uav);
        _shortfalls.Add(open);
        if (_shortfalls.Count > 4 * MostListed)
        {
            HashSet<Shortfall> kept = [.. Worst(_shortfalls), .. _openByUav.Values];
            _shortfalls.RemoveAll(shortfall => !kept.Contains(shortfall));
        }

        return open;
    }
}
