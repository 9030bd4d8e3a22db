namespace MobilitySim.Scenarios.Settings;

/// <summary>The rules that tie one setting to another. Each value's own range stands on its property.</summary>
internal static class SettingRules
{
    private const string TickKey = "Simulation:Tick";
    private static readonly TimeSpan ShortestTick = TimeSpan.FromMicroseconds(10);

    public static ScenarioSettings Check(ScenarioSettings settings)
    {
        CheckTimes(settings);
        CheckNetwork(settings.Network);
        Require(
            settings.Telemetry.Mavlink is null || settings.Heights.Control == HeightControl.Fixed,
            "Heights:Control",
            "heights cannot be optimised under telemetry, which never commands an aircraft"
        );
        Require(
            settings.Heights.LowestM <= settings.Heights.HighestM,
            "Heights:LowestM",
            "is above Heights:HighestM",
            "Heights:HighestM"
        );
        foreach ((string name, LinkSettings link) in new[] { ("Air", settings.Radio.Air), ("Ground", settings.Radio.Ground) })
        {
            if (SnrFault(link.TargetReceiveDbm, settings.Radio.NoiseDbm()) is string fault)
            {
                throw new SettingException($"Radio:{name}:TargetReceiveDbm", fault, "Radio");
            }
        }

        return settings;
    }

    public static string? SnrFault(double targetReceiveDbm, double noiseDbm) =>
        targetReceiveDbm - noiseDbm > Limits.HighestSnrDb
            ? $"{targetReceiveDbm} dBm is more than {Limits.HighestSnrDb} dB above the noise ({noiseDbm:0.##} dBm), which is past what can be computed accurately"
            : null;

    private static void CheckTimes(ScenarioSettings settings)
    {
        TimeSpan tick = settings.Simulation.Tick.Value;
        Require(tick >= ShortestTick, TickKey, $"must be at least {new Duration(ShortestTick)}");
        Require(settings.Simulation.Duration?.Value != TimeSpan.Zero, "Simulation:Duration", "must be longer than zero");
        (string Key, Period Period)[] periods =
        [
            ("Optimizer:Period", settings.Optimizer.Period),
            ("Csi:Period", settings.Csi.Period),
            ("Beams:Period", settings.Beams.Period),
            ("Heights:Period", settings.Heights.Period ?? Period.Never),
            ("Trigger:LongestGap", settings.Trigger.Kind == TriggerKind.Period ? Period.Never : settings.Trigger.LongestGap),
        ];
        foreach ((string key, Period period) in periods)
        {
            Require(
                !(period.Length < tick),
                key,
                $"{period} is shorter than the tick, {settings.Simulation.Tick}; lengthen it, or shorten --tick",
                TickKey
            );
        }

        TriggerSettings trigger = settings.Trigger;
        Require(
            trigger.ShortestGap.Value.TotalSeconds <= trigger.LongestGap.Seconds(tick),
            "Trigger:ShortestGap",
            "is longer than Trigger:LongestGap",
            "Trigger:LongestGap"
        );
        double gapS =
            trigger.Kind == TriggerKind.Period
                ? settings.Optimizer.Period.Seconds(tick)
                : Math.Max(trigger.ShortestGap.Value.TotalSeconds, tick.TotalSeconds);
        Require(
            settings.Optimizer.Latency.Value.TotalSeconds
                / Math.Min(gapS, (settings.Heights.Period ?? Period.Never).Seconds(tick))
                <= Limits.MostPendingDecisions,
            "Optimizer:Latency",
            $"is more than {Limits.MostPendingDecisions:N0} update periods"
        );
        FlightSettings flight = settings.Flight;
        Require(!(flight.To?.Value <= flight.From.Value), "Flight:To", $"must be later than Flight:From, {flight.From}");
        Require(
            flight.Offsets.Count <= Math.Max(1, flight.Files.Count),
            "Flight:Offsets",
            "there are more offsets than trajectory files"
        );
    }

    private static void CheckNetwork(NetworkSettings network)
    {
        Require(network.HexSites is null or 1 or 7 or 19, "Network:HexSites", "must be 1, 7 or 19");
        Require(network.Sectors != 2, "Network:Sectors", "must be 1 or 3");
        Require(
            network.OriginLatitude.HasValue == network.OriginLongitude.HasValue,
            "Network:OriginLatitude",
            "give it together with OriginLongitude",
            "Network:OriginLongitude"
        );
        CheckPlaces("Network:Stations", network.Stations);
        CheckPlaces("Network:GroundUsers", network.GroundUsers);
    }

    private static void CheckPlaces(string key, IEnumerable<PlaceSettings> places)
    {
        foreach ((int index, PlaceSettings place) in places.Index())
        {
            Require(
                (place.X, place.Y, place.Latitude, place.Longitude)
                    is
                        (not null, not null, null, null)
                        or
                        (null, null, not null, not null),
                $"{key}:{index}",
                "give either X and Y, or Latitude and Longitude"
            );
        }
    }

    private static void Require(bool holds, string key, string cause, params string[] otherKeys)
    {
        if (!holds)
        {
            throw new SettingException(key, cause, otherKeys);
        }
    }
}
