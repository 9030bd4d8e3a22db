using MobilitySim.Scenarios.Events;
using MobilitySim.Trajectories;

namespace MobilitySim.Simulation.Live;

/// <summary>The positions that queued up before the start or in a stall. Only each UAV's newest is remembered.</summary>
internal sealed class Backlog
{
    private const int MostUavs = 4096;

    private readonly OrderedDictionary<(string? Name, int System), (PositionReceived Position, bool IsAlone)> _newest = [];

    public void Add(PositionReceived position)
    {
        (string?, int) uav = (position.Name, position.Report.System);
        bool isKnown = _newest.ContainsKey(uav);
        if (isKnown || _newest.Count < MostUavs)
        {
            _newest[uav] = (position, IsAlone: !isKnown);
        }
    }

    /// <summary>Each UAV's newest.</summary>
    public IEnumerable<PositionReceived> Newest() => _newest.Values.Select(entry => entry.Position);

    /// <summary>Those of the UAVs that sent only one.</summary>
    public IEnumerable<PositionReceived> Lone() => _newest.Values.Where(entry => entry.IsAlone).Select(entry => entry.Position);

    /// <summary>Who was last on the ground, and who in the air.</summary>
    public IEnumerable<HeardInStall> LastHeard() =>
        from position in Newest()
        select new HeardInStall(position.Report.System, position.Report.HeightM <= Track.AltitudeDriftM) { Name = position.Name };

    public void Clear() => _newest.Clear();
}
