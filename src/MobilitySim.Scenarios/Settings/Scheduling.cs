using MobilitySim.Radio;

namespace MobilitySim.Scenarios.Settings;

/// <summary>The rules and notes that go with a carrier's scheduler. docs/carrier.md has the model.</summary>
internal static class Scheduling
{
    public const string Key = "Carrier:Scheduler";

    private const string TrafficKey = "Carrier:TrafficKbps",
        OwnLoadKey = "Carrier:OwnLoad";

    public static bool HasScheduler(this ScenarioSettings settings) =>
        settings.HasCarrier() && settings.Carrier.Scheduler == Scheduler.Fair;

    /// <summary>What the UAVs of a cell divide; null without a scheduler.</summary>
    public static CellBudget? CellBudget(this ScenarioSettings settings) =>
        settings.HasScheduler()
            ? new(settings.GrantBlocks(), settings.Carrier.OwnLoad.Value, settings.Carrier.TrafficKbps)
            : null;

    public static void Check(ScenarioSettings settings)
    {
        CarrierSettings carrier = settings.Carrier;
        string cure = settings.HasCarrier()
            ? "needs --scheduler fair; a scenario of format 1 or 2 has none unless it is given"
            : "needs a carrier to share; add --standard lte or --standard nr";
        SettingRules.Require(carrier.TrafficKbps is null || settings.HasScheduler(), TrafficKey, cure);
        SettingRules.Require(carrier.OwnLoad.Value == 0 || settings.HasScheduler(), OwnLoadKey, cure);
        SettingRules.Require(carrier.OwnLoad.Value < 1, OwnLoadKey, "must be under 100 %, or the UAVs get no blocks at all");
    }

    /// <summary>What makes a fleet's figures on a carrier other than its user may think; null if there is nothing.</summary>
    public static string? FleetNote(ScenarioSettings settings, int fleetSize)
    {
        if (fleetSize < 2 || !settings.HasCarrier())
        {
            return null;
        }

        if (!settings.HasScheduler())
        {
            return "Without a scheduler, UAVs in one cell each hold a whole grant, which no network gives; add --scheduler fair.";
        }

        return settings is { Carrier.TrafficKbps: null, Simulation.NeedKbps: double needKbps }
            ? $"All UAVs are sending flat out; to send only the need, add --traffic {RateUnit.Text(needKbps).Replace(" ", "", StringComparison.Ordinal)}."
            : null;
    }

    /// <summary>The words for a header, after the carrier's; empty for a scheduler that is left as it is.</summary>
    public static string Describe(ScenarioSettings settings)
    {
        CarrierSettings carrier = settings.Carrier;
        string ownLoad = carrier.OwnLoad.Value > 0 ? $", {carrier.OwnLoad} own load" : "";
        string traffic = carrier.TrafficKbps is double kbps ? $", sending {RateUnit.Text(kbps)}" : "";
        return settings.HasScheduler() ? ownLoad + traffic : ", no scheduler";
    }
}
