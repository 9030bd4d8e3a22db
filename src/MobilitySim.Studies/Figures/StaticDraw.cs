using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Scenarios.Snapshots;

namespace MobilitySim.Studies.Figures;

/// <summary>
/// The paper's static experiment on the default network: users dropped at random, and one Nakagami draw per link.
/// </summary>
internal sealed record StaticDraw(
    int Antennas,
    int GroundPerStation,
    int UavCount,
    EstimationError Error,
    double GroundSinrTarget
)
{
    private const double SquareM = 600;

    public double HeightM { get; init; } = PowerLaw.LowestAirHeightM;

    public HeightControl Heights { get; init; } = HeightControl.Fixed;

    /// <summary>Null for UAVs uniform in the square.</summary>
    public Position[]? Uavs { get; init; }

    /// <summary>
    /// The same stream gives the same users and fading at every point of a curve, as far as their numbers allow.
    /// </summary>
    public Problem Draw(RandomStream random)
    {
        var radio = new RadioSettings { Fading = FadingKind.Frozen };
        var network = new Network(
            new ScenarioSettings { Radio = radio, Network = { Antennas = Antennas, GroundUsersPerStation = GroundPerStation } },
            random
        );
        RandomStream places = random.For(RandomPurpose.UavPlaces);
        Position[] uavs = Uavs
            ??
            [
                .. Enumerable
                    .Range(0, UavCount)
                    .Select(_ => new Position(
                        SquareM * (places.NextDouble() - 0.5),
                        SquareM * (places.NextDouble() - 0.5),
                        HeightM
                    )),
            ];
        var channel = new ChannelState(network.AntennaCounts, network.GroundUsers.Length + uavs.Length);
        var fading = new FadingModels(radio, network, random);
        for (int user = 0; user < channel.UserCount; user++)
        {
            fading.Create(user).Describe(default, network.Air, channel.Estimates(user), scatteredPowers: []);
        }

        return new Snapshot(
            radio.NoiseDbm(),
            GroundSinrTarget,
            Error,
            radio.Air,
            radio.Ground,
            (PowerLaw.LowestAirHeightM, PowerLaw.HighestAirHeightM),
            network.StationPlaces,
            network.GroundUsers,
            uavs,
            channel,
            HasGains: false
        ).ToProblem(Heights);
    }
}
