namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>The values of MAVLink's MAV_CMD that are flown.</summary>
internal enum MavCommand
{
    Waypoint = 16,
    LoiterForever = 17,
    LoiterTurns = 18,
    LoiterTime = 19,
    Return = 20,
    Land = 21,
    Takeoff = 22,
    LoiterToAltitude = 31,
    Arc = 36,
    Spline = 82,
    VtolTakeoff = 84,
    VtolLand = 85,
    Delay = 93,
    PlacePayload = 94,
    Jump = 177,
    ChangeSpeed = 178,
    Tag = 600,
    JumpToTag = 601,
    VtolTransition = 3000,
}

/// <summary>What is known of the commands that are not flown.</summary>
internal static class OtherCommands
{
    private static readonly Dictionary<int, string> Names = new()
    {
        [25] = "NAV_FOLLOW",
        [30] = "NAV_CONTINUE_AND_CHANGE_ALT",
        [34] = "DO_ORBIT",
        [35] = "DO_FIGURE_EIGHT",
        [83] = "NAV_ALTITUDE_WAIT",
        [92] = "NAV_GUIDED_ENABLE",
        [113] = "CONDITION_CHANGE_ALT",
        [176] = "DO_SET_MODE",
        [179] = "DO_SET_HOME",
        [185] = "DO_FLIGHTTERMINATION",
        [186] = "DO_CHANGE_ALTITUDE",
        [192] = "DO_REPOSITION",
        [193] = "DO_PAUSE_CONTINUE",
        [208] = "DO_PARACHUTE",
    };

    /// <summary>Any other command, known or not, may move or delay the aircraft.</summary>
    public static bool LeavesPathAlone(this MavCommand command) =>
        (int)command switch
        {
            // Markers, and conditions that hold back only other commands.
            0 or 112 or 114 or 188 or 189 or 600 => true,

            // Where the aircraft or its gimbal points.
            80 or 115 or (>= 195 and <= 198) or 201 or 204 or 205 or 1000 or 1001 => true,

            // Relays, servos, grippers, sprayers and the fence.
            (>= 181 and <= 184) or 187 or 207 or 211 or 216 => true,

            // Cameras.
            200 or 202 or 203 or 206 or 214 or (>= 530 and <= 534) or (>= 2000 and <= 2003) or (>= 2500 and <= 2503) => true,
            _ => false,
        };

    /// <summary>After a landing, an autopilot disarms and does not go on to these.</summary>
    public static bool NeedsToBeAirborne(this MavCommand command) =>
        command
            is MavCommand.Waypoint
                or MavCommand.Spline
                or MavCommand.Arc
                or (>= MavCommand.LoiterForever and <= MavCommand.Land)
                or MavCommand.LoiterToAltitude
                or MavCommand.VtolLand
                or MavCommand.PlacePayload;

    public static string Describe(this MavCommand command) =>
        Names.TryGetValue((int)command, out string? name) ? $"command {(int)command} ({name})" : $"command {(int)command}";
}
