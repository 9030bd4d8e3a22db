using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>
/// The UAVs' names, by fleet index. A feed of JSON lines brings its own, and each takes the first free index. Once none is free,
/// it takes that of a UAV which has been silent since an earlier part of the log, and so has no rows in this one.
/// </summary>
internal sealed class Roster
{
    private readonly string[] _names;
    private readonly List<int> _replaceable = [];
    private readonly Dictionary<int, (string Name, TimeSpan LastTime)> _replaced = [];

    public Roster(ScenarioSettings settings, Flights flights, int? ownUavCount)
    {
        if (flights.Trajectories.Count > 0)
        {
            _names = [.. flights.Trajectories.Select(trajectory => trajectory.Name)];
            return;
        }

        bool isNumbered = settings.Telemetry.Feed is null || ownUavCount is not null;
        _names = [.. Enumerable.Range(0, ownUavCount ?? Limits.MostTelemetrySystems).Select(uav => isNumbered ? $"{uav}" : "")];
        if (isNumbered)
        {
            return;
        }

        foreach ((int uav, string name) in flights.Carryover?.Names ?? [])
        {
            _names[uav] = name;
        }

        _replaceable.AddRange(flights.Carryover?.World.Get<int[]>(Carryover.LostKey) ?? []);
        foreach (IGrouping<long, LiveEvent> events in flights.Journal?.Events.AsEnumerable() ?? [])
        {
            long tickIndex = (flights.Carryover?.FirstTick ?? 0) + events.Key;
            foreach (UavReplaced replaced in events.OfType<UavReplaced>())
            {
                _replaced[replaced.Uav] = (
                    _names[replaced.Uav],
                    TimeSpan.FromTicks(tickIndex * settings.Simulation.Tick.Value.Ticks)
                );
            }
        }

        foreach (PositionReceived position in flights.Journal?.Positions ?? [])
        {
            _names[position.Report.System] = position.Name ?? $"{position.Report.System}";
        }
    }

    /// <summary>Empty for an index that is still free.</summary>
    public IReadOnlyList<string> Names => _names;

    /// <summary>The name that an index has at a time on the world's clock.</summary>
    public string NameAt(int uav, TimeSpan time) =>
        _replaced.TryGetValue(uav, out (string Name, TimeSpan LastTime) former) && time <= former.LastTime
            ? former.Name
            : _names[uav];

    /// <summary>Whether this is the tick on which the index's former UAV leaves. The new one can fly from the next.</summary>
    public bool IsReplacedAt(int uav, TimeSpan time) =>
        _replaced.TryGetValue(uav, out (string Name, TimeSpan LastTime) former) && time == former.LastTime;

    /// <summary>Null for a name that has none.</summary>
    public int? IndexOf(string name) => Array.IndexOf(_names, name) is int uav and >= 0 ? uav : null;

    /// <summary>The name's index; null if it is new and there is no room. For the pipeline's thread alone.</summary>
    public int? Admit(string name, TimeSpan time)
    {
        int uav = IndexOf(name) ?? Array.IndexOf(_names, "");
        if (uav < 0 && _replaceable.Count == 0)
        {
            return null;
        }

        if (uav < 0)
        {
            uav = _replaceable[0];
            _replaced[uav] = (_names[uav], time);
        }

        _replaceable.Remove(uav);
        _names[uav] = name;
        return uav;
    }
}
