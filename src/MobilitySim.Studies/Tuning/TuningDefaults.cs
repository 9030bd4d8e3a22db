using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>The settings that a tuning fills in where the user gave none, and those that it takes over.</summary>
internal static class TuningDefaults
{
    public const string PowerKey = "Power:Control";
    public const string PropagationKey = "Radio:Propagation";
    public const string TickKey = "Simulation:Tick";
    public const string ScoringKey = "Simulation:Scoring";
    private const double MostShareUnderPowerLaw = 0.2;
    private const int FewestCoarseTicks = 1000;

    public static SettingLayers ForAnyFlight(SettingLayers given) =>
        given
            .Set("Optimizer:Period", Period.Never)
            .Set("Trigger:Kind", null)
            .Set(ScoringKey, ScoringKind.Spread)
            .WithRandomPhase()
            .Assuming(TypicalTiming.Key, $"{TimingKind.Typical}", TuningLayers.Place)
            .Assuming(PowerKey, $"{PowerMode.Optimize}", TuningLayers.Place);

    public static SettingLayers For(Scenario asGiven, SettingLayers layers)
    {
        layers = IsTooLow(asGiven) ? layers.Assuming(PropagationKey, $"{PropagationKind.Uma}", TuningLayers.Place) : layers;
        return StudyBand.Of(asGiven.Settings).Held.Aggregate(layers, (held, setting) => held.Set(setting.Key, setting.Value));
    }

    /// <summary>Whether it has the paper's power law at heights where that does not hold.</summary>
    public static bool IsTooLow(Scenario scenario) =>
        scenario.Settings.Radio.Propagation == PropagationKind.PowerLaw
        && new FlightTraits(scenario).ShareUnderPowerLaw > MostShareUnderPowerLaw;

    /// <summary>
    /// A longer tick takes fewer samples of the same run, which a long flight can spare. That does not hold where the tick is a
    /// loop's period, or the clock of a journal.
    /// </summary>
    public static Duration? CoarseTick(SettingLayers layers, FlightTraits flight, TimeSpan[] ticks)
    {
        bool Suits(Period? loop) => loop is null || ticks[0] / loop.Value.Length <= Limits.MostUpdatesPerTick;

        ScenarioSettings settings = layers.Bind();
        Period?[] loops = [settings.Power.Period, settings.Power.Trim, settings.Heights.Period];
        int index = Array.FindIndex(ticks, tick => flight.DurationS >= FewestCoarseTicks * tick.TotalSeconds);
        bool isOpen = layers.TextOf(TickKey) is null && settings.Simulation.Journal is null;
        return index >= 0 && isOpen && Array.TrueForAll(loops, Suits) ? new Duration(ticks[index]) : null;
    }
}
