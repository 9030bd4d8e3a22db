using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>The UAVs' names, by fleet index. A feed of JSON lines brings its own, and each takes the first free index.</summary>
internal sealed class Roster
{
    private readonly string[] _names;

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

        foreach (PositionReceived position in flights.Journal?.Positions ?? [])
        {
            _names[position.Report.System] = position.Name ?? $"{position.Report.System}";
        }
    }

    /// <summary>Empty for an index that is still free.</summary>
    public IReadOnlyList<string> Names => _names;

    /// <summary>The name's index; null if it is new and none is free. For the pipeline's thread alone.</summary>
    public int? Admit(string name)
    {
        int uav = Array.IndexOf(_names, name) is int known and >= 0 ? known : Array.IndexOf(_names, "");
        if (uav < 0)
        {
            return null;
        }

        _names[uav] = name;
        return uav;
    }
}
