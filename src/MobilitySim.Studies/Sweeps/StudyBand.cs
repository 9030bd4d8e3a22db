using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Sweeps;

/// <summary>What studies try on the narrow band or on a carrier. It is all in which they differ between the two.</summary>
/// <param name="PowerKey">The setting for the UAVs' open-loop power.</param>
/// <param name="PowerDbm">Its value in the scenario.</param>
/// <param name="LogHarmPerDb">About how fast the harm grows with that power.</param>
/// <param name="OffsetsDb">From that power, at which a baseline is run. They are closest where optimisers usually land.</param>
internal sealed record StudyBand(string PowerKey, double PowerDbm, double LogHarmPerDb, double[] OffsetsDb)
{
    public const string TargetKey = "Radio:Air:TargetReceiveDbm";
    public const string P0Key = "Carrier:P0Dbm";

    /// <summary>Settings that would otherwise follow the UAVs' power when a tuning turns it.</summary>
    public (string Key, double Value)[] Held { get; init; } = [];

    /// <summary>The offsets of <c>a3</c> to choose from; none where a late handover cannot lose a link.</summary>
    public double[] A3OffsetsDb { get; init; } = [];

    /// <summary>The ticks by which a long flight may be sampled, longest first.</summary>
    public TimeSpan[] CoarseTicks { get; init; } = [];

    public int FewestUavsToBalance { get; init; } = 1;

    public static StudyBand Of(ScenarioSettings settings) =>
        settings.HasCarrier()
            // The usual P_0 is made for phones, and a UAV that spares them transmits far less.
            ? new(P0Key, settings.Carrier.P0Dbm, LogHarmPerDb: 0.25, [-30, -24, -18, -13, -9, -5, 0, 5, 10])
            {
                Held = [("Carrier:GroundP0Dbm", settings.Carrier.GroundP0InForceDbm())],
                A3OffsetsDb = [1, 2, 3, 5],
                CoarseTicks = [TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(0.2)],
                FewestUavsToBalance = 2,
            }
            : new(TargetKey, settings.Radio.Air.TargetReceiveDbm, LogHarmPerDb: 0.35, [-12, -6, -3, 0, 3, 6, 10, 15, 20])
            {
                Held = settings.PilotReceiveInForceDbm() is double pilotDbm ? [(PilotSettings.ReceiveKey, pilotDbm)] : [],
            };

    /// <summary>The UAVs' power if this setting gives it on this band, and otherwise null.</summary>
    public double? ValueOf(string powerKey) => powerKey == PowerKey ? PowerDbm : null;
}
