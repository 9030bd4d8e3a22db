namespace MobilitySim.Scenarios.Settings;

/// <summary>How the settings ask for format 1's model, and what that forbids them.</summary>
internal static class Format1Settings
{
    public const string Warning =
        "This scenario keeps format 1's instant scoring, which scores decisions and beams on the very instant that they "
        + "were fitted to. That overstates the rates of short update, beam and sounding periods, and understates their harm "
        + "to ground users. For true figures, declare formatVersion 3 or add --set Simulation:Scoring=spread.";

    public static bool IsFormat1(this ScenarioSettings settings) => settings.Simulation.Scoring == ScoringKind.Instant;

    /// <summary>There, everything waits for a tick. Otherwise it is zero.</summary>
    public static TimeSpan ShortestPeriod(this ScenarioSettings settings) =>
        settings.IsFormat1() ? settings.Simulation.Tick.Value : TimeSpan.Zero;
}
