using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Simulation.Scenarios;
using MobilitySim.Simulation.Settings;
using MobilitySim.Simulation.Snapshots;

namespace MobilitySim.Simulation.Figures;

/// <summary>The paper's static experiment on the default network: users dropped at random, and one Nakagami draw per link.</summary>
internal sealed record StaticDraw(int Antennas, int GroundPerStation, int UavCount, EstimationError Error, double GroundSinrTarget)
{
    private const double SquareM = 600;

    public double HeightM { get; init; } = PowerLaw.LowestAirHeightM;

    public HeightControl Heights { get; init; } = HeightControl.Fixed;

    /// <summary>Null for UAVs uniform in the square.</summary>
    public Position[]? Uavs { get; init; }

    /// <summary>The same stream gives the same users and fading at every point of a curve, as far as their numbers allow.</summary>
    public Problem Draw(RandomStream random)
    {
        var radio = new RadioSettings();
        Network network = Network.Build(
            new NetworkSettings { Antennas = Antennas, GroundUsersPerStation = GroundPerStation }, null, random.Fork((int)RandomPurpose.GroundPlaces));
        RandomStream places = random.Fork((int)RandomPurpose.UavPlaces);
        Position[] uavs = Uavs ?? [.. Enumerable.Range(0, UavCount).Select(
            _ => new Position(SquareM * (places.NextDouble() - 0.5), SquareM * (places.NextDouble() - 0.5), HeightM))];
        var channel = new ChannelState(network.Stations.Count, Antennas, network.GroundUsers.Count + uavs.Length);
        for (int user = 0; user < channel.UserCount; user++)
        {
            int uav = user - network.GroundUsers.Count;
            RandomStream fading = uav < 0 ? random.Fork((int)RandomPurpose.GroundFading).Fork(user) : random.Fork((int)RandomPurpose.AirFading).Fork(uav);
            new FrozenFading(channel.StationCount, Antennas, (uav < 0 ? radio.Ground : radio.Air).NakagamiM, fading).Steady(default, channel.Estimates(user));
        }

        return new Snapshot(
            radio.NoiseDbm(), GroundSinrTarget, Error, radio.Air, radio.Ground, (PowerLaw.LowestAirHeightM, PowerLaw.HighestAirHeightM),
            [.. network.Stations.Select(station => station.Position)], [.. network.GroundUsers], uavs, channel, HasGains: false).ToProblem(Heights);
    }
}
