using System.Numerics;
using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Snapshots;

/// <summary>Reads a file of one snapshot, or of one per line.</summary>
internal static class SnapshotReader
{
    private const int LargestBytes = 1 << 30;
    private const double FarthestM = 1e7,
        LargestCoefficient = 1e3;

    /// <summary>Each snapshot, with the file and line at which it starts.</summary>
    public static List<(Snapshot Snapshot, string Place)> Read(InputFile file)
    {
        byte[] json = file.ReadUtf8(LargestBytes);
        var lines = new LineCounter(json);
        var reader = new Utf8JsonReader(json, JsonInput.Options with { AllowMultipleValues = true });
        List<(Snapshot, string)> snapshots = [];
        try
        {
            while (reader.Read())
            {
                // A list of snapshots is what MATLAB and Python write for several.
                if (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.EndArray && reader.CurrentDepth == 0)
                {
                    continue;
                }

                string place = $"{file.Name}, line {lines.LineAt(reader.TokenStartIndex)}";
                using JsonDocument document = JsonDocument.ParseValue(ref reader);
                snapshots.Add((Parse(new JsonField(document.RootElement, place)), place));
            }
        }
        catch (JsonException syntaxError)
        {
            throw file.Refuse(syntaxError);
        }

        return snapshots.Count > 0 ? snapshots : throw file.Refuse("holds no snapshot");
    }

    private static Snapshot Parse(JsonField root)
    {
        root["formatVersion"].CheckFormatVersion(Snapshot.FormatVersion);
        root.WithKeys(
            "formatVersion",
            "noiseDbm",
            "groundSinrTarget",
            "csi",
            "air",
            "ground",
            "heightRangeM",
            "stations",
            "antennas",
            "groundUsers",
            "uavs",
            "channels",
            "gainsDb",
            "staleVariance"
        );
        double noiseDbm = root["noiseDbm"].Number(LinkSettings.LeastDbm, LinkSettings.MostDbm);
        JsonField csi = root["csi"].WithKeys("errorVariance", "correlation");
        Position[] stations = [.. root["stations"].Items().Select(ParsePosition)];
        if (stations.Length is 0 or > Limits.MostStations)
        {
            throw root["stations"].Refuse($"has {stations.Length} stations; there must be 1 to {Limits.MostStations}");
        }

        GroundUser[] groundUsers =
        [
            .. root["groundUsers"]
                .Items()
                .Select(user => user.WithKeys("station", "position"))
                .Select(user => new GroundUser(ParsePosition(user["position"]), user["station"].Integer(0, stations.Length - 1))),
        ];
        Position[] uavs = [.. root["uavs"].Items().Select(ParsePosition)];
        ChannelState channel = ParseChannel(root, stations.Length, groundUsers.Length + uavs.Length);
        CheckAntennas(root, channel, groundUsers);
        bool hasGains = !root["gainsDb"].IsMissing;
        return new Snapshot(
            noiseDbm,
            root["groundSinrTarget"].Number(0, 1e12),
            new EstimationError(csi["errorVariance"].Number(0, 10), csi["correlation"].Number(0, 1)),
            ParseLink(root["air"], noiseDbm, hasGains),
            ParseLink(root["ground"], noiseDbm, hasGains),
            ParseHeightRange(root["heightRangeM"]),
            stations,
            groundUsers,
            uavs,
            channel,
            hasGains
        );
    }

    private static Position ParsePosition(JsonField position)
    {
        double[] parts = [.. position.Items(3, "x, y and z in metres").Select(part => part.Number(-FarthestM, FarthestM))];
        return new Position(parts[0], parts[1], parts[2]);
    }

    private static (double, double) ParseHeightRange(JsonField range)
    {
        if (range.IsMissing)
        {
            return (PowerLaw.LowestAirHeightM, PowerLaw.HighestAirHeightM);
        }

        JsonField[] ends = range.Items(2, "the lowest and the highest");
        double lowestM = ends[0].Number(0, 1e5);
        return (lowestM, ends[1].Number(lowestM, 1e5));
    }

