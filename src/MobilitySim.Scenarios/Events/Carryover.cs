using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MobilitySim.Trajectories;

namespace MobilitySim.Scenarios.Events;

/// <summary>What one part of a log leaves to the next, so that the flight and the network go on across the boundary.</summary>
/// <param name="FirstTick">How many ticks the earlier parts had. The world's and the network's clocks start there.</param>
/// <param name="Origin">Null while nothing ties the run to a place on Earth.</param>
/// <param name="Names">Of the UAVs that fly or are lost, by fleet index.</param>
/// <param name="World">Where they are.</param>
/// <param name="Layout">The size of the network that <paramref name="Control"/> is for.</param>
/// <param name="Control">What is in force and on its way. Null for a control that is to start anew.</param>
internal sealed record Carryover(
    long FirstTick,
    GeoPoint? Origin,
    Dictionary<int, string> Names,
    CarriedState World,
    string Layout,
    CarriedState? Control
)
{
    /// <summary>Where <see cref="World"/> lists the lost UAVs, the longest silent first.</summary>
    public const string LostKey = "lost";

    /// <summary>Null if the text is not as it was written.</summary>
    public static Carryover? Parse(string text) =>
        text.Split(' ', 2) is [string checksum, string json] && checksum == ChecksumOf(json)
            ? JsonSerializer.Deserialize<Carryover>(json, CarriedState.Json)
            : null;

    /// <summary>One line. The checksum stands in for a check of every number in it.</summary>
    public string ToText()
    {
        string json = JsonSerializer.Serialize(this, CarriedState.Json);
        return $"{ChecksumOf(json)} {json}";
    }

    private static string ChecksumOf(string json) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)))[..8];
}
