using System.Collections.Concurrent;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Places;

/// <summary>Makes each user's fading from the settings and the seed's own stream.</summary>
internal sealed class FadingModels(
    RadioSettings radio,
    Network network,
    RandomStream seed,
    WavePrecision precision = WavePrecision.Single
)
{
    // An envelope takes milliseconds to tabulate and depends on its shape alone.
    private static readonly ConcurrentDictionary<double, NakagamiEnvelope> Envelopes = new();

    /// <summary>Each station's, if its antennas are correlated. Channels are then given by mode.</summary>
    public AntennaModes[]? Modes { get; init; }

    /// <param name="slot">Ground users first, then the fleet.</param>
    /// <param name="heardAt">The stations that hear the user, rising; null for all.</param>
    public IUserFading Create(int slot, int[]? heardAt = null) =>
        Modes is null ? Independent(slot, heardAt) : new CorrelatedFading(Independent(slot, heardAt), Modes);

    private IUserFading Independent(int slot, int[]? heardAt)
    {
        int uav = slot - network.GroundUsers.Length,
            stationCount = network.Stations.Length,
            antennaCount = network.AntennaCounts.Max();
        RandomStream random =
            uav < 0 ? seed.For(RandomPurpose.GroundFading).Fork(slot) : seed.For(RandomPurpose.AirFading).Fork(uav);
        double shape = (uav < 0 ? radio.Ground : radio.Air).NakagamiM;
        return radio.Fading switch
        {
            FadingKind.Frozen => new FrozenFading(stationCount, antennaCount, shape, random),
            FadingKind.Nakagami => new NakagamiFading(
                stationCount,
                antennaCount,
                Envelopes.GetOrAdd(shape, key => new NakagamiEnvelope(key)),
                random,
                precision
            ),
            _ => new RicianFading(
                network.Stations,
                network.AntennaCounts,
                uav < 0 ? 0 : Decibels.ToLinear(radio.RicianKDb),
                random,
                precision,
                heardAt
            ),
        };
    }
}
