using System.Numerics;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Access;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios.Snapshots;

/// <summary>
/// One instant's problem in the units of its file. The channel's gains are filled in only if <see cref="HasGains"/>.
/// </summary>
internal sealed record Snapshot(
    double NoiseDbm,
    double GroundSinrTarget,
    EstimationError Error,
    LinkSettings Air,
    LinkSettings Ground,
    (double LowestM, double HighestM) HeightRange,
    Position[] Stations,
    GroundUser[] GroundUsers,
    Position[] Uavs,
    ChannelState Channel,
    bool HasGains
)
{
    public const int FormatVersion = 1;

    /// <summary>Why a snapshot cannot hold a problem under these settings; null if it can.</summary>
    public static string? Refusal(ScenarioSettings settings) =>
        settings.HasCarrier() ? "a snapshot holds only the narrow band, so there is none under --standard"
        : settings.HasPilots() ? "a snapshot holds no error by link and mode, so there is none under --csi pilots"
        : null;

    /// <summary>What the optimiser would see on this tick. It shares the estimate's buffers.</summary>
    public static Snapshot Of(Scenario scenario, Uplink estimate, UavState[] flying) =>
        new(
            scenario.Settings.Radio.NoiseDbm(),
            scenario.Settings.Radio.GroundSinrTarget,
            estimate.Error,
            scenario.Settings.Radio.Air,
            scenario.Settings.Radio.Ground,
            (scenario.Settings.Heights.LowestM, scenario.Settings.Heights.HighestM),
            scenario.Network.StationPlaces,
            scenario.Network.GroundUsers,
            Array.ConvertAll(flying, uav => uav.Position),
            estimate.Channel,
            HasGains: scenario.Settings.Radio.Propagation != PropagationKind.PowerLaw
        );

    /// <summary>Of a coefficient, with what ageing has taken from it. The model expects about 1. Null without users.</summary>
    public double? MeanChannelPower()
    {
        double sum = 0;
        for (int user = 0; user < Channel.UserCount; user++)
        {
            foreach ((int station, int antennaCount) in Channel.AntennaCounts.Index())
            {
                sum += antennaCount * Channel.StaleVariances(user)[station];
                foreach (Complex coefficient in Channel.Estimate(station, user)[..antennaCount])
                {
                    sum += coefficient.Magnitude * coefficient.Magnitude;
                }
            }
        }

        return Channel.UserCount == 0 ? null : sum / ((double)Channel.UserCount * Channel.AntennaCounts.Sum());
    }

    public Problem ToProblem(HeightControl heights = HeightControl.Fixed)
    {
        for (int user = 0; !HasGains && user < Channel.UserCount; user++)
        {
            (PowerLaw law, Position place) =
                user < GroundUsers.Length
                    ? (Ground.PowerLaw(), GroundUsers[user].Position)
                    : (Air.PowerLaw(), Uavs[user - GroundUsers.Length]);
            new PowerLawPropagation(law, Stations).Gains(place, Channel.Gains(user));
        }

        var uplink = new Uplink(
            Channel,
            Error,
            Decibels.ToLinear(NoiseDbm),
            Array.ConvertAll(GroundUsers, user => user.Station),
            Ground.PowerControl(),
            Air.PowerControl(),
            new SharedBand()
        );
        return new Problem(uplink, GroundSinrTarget)
        {
            Heights =
                heights == HeightControl.Fixed
                    ? null
                    : HeightFreedom.Under(Air.PowerLaw(), HeightRange.LowestM, HeightRange.HighestM, Uavs, Stations),
        };
    }
}
