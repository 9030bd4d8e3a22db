using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using MobilitySim.Optimization.Feedback;
using MobilitySim.Radio;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Protocol;

/// <summary>The simulator's messages, each a whole line. docs/protocol.md defines their fields.</summary>
internal static class Messages
{
    private const int ProtocolVersion = 1;

    // No message goes into a page, so quotes in an error may stay quotes.
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static byte[] Start(Scenario scenario) => Line("start", json =>
        {
            ScenarioSettings settings = scenario.Settings;
            bool hasPeriod = settings.Trigger.Kind == TriggerKind.Period;
            bool hasEnd = scenario.HasPlan || settings.Simulation.Duration is not null || scenario.Flights.Journal is not null;
            json.WriteNumber("protocol", ProtocolVersion);
            json.WriteNumber("seed", settings.Simulation.Seed);
            json.Number("periodS", hasPeriod ? settings.Optimizer.Period.Seconds(scenario.Tick) : null);
            json.WriteNumber("tickS", scenario.Tick.TotalSeconds);
            json.Number("durationS", hasEnd ? scenario.TimeOf(scenario.TickCount).TotalSeconds : null);
            json.Number("latencyS", settings.Optimizer.Latency.IsMeasured ? null : settings.Optimizer.Latency.Value.TotalSeconds);
            json.WriteString("solver", SettingNode.Spell(settings.Optimizer.Solver));
            json.List("uavs", scenario.UavNames, json.WriteStringValue);
            json.InDb("noiseDbm", scenario.Band.NoiseMw);
            json.InDb("groundTargetDb", scenario.Band.GroundSinrTarget);
            json.WriteNumber("groundUsers", scenario.GroundCount);
            WriteStations(json, scenario);
            json.Number("pilotShare", scenario.Band.Pilots?.Share);
            json.WriteBoolean("scheduler", settings.HasScheduler());
            json.Number("grantKHz", settings.GrantKHz());
            json.Numbers("levelRangeDb", FeedbackRule.LowestLevelDb, settings.Power.MostBoostDb);
            json.Numbers("heightRangeM", settings.Heights.LowestM, settings.Heights.HighestM);
        });

    public static byte[] Decide(
        Observation observation,
        Scenario scenario,
        IReadOnlyList<string> uavNames,
        Since? since,
        bool withChannels
    ) => Line("decide", json =>
        {
            // The readings are taken before any gain or estimate, whose buffers they write over.
            LinkReadings readings = observation.Readings ?? throw new InvalidOperationException("Nobody asks the receivers.");
            json.WriteNumber("timeS", (observation.Time - scenario.Start).TotalSeconds);
            json.WriteString("cause", JsonNamingPolicy.CamelCase.ConvertName($"{observation.Cause}"));
            json.AllInDb("groundSinrDb", readings.GroundSinrs);
            WriteSince(json, since);
            json.Objects("uavs", observation.Now.Flying.Index(), uav =>
                WriteUav(json, observation, uav.Index, uavNames[uav.Item.Uav], readings)
            );
            if (observation.StationLoads() is { } loads)
            {
                json.Numbers("stationLoads", [.. loads]);
            }

            if (withChannels)
            {
                Knowledge known = observation.Known;
                json.WritePropertyName("snapshot");
                json.WriteRawValue(SnapshotWriter.ToJson(Snapshot.Of(scenario, known.Estimate, known.Flying)), true);
            }
        });

    public static byte[] Scores(Promise[] scores) => Line("scores", json => json.Objects("scores", scores, score =>
            {
                json.AllInDb("uavSinrDb", score.Solution.UavSinr);
                json.AllInDb("groundSinrDb", score.Solution.GroundSinr);
                json.Number("minRate", score.Solution.MinUavRateBpsHz);
                json.Number("minKbps", score.Solution.UavSinr.Length == 0 ? null : score.MinRateKbps);
            }));

    public static byte[] End(Since? since, RunSummary summary) => Line("end", json =>
        {
            WriteSince(json, since);
            json.WritePropertyName("summary");
            json.WriteRawValue(JsonOutput.Line(summary), skipInputValidation: true);
        });

    public static byte[] Error(string message) => Line("error", json => json.WriteString("message", message));

    private static byte[] Line(string type, Action<Utf8JsonWriter> writeFields)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, Readable))
        {
            json.WriteStartObject();
            json.WriteString("type", type);
            writeFields(json);
            json.WriteEndObject();
        }

        return [.. bytes.WrittenSpan, (byte)'\n'];
    }

    private static void WriteStations(Utf8JsonWriter json, Scenario scenario)
    {
        int[] capacities = scenario.Band.UavCapacities();
        json.Objects("stations", scenario.Network.StationPlaces.Index(), station =>
        {
            json.Triple("position", station.Item);
            json.WriteNumber("antennas", scenario.Network.AntennaCounts[station.Index]);
            json.WriteNumber("capacity", capacities[station.Index]);
        });
    }

    private static void WriteUav(Utf8JsonWriter json, Observation observation, int index, string name, LinkReadings readings)
    {
        UavState uav = observation.Now.Flying[index];
        Band band = observation.Now.Sensors.Band;
        UavReading reading = readings.Uavs.GetValueOrDefault(uav.Uav, new UavReading(Sinr: null, Level: 1));
        ReadOnlySpan<double> gains = observation.Gains.Gains(band.GroundCount + index);
        json.WriteNumber("uav", uav.Uav);
        json.WriteString("name", name);
        json.Triple("position", uav.Position);
        json.Triple("velocity", uav.VelocityMps);
        json.Number("station", observation.Now.StationOf(index));
        json.InDb("levelDb", reading.Level);
        json.InDb("sinrDb", reading.Sinr);
        json.AllInDb("gainsDb", gains);
        if (band.Downlink is Downlink downlink)
        {
            json.List("downlinkHolds", downlink.Holding(gains), json.WriteBooleanValue);
        }
    }

    private static void WriteSince(Utf8JsonWriter json, Since? since)
    {
        if (since is null)
        {
            json.WriteNull("since");
            return;
        }

        json.WriteStartObject("since");
        json.WriteNumber("seconds", since.Length.TotalSeconds);
        json.WriteNumber("rows", since.Totals.Rows);
        json.Number("meanMinRate", since.Totals.MeanMinRateBpsHz);
        json.Number("meanMinKbps", since.Totals.MeanMinKbps);
        json.Number("groundMiss", since.Totals.Ground.MissShare);
        if (since.ShowsHarm)
        {
            json.Number("groundHarm", since.Totals.Ground.Harm);
        }

        json.WriteEndObject();
    }
}
