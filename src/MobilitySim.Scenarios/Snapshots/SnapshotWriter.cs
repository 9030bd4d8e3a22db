using System.Text.Json;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Snapshots;

internal static class SnapshotWriter
{
    private static readonly JsonSerializerOptions Options = new()
    {
        DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>One line, with every digit kept.</summary>
    public static string ToJson(Snapshot snapshot)
    {
        ChannelState channel = snapshot.Channel;
        T[][] ByLink<T>(Func<int, int, T> value) =>
            [
                .. Enumerable
                    .Range(0, channel.StationCount)
                    .Select(station => Enumerable.Range(0, channel.UserCount).Select(user => value(station, user)).ToArray()),
            ];

        double[][] staleVariance = ByLink((station, user) => channel.StaleVariances(user)[station]);
        return JsonSerializer.Serialize(
            new
            {
                formatVersion = Snapshot.FormatVersion,
                noiseDbm = snapshot.NoiseDbm,
                groundSinrTarget = snapshot.GroundSinrTarget,
                csi = new { errorVariance = snapshot.Error.Variance, correlation = snapshot.Error.Correlation },
                air = Link(snapshot.Air),
                ground = Link(snapshot.Ground),
                heightRangeM = new[] { snapshot.HeightRange.LowestM, snapshot.HeightRange.HighestM },
                stations = snapshot.Stations.Select(Triple),
                antennas = channel.AntennaCounts.Distinct().Count() > 1 ? channel.AntennaCounts : null,
                groundUsers = snapshot.GroundUsers.Select(user => new
                {
                    station = user.Station,
                    position = Triple(user.Position),
                }),
                uavs = snapshot.Uavs.Select(Triple),
                channels = ByLink(
                    (station, user) =>
                        channel
                            .Estimate(station, user)[..channel.AntennaCounts[station]]
                            .ToArray()
                            .Select(entry => new[] { entry.Real, entry.Imaginary })
                ),
                gainsDb = snapshot.HasGains ? ByLink((station, user) => Decibels.FromLinear(channel.Gains(user)[station])) : null,
                staleVariance = staleVariance.SelectMany(row => row).Any(variance => variance > 0) ? staleVariance : null,
            },
            Options
        );
    }

    private static double[] Triple(Position position) => [position.X, position.Y, position.Z];

    private static object Link(LinkSettings link) =>
        new
        {
            gainAt1m = link.GainAt1m,
            exponent = link.Exponent,
            targetReceiveDbm = link.TargetReceiveDbm,
            maxPowerDbm = link.MaxPowerDbm,
        };
}
