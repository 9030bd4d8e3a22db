using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Scenarios;

/// <summary>
/// All that a world depends on. Scenarios with equal identities have the same motion and channels, unless their control commands
/// heights. Every setting counts, unless it or its section is listed here as control's.
/// </summary>
/// <param name="Settings">The settings that count, as text.</param>
/// <param name="Inputs">A hash of what was read from files, so that their names and places do not count.</param>
internal sealed record WorldIdentity(string Settings, string Inputs)
{
    /// <summary>The files whose content is in <see cref="Inputs"/>.</summary>
    public static readonly string[] FileKeys = ["Flight:Files", "Simulation:Journal", "Network:Sites", MapSettings.Key];

    // What the network knows and decides, and the power that UAVs aim for, leave the channel as it is. The ground users' P_0
    // decides which of their links are too faint to keep. It may follow the UAVs', so the value in force is added instead.
    private static readonly string[] LeftOut =
    [
        .. FileKeys,
        "Csi",
        "Beams",
        "Optimizer",
        "Heights",
        "Power",
        "Trigger",
        "Handover",
        "Predictive",
        "Radio:Air:TargetReceiveDbm",
        "Carrier:P0Dbm",
        "Carrier:GroundP0Dbm",
    ];

    private static readonly ConditionalWeakTable<Flights, string> Hashes = [];

    public static WorldIdentity Of(ScenarioSettings settings, Flights flights)
    {
        string counted = SettingsFile.Text(settings, key => !SettingNode.IsWithin(key, LeftOut));

        // Estimates from pilots are part of the world, since they depend on no decision and also score every control.
        CsiSettings? pilots = settings.HasPilots()
            ? settings.Csi with
            {
                ErrorVariance = 0,
                PilotReceiveDbm = settings.PilotReceiveInForceDbm(),
            }
            : null;
        return new($"{counted}\n{settings.Carrier.GroundP0InForceDbm()}\n{pilots}", InputsOf(flights));
    }

    /// <summary>It is worked out once, since the scenarios of a study share their flights.</summary>
    public static string InputsOf(Flights flights) => Hashes.GetOrAdd(flights, Hash);

    private static string Hash(Flights flights)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(string text) => hash.AppendData(Encoding.UTF8.GetBytes(text + '\n'));

        Add($"{flights.Frame?.Origin} {string.Concat(flights.Sites ?? [])} {flights.Carryover?.ToText()}{flights.Map?.Checksum}");
        foreach (Trajectory trajectory in flights.Trajectories)
        {
            hash.AppendData(MemoryMarshal.AsBytes<Waypoint>([.. trajectory.Waypoints, default]));
        }

        Add($"{flights.Journal?.FormatVersion} {flights.Journal?.TickCount}");
        foreach (var tick in flights.Journal?.Events.AsEnumerable() ?? [])
        {
            Add($"{tick.Key}{string.Concat(tick)}");
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
