namespace MobilitySim.Scenarios.Settings;

/// <summary>The sizes past which a job is refused at once, rather than left to exhaust the machine.</summary>
internal static class Limits
{
    public const int MostStations = 256,
        MostAntennas = 128;

    /// <summary>Stations × users × antennas. A run needs about 200 bytes for each.</summary>
    public const long MostChannelCoefficients = 20_000_000;

    /// <summary>A MAVLink system id is one byte.</summary>
    public const int MostTelemetrySystems = 256;

    public const long MostTicks = 1_000_000_000;

    /// <summary>A tick's updates are held until its row is written.</summary>
    public const int MostUpdatesPerTick = 1000;

    /// <summary>Decisions on their way at one time, which is the latency over the update period.</summary>
    public const int MostPendingDecisions = 1000;

    /// <summary>Past this, the noise is lost to rounding in the covariance.</summary>
    public const double HighestSnrDb = 100;
}
