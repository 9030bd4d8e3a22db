using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace MobilitySim.Scenarios.Settings;

internal sealed class TelemetrySettings
{
    [Description("Where live listens for MAVLink, as udp://HOST:PORT. It replaces the trajectory files.")]
    public string? Mavlink { get; set; }

    [Description("A vehicle that is silent for longer than this stops transmitting until it is heard again.")]
    public Duration Silence { get; set; } = Duration.FromSeconds(3);

    [Description("The most vehicles in the air at once; fewer if the antennas cannot serve them.")]
    [Range(1, 255)]
    public int MostVehicles { get; set; } = 16;
}