    private static LinkSettings ParseLink(JsonField link, double noiseDbm, bool hasGains)
    {
        link.WithKeys("gainAt1m", "exponent", "targetReceiveDbm", "maxPowerDbm");
        double LawValue(string key, double least, double most) =>
            hasGains && link[key].IsMissing ? least : link[key].Number(least, most);
        double targetDbm = link["targetReceiveDbm"].Number(LinkSettings.LeastDbm, LinkSettings.MostDbm);
        return SettingRules.SnrFault(targetDbm, noiseDbm) is string fault
            ? throw link["targetReceiveDbm"].Refuse(fault)
            : new LinkSettings
            {
                GainAt1m = LawValue("gainAt1m", LinkSettings.LeastGainAt1m, LinkSettings.MostGainAt1m),
                Exponent = LawValue("exponent", 0, LinkSettings.MostExponent),
                TargetReceiveDbm = targetDbm,
                MaxPowerDbm = link["maxPowerDbm"].Number(LinkSettings.LeastDbm, LinkSettings.MostDbm),
            };
    }

    private static ChannelState ParseChannel(JsonField root, int stationCount, int userCount)
    {
        IEnumerable<(int Station, int User, JsonField Value)> Links(string key) =>
            root[key]
                .Items(stationCount, "one per station")
                .SelectMany(
                    (users, station) =>
                        users
                            .Items(userCount, "one per ground user, then one per UAV")
                            .Select((value, user) => (station, user, value))
                );

        int[] antennaCounts = root["antennas"].IsMissing
            ? [.. Enumerable.Repeat(Links("channels").Select(link => link.Value.Items().Length).FirstOrDefault(1), stationCount)]
            : Array.ConvertAll(root["antennas"].Items(stationCount, "one per station"), count =>
                count.Integer(1, Limits.MostAntennas)
            );
        int antennaCount = antennaCounts.Max();
        if (
            antennaCount is 0 or > Limits.MostAntennas
            || (long)stationCount * userCount * antennaCount > Limits.MostChannelCoefficients
        )
        {
            throw root["channels"]
                .Refuse(
                    $"has {antennaCount} antennas; there must be 1 to {Limits.MostAntennas}, and at most "
                        + $"{Limits.MostChannelCoefficients:N0} coefficients in all"
                );
        }

        var channel = new ChannelState(antennaCounts, userCount);
        foreach ((int station, int user, JsonField antennas) in Links("channels"))
        {
            foreach ((int antenna, JsonField entry) in antennas.Items(antennaCounts[station], "one per antenna").Index())
            {
                JsonField[] parts = entry.Items(2, "the real and the imaginary part");
                channel.Estimate(station, user)[antenna] = new Complex(
                    parts[0].Number(-LargestCoefficient, LargestCoefficient),
                    parts[1].Number(-LargestCoefficient, LargestCoefficient)
                );
            }
        }

        foreach ((int station, int user, JsonField gain) in root["gainsDb"].IsMissing ? [] : Links("gainsDb"))
        {
            channel.Gains(user)[station] = Decibels.ToLinear(gain.Number(-1000, 30));
        }

        foreach ((int station, int user, JsonField variance) in root["staleVariance"].IsMissing ? [] : Links("staleVariance"))
        {
            channel.StaleVariances(user)[station] = variance.Number(0, 10);
        }

        return channel;
    }

    private static void CheckAntennas(JsonField root, ChannelState channel, GroundUser[] groundUsers)
    {
        if (GroundUser.AntennaFault(groundUsers, channel.AntennaCounts) is string fault)
        {
            throw root["groundUsers"].Refuse(fault);
        }

        int capacity = channel.AntennaCounts.Sum() - groundUsers.Length,
            uavCount = channel.UserCount - groundUsers.Length;
        if (uavCount > capacity)
        {
            throw root["uavs"]
                .Refuse(
                    $"there are {uavCount} UAVs, but the antennas that the ground users leave free can serve only {capacity}"
                );
        }
    }
}
