namespace MobilitySim.Scenarios.Settings;

/// <summary>The rules that tie one setting to another. Each value's own range stands on its property.</summary>
internal static class SettingRules
{
    private const string TickKey = "Simulation:Tick";
    private static readonly TimeSpan ShortestCheck = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestPowerLatency = TimeSpan.FromMinutes(1);

    public static TimeSpan ShortestTick { get; } = TimeSpan.FromMicroseconds(10);

    public static ScenarioSettings Check(ScenarioSettings settings)
    {
        MapSettings.Check(settings);
        Standards.Check(settings);
        Scheduling.Check(settings);
        PilotSettings.Check(settings);
        CheckTimes(settings);
        CheckNetwork(settings.Network);
        CheckPower(settings);
        Require(
            settings.Telemetry.Feed is null or "-",
            "Telemetry:Feed",
            "must be -, for standard input; pipe a program's lines into live, or replay a file with run"
        );
        Require(
            settings.Telemetry.Feed is null || settings.Telemetry.Mavlink is null,
            "Telemetry:Feed",
            "a run has one source of positions; give --feed or --mavlink, not both",
            "Telemetry:Mavlink"
        );
        Require(
            !settings.Telemetry.IsOn() || settings.Flight.Copies == 1,
            "Flight:Copies",
            "copies a flight file's tracks, and telemetry has none"
        );
        Require(
            !settings.Telemetry.IsOn() || settings.Heights.Control == HeightControl.Fixed,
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
            ? $"{targetReceiveDbm} dBm is more than {Limits.HighestSnrDb} dB above the noise ({noiseDbm:0.##} dBm), "
                + "which is past what can be computed accurately"
            : null;

    private static void CheckTimes(ScenarioSettings settings)
    {
        TimeSpan tick = settings.Simulation.Tick.Value;
        Require(tick >= ShortestTick, TickKey, $"must be at least {new Duration(ShortestTick)}");
        Require(settings.Simulation.Duration?.Value != TimeSpan.Zero, "Simulation:Duration", "must be longer than zero");
        CheckPeriod(settings, "Optimizer:Period", settings.Optimizer.Period, takesEveryTurn: true);
        CheckPeriod(settings, CsiSettings.PeriodKey, settings.Csi.Period, takesEveryTurn: false);
        CheckPeriod(settings, "Beams:Period", settings.Beams.Period, takesEveryTurn: false);
        CheckPeriod(settings, "Heights:Period", settings.Heights.Period, takesEveryTurn: true);
        if (settings.Trigger.Kind != TriggerKind.Period)
        {
            CheckPeriod(settings, "Trigger:LongestGap", settings.Trigger.LongestGap, takesEveryTurn: true);
        }

        Require(
            settings.Trigger.CheckPeriod.Value >= ShortestCheck,
            "Trigger:CheckPeriod",
            $"must be at least {new Duration(ShortestCheck)}"
        );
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

    private static void CheckPower(ScenarioSettings settings)
    {
        PowerSettings power = settings.Power;
        Require(
            power.Period is null || power.Control != PowerMode.Fixed,
            "Power:Period",
            "a power loop needs --power optimize, balance or guard; under fixed power there is nothing to choose"
        );
        Require(power.Trim is null || power.IsPlanned(), "Power:Trim", "trims planned powers, and so needs --power optimize");
        Require(
            power.Trim is null || power.Period is null,
            "Power:Trim",
            "trims the powers of the updates; give it or --power-period, not both"
        );
        CheckPeriod(settings, "Power:Period", power.PlanningPeriod(), takesEveryTurn: false);
        CheckPeriod(settings, power.Trim is null ? "Power:Period" : "Power:Trim", power.FeedbackPeriod(), takesEveryTurn: true);
        Require(
            power.Latency.Value <= LongestPowerLatency,
            "Power:Latency",
            $"must be at most {new Duration(LongestPowerLatency)}"
        );
        if (
            power.Control != PowerMode.Fixed
            && SnrFault(settings.Radio.Air.TargetReceiveDbm + power.MostBoostDb, settings.Radio.NoiseDbm()) is string fault
        )
        {
            throw new SettingException("Power:MostBoostDb", fault, "Radio");
        }
    }

    private static void CheckPeriod(ScenarioSettings settings, string key, Period? period, bool takesEveryTurn)
    {
        if (period?.Length is not TimeSpan length)
        {
            return;
        }

        Duration tick = settings.Simulation.Tick;
        string cure = "lengthen it, or shorten --tick";

        Require(
            length >= settings.ShortestPeriod(),
            key,
            $"{period} is shorter than the tick, {tick}, which instant scoring does not allow; {cure}",
            TickKey
        );
        Require(length >= ShortestTick, key, $"must be at least {new Duration(ShortestTick)}");
        Require(
            !takesEveryTurn || tick.Value / length <= Limits.MostUpdatesPerTick,
            key,
            $"{period} comes more than {Limits.MostUpdatesPerTick:N0} times in a tick of {tick}; {cure}",
            TickKey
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

    public static void Require(bool holds, string key, string cause, params string[] otherKeys)
    {
        if (!holds)
        {
            throw new SettingException(key, cause, otherKeys);
        }
    }
}
