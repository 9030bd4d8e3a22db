using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace MobilitySim.Scenarios.Settings;

internal sealed class TelemetrySettings
{
    [Description("Where live listens for MAVLink, as udp://HOST:PORT. It replaces the trajectory files.")]
    public string? Mavlink { get; set; }

    [Description("With -, live takes positions as JSON lines on standard input. It replaces the trajectory files.")]
    public string? Feed { get; set; }

    [Description("A vehicle that is silent for longer than this stops transmitting until it is heard again.")]
    public Duration Silence { get; set; } = Duration.FromSeconds(3);

    [Description("A vehicle that is silent in the air for longer than this has left, and is no longer counted as lost.")]
    public Duration GoneAfter { get; set; } = Duration.FromSeconds(300);

    [Description("The most vehicles in the air at once; fewer if the antennas cannot serve them.")]
    [Range(1, 255)]
    public int MostVehicles { get; set; } = 16;

    /// <summary>Whether the positions come from outside as the run goes.</summary>
    public bool IsOn() => Mavlink is not null || Feed is not null;
}
