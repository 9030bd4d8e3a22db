namespace MobilitySim.Trajectories.Mavlink;

/// <summary>Chooses, as frames arrive, the one component of each system whose positions count.</summary>
internal sealed class PositionSenders(TimeProvider time, Action<string> warn)
{
    // Autopilots send a heartbeat each second, and positions at least as often.
    private static readonly TimeSpan AutopilotPatience = TimeSpan.FromSeconds(3);

    private readonly ComponentRoles _roles = new();
    private readonly Dictionary<int, Vehicle> _vehicles = [];

    public void See(MavlinkFrame frame) => _roles.See(frame);

    /// <summary>Notes that the component has sent a position, and says whether it is the vehicle's.</summary>
    public bool Admits(Component sender)
    {
        if (_roles[sender] == ComponentRole.GroundEquipment)
        {
            return false;
        }

        Vehicle vehicle = _vehicles.GetValueOrDefault(sender.System) ?? new Vehicle(time.GetTimestamp());
        _vehicles[sender.System] = vehicle;
        vehicle.Senders.Add(sender);
        Component best = vehicle.Senders.MinBy(_roles.RankOf);
        if (best != sender)
        {
            WarnOnce(vehicle, $"has positions from several components. Only component {best.Id}'s are used.", sender);
            return false;
        }

        if (_roles[sender] == ComponentRole.Autopilot || (sender.HasAutopilotId && !_roles.KnowsAutopilot(sender.System)))
        {
            return true;
        }

        if (time.GetElapsedTime(vehicle.FirstTimestamp) < AutopilotPatience)
        {
            return false;
        }

        WarnOnce(vehicle, $"has no positions from an autopilot, so those of component {sender.Id} are used.", sender);
        return true;
    }

    private void WarnOnce(Vehicle vehicle, string finding, Component sender)
    {
        if (vehicle.Findings.Add(finding))
        {
            warn($"The MAVLink system {sender.System} {finding}");
        }
    }

    private sealed record Vehicle(long FirstTimestamp)
    {
        public HashSet<Component> Senders { get; } = [];

        public HashSet<string> Findings { get; } = [];
    }
}
