using MobilitySim.Radio;
using MobilitySim.Radio.Pilots;

namespace MobilitySim.Scenarios.Settings;

/// <summary>What follows from <c>--csi pilots</c>, and the rules and notes that go with it.</summary>
internal static class PilotSettings
{
    public const string SourceKey = "Csi:Source";
    public const string CountKey = "Csi:Pilots";
    public const string MemoryKey = "Csi:Memory";
    public const string ReceiveKey = "Csi:PilotReceiveDbm";

    public static Period UsualPeriod { get; } = Period.FromSeconds(0.005);

    public static bool HasPilots(this ScenarioSettings settings) => settings.Csi.Source == CsiSource.Pilots;

    /// <summary>Null without pilots.</summary>
    public static double? PilotReceiveInForceDbm(this ScenarioSettings settings) =>
        settings.HasPilots() ? settings.Csi.PilotReceiveDbm ?? settings.Radio.Air.TargetReceiveDbm : null;

    /// <summary>Null without pilots.</summary>
    /// <param name="settings">Validated settings.</param>
    /// <param name="mostUsers">The ground users, and the UAVs that can fly at once.</param>
    public static PilotPlan? PilotPlan(this ScenarioSettings settings, int mostUsers) =>
        settings.PilotReceiveInForceDbm() is double receiveDbm
            ? new PilotPlan(
                settings.Csi.Pilots ?? mostUsers,
                settings.Csi.Period.Length ?? throw new InvalidOperationException("Pilots get their period when they are bound."),
                settings.Csi.Memory,
                settings.Radio.BandwidthKHz,
                Decibels.ToLinear(settings.Radio.NoiseDbm()),
                settings.Radio.Ground.PowerControl(),
                PowerControl.FromDbm(receiveDbm, settings.Radio.Air.MaxPowerDbm)
            )
            : null;

    /// <summary>Pilots cannot be sent at every instant, so there the word <c>tick</c> is replaced by a usual period.</summary>
    public static void FillInPeriod(ScenarioSettings settings)
    {
        if (settings.HasPilots() && settings.Csi.Period == Period.EveryTick)
        {
            settings.Csi.Period = UsualPeriod;
        }
    }

    public static void Check(ScenarioSettings settings)
    {
        if (settings.PilotReceiveInForceDbm() is not double receiveDbm)
        {
            return;
        }

        SettingRules.Require(
            !settings.HasCarrier(),
            SourceKey,
            "pilots are for the narrow band, since a carrier's rate curve already pays for them; leave out --csi or --standard"
        );
        SettingRules.Require(
            settings.Radio.Fading == FadingKind.Rician,
            SourceKey,
            $"the tracker of pilots needs Gaussian scatter that moves, which {SettingNode.Spell(settings.Radio.Fading)} fading "
                + "does not have; use --fading rician"
        );
        if (
            settings.Csi.PilotReceiveDbm is not null
            && SettingRules.SnrFault(receiveDbm, settings.Radio.NoiseDbm()) is string fault
        )
        {
            throw new SettingException(ReceiveKey, fault);
        }
    }

    /// <summary>Why these pilots cannot be sent at their period; null if they can.</summary>
    public static string? PeriodFault(this PilotPlan plan) =>
        plan.Period == Period.Never.Length ? "pilots need a period such as 5ms, since the network knows nothing without them"
        : plan.LeavesTime ? null
        : $"{plan.Count} pilots take {1000 * plan.LengthS:0.####} ms to send, which leaves nothing of a period of "
            + $"{plan.Period.TotalMilliseconds} ms for data; lengthen --csi-period, or lower --pilots";

    /// <summary>The settings that have no effect, with pilots or without.</summary>
    public static IEnumerable<string> Notes(ScenarioSettings settings)
    {
        (CsiSettings csi, CsiSettings usual) = (settings.Csi, new CsiSettings());
        if (settings.HasPilots() && csi.ErrorVariance != usual.ErrorVariance)
        {
            yield return "Csi:ErrorVariance has no effect under --csi pilots, where each link's error follows from its pilots.";
        }

        if (!settings.HasPilots() && (csi.Pilots, csi.Memory, csi.PilotReceiveDbm) != (null, usual.Memory, null))
        {
            yield return "The settings of pilots, such as --pilots and --csi-memory, have no effect without --csi pilots.";
        }
    }
}
