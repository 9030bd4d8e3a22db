using System.Collections.Concurrent;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Scenarios;

/// <summary>Makes each user's fading from the settings and the seed.</summary>
internal sealed class FadingModels(ScenarioSettings settings, Network network)
{
    // An envelope takes milliseconds to tabulate and depends on its shape alone.
    private static readonly ConcurrentDictionary<double, NakagamiEnvelope> Envelopes = new();

    /// <param name="slot">Ground users first, then the fleet.</param>
    public IUserFading Create(int slot)
    {
        int uav = slot - network.GroundUsers.Count, seed = settings.Simulation.Seed;
        RandomStream random = uav < 0 ? RandomPurpose.GroundFading.Stream(seed).Fork(slot) : RandomPurpose.AirFading.Stream(seed).Fork(uav);
        RadioSettings radio = settings.Radio;
        double shape = (uav < 0 ? radio.Ground : radio.Air).NakagamiM;
        return radio.Fading switch
        {
            FadingKind.Frozen => new FrozenFading(network.Stations.Count, network.AntennaCount, shape, random),
            FadingKind.Nakagami => new NakagamiFading(
                network.Stations.Count, network.AntennaCount, Envelopes.GetOrAdd(shape, key => new NakagamiEnvelope(key)), random),
            _ => new RicianFading(network.Stations, network.AntennaCount, uav < 0 ? 0 : Decibels.ToLinear(radio.RicianKDb), random),
        };
    }
}
