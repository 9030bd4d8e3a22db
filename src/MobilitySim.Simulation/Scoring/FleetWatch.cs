using MobilitySim.Scenarios.Events;

namespace MobilitySim.Simulation.Scoring;

internal enum FleetChangeKind
{
    Joined,
    Left,

    /// <summary>Its telemetry has fallen silent in the air.</summary>
    Lost,
    Back,

    /// <summary>It was lost for so long that it counts as having left.</summary>
    Gone,

    /// <summary>Its rate has fallen under the outage rate.</summary>
    Outage,
    Recovered,
}

/// <summary>Something that holds for a UAV from this tick on.</summary>
/// <param name="Uav">Its index in the fleet.</param>
/// <param name="Kind">What.</param>
/// <param name="Station">The one that serves it, or did so last.</param>
internal readonly record struct FleetChange(int Uav, FleetChangeKind Kind, int Station)
{
    /// <summary>Whether its silence began with a stall of the program, and so is no fault of its telemetry.</summary>
    public bool IsFromStall { get; init; }

    public bool IsDropout => Kind == FleetChangeKind.Lost && !IsFromStall;
}

/// <summary>Compares each tick with the one before.</summary>
internal sealed class FleetWatch(int fleetSize, double outageKbps) : ICarried
{
    private readonly Standing?[] _standings = new Standing?[fleetSize];

    /// <summary>Those who stop come first, and then the flying UAVs in fleet order.</summary>
    public FleetChange[] Changes(UavResult[] flying, int[] lost, bool isStalled)
    {
        List<FleetChange> changes = [];
        int next = 0;
        for (int uav = 0; uav < _standings.Length; uav++)
        {
            if (next < flying.Length && flying[next].Uav == uav)
            {
                next++;
            }
            else if (_standings[uav] is Standing before)
            {
                NoteAbsent(uav, before.IsLost ? before : before with { IsFromStall = isStalled }, lost.Contains(uav), changes);
            }
        }

        foreach (UavResult uav in flying)
        {
            NoteFlying(uav, changes);
        }

        return [.. changes];
    }

    public void HandOn(CarriedState state) => state.PutByUav("standings", _standings);

    public void TakeOver(CarriedState state) => state.GetByUav("standings", _standings);

    private void NoteAbsent(int uav, Standing before, bool isLost, List<FleetChange> changes)
    {
        _standings[uav] = isLost ? before with { IsLost = true, IsInOutage = false } : null;
        if (before.IsLost && isLost)
        {
            return;
        }

        FleetChangeKind kind =
            isLost ? FleetChangeKind.Lost
            : before.IsLost ? FleetChangeKind.Gone
            : FleetChangeKind.Left;
        changes.Add(new FleetChange(uav, kind, before.Station) { IsFromStall = before.IsFromStall });
    }

    private void NoteFlying(UavResult uav, List<FleetChange> changes)
    {
        Standing? before = _standings[uav.Uav];
        bool isInOutage = uav.RateKbps < outageKbps;
        if (before is not { IsLost: false })
        {
            changes.Add(new FleetChange(uav.Uav, before is null ? FleetChangeKind.Joined : FleetChangeKind.Back, uav.Station));
        }

        if (isInOutage != (before?.IsInOutage ?? false))
        {
            changes.Add(new FleetChange(uav.Uav, isInOutage ? FleetChangeKind.Outage : FleetChangeKind.Recovered, uav.Station));
        }

        _standings[uav.Uav] = new Standing(uav.Station, IsLost: false, isInOutage);
    }

    private readonly record struct Standing(int Station, bool IsLost, bool IsInOutage, bool IsFromStall = false);
}
