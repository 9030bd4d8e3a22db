using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Scores the held association and beams on the true channel, with power control on the true gains.</summary>
/// <param name="band">The noise, power control and the ground target.</param>
/// <param name="ideal">Stands in for beams that are always fresh and best.</param>
/// <param name="handovers">Says who is interrupted.</param>
/// <param name="soundings">Says how old each estimate is.</param>
/// <param name="explain">Whether to say what limits each UAV.</param>
internal sealed class AchievedRates(
    Band band,
    IdealReceiver ideal,
    HandoverLedger handovers,
    IMeasurements soundings,
    bool explain
)
{
    private LimitFinder? _limits;

    public TickResult Score(Tick tick, ChannelSample truth, Service service)
    {
        Uplink uplink = band.Over(truth.Channel);
        int[] association = Array.ConvertAll(service.Links, link => link.Station);
        double[] powersMw = uplink.TransmitPowersMw(association, service.Levels);
        (double[] sinrs, double[] inSilence) = service.Beams is Beam[] held
            ? ThroughBeams(uplink, association, powersMw, held)
            : ideal.Receive(truth.Time, uplink, association, powersMw);
        Complex[] BeamOf(int index) =>
            service.Beams?[band.GroundCount + index].Weights
            ?? ideal.Beam(uplink, powersMw, association[index], band.GroundCount + index);

        var uavs = new UavResult[association.Length];
        for (int index = 0; index < uavs.Length; index++)
        {
            int user = band.GroundCount + index;
            Link link = service.Links[index];
            uavs[index] = ScoreUav(truth.Time, truth.Flying[index], link, powersMw[user], sinrs[user]);
            if (explain)
            {
                uavs[index] = uavs[index] with { Budget = LinkBudget.Of(uplink, powersMw, link.Station, user, BeamOf(index)) };
            }
        }

        var result = new TickResult(tick, uavs, ScoreGround(sinrs, inSilence))
        {
            StalestBeamWavelengths = Stalest(truth, service.Beams ?? []),
            Power = service.Power,
        };
        if (!explain || result.WeakestIndex is not int weakest)
        {
            return result;
        }

        _limits ??= new LimitFinder();
        return result with { Limit = _limits.Find(uplink, powersMw, uavs, weakest, BeamOf(weakest)) };
    }

    private static (double[] Sinrs, double[] InSilence) ThroughBeams(
        Uplink uplink,
        int[] association,
        double[] powersMw,
        Beam[] beams
    )
    {
        var sinrs = new double[powersMw.Length];
        for (int user = 0; user < sinrs.Length; user++)
        {
            sinrs[user] = EffectiveSinr.Of(uplink, powersMw, uplink.ServingStation(user, association), user, beams[user].Weights);
        }

        Uplink silent = uplink.WithoutUavs();
        var inSilence = new double[uplink.GroundCount];
        for (int user = 0; user < inSilence.Length; user++)
        {
            inSilence[user] = EffectiveSinr.Of(silent, powersMw, uplink.GroundStations[user], user, beams[user].WeightsInSilence);
        }

        return (sinrs, inSilence);
    }

    private static double Stalest(ChannelSample truth, Beam[] beams)
    {
        double wavelengths = 0;
        for (int user = 0; user < beams.Length; user++)
        {
            if (truth.ScatteredPowers(user)[0] > 0)
            {
                wavelengths = Math.Max(wavelengths, truth.TravelledWavelengths[user] - beams[user].SoundedAtWavelengths);
            }
        }

        return wavelengths;
    }

    private UavResult ScoreUav(TimeSpan now, UavState uav, Link link, double powerMw, double sinr)
    {
        double rateBpsHz = handovers.ConnectedShare(uav.Uav, now) * Shannon.RateBpsHz(sinr);
        TimeSpan csiAge = now - soundings.SoundedAt(uav.Uav, now);
        return new UavResult(uav.Uav, uav.Position, link.Station, powerMw, sinr, rateBpsHz, csiAge, now - link.DecidedAt);
    }

    private GroundResult ScoreGround(double[] sinrs, double[] inSilence)
    {
        double? least = null;
        (int missed, int missedInSilence) = (0, 0);
        for (int user = 0; user < band.GroundCount; user++)
        {
            least = Math.Min(least ?? sinrs[user], sinrs[user]);
            missed += sinrs[user] < band.GroundSinrTarget ? 1 : 0;
            missedInSilence += inSilence[user] < band.GroundSinrTarget ? 1 : 0;
        }

        return new GroundResult(least, TargetMet: missed == 0, new GroundTally(band.GroundCount, missed, missedInSilence));
    }
}
