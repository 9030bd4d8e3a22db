namespace MobilitySim.Trajectories.Mavlink;

/// <summary>One sender within a MAVLink system, such as a vehicle's autopilot or its companion computer.</summary>
internal readonly record struct Component(int System, int Id)
{
    /// <summary>Autopilots are component 1 by convention, and scripts that stand in for one often leave it at 0.</summary>
    public bool HasAutopilotId => Id <= 1;
}

/// <summary>What a component is. The earlier a role stands here, the better its claim to tell the vehicle's position.</summary>
internal enum ComponentRole
{
    Autopilot,

    /// <summary>It has sent no heartbeat.</summary>
    Unknown,

    /// <summary>A companion computer, a camera or the like. Its height and its clock are its own.</summary>
    Accessory,

    /// <summary>An antenna tracker or a ground station.</summary>
    GroundEquipment,
}

/// <summary>Learns from heartbeats which component speaks for each system.</summary>
internal sealed class ComponentRoles
{
    // Values of MAV_TYPE.
    private const int AntennaTracker = 5,
        GroundStation = 6,
        OnboardController = 18,
        Gimbal = 26,
        Adsb = 27,
        Camera = 30;

    // MAV_AUTOPILOT_INVALID
    private const int NoAutopilot = 8;

    private readonly Dictionary<Component, ComponentRole> _roles = [];

    public ComponentRole this[Component component] => _roles.GetValueOrDefault(component, ComponentRole.Unknown);

    public void See(MavlinkFrame frame)
    {
        if (frame.MessageId != MavlinkFrame.Heartbeat || this[frame.Sender] == ComponentRole.GroundEquipment)
        {
            return;
        }

        _roles[frame.Sender] = frame.ReadHeartbeat() switch
        {
            (AntennaTracker or GroundStation, _) => ComponentRole.GroundEquipment,
            (OnboardController or Gimbal or Adsb or Camera, _) or (_, NoAutopilot) => ComponentRole.Accessory,
            _ => ComponentRole.Autopilot,
        };
    }

    /// <summary>The least speaks for its system.</summary>
    public (ComponentRole Role, bool IsUnusual, int Id) RankOf(Component component) =>
        (this[component], component.Id != 1, component.Id);

    /// <summary>Whether its heartbeat says so, or it has sent none and has an autopilot's id.</summary>
    public bool SeemsAutopilot(Component component) =>
        this[component] == ComponentRole.Autopilot || (this[component] == ComponentRole.Unknown && component.HasAutopilotId);

    /// <summary>Whether a heartbeat has named the system's autopilot.</summary>
    public bool KnowsAutopilot(int system) =>
        _roles.Any(entry => entry.Key.System == system && entry.Value == ComponentRole.Autopilot);
}
