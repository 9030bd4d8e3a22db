using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Scores the held association and beams on the true channel, with power control on the true gains.</summary>
/// <param name="band">The noise, power control and the ground target.</param>
/// <param name="handovers">Says who is interrupted.</param>
/// <param name="soundings">Says how old each estimate is.</param>
/// <param name="explain">Whether to say what limits each UAV.</param>
internal sealed class AchievedRates(Band band, HandoverLedger handovers, IMeasurements soundings, bool explain)
{
    public TickResult Score(Tick tick, ChannelSample truth, Service service)
    {
        Uplink uplink = band.Over(truth.Channel);
        int[] association = Array.ConvertAll(service.Links, link => link.Station);
        double[] powersMw = uplink.TransmitPowersMw(association);
        var sinrs = new double[powersMw.Length];
        for (int user = 0; user < sinrs.Length; user++)
        {
            sinrs[user] = EffectiveSinr.Of(
                uplink,
                powersMw,
                uplink.ServingStation(user, association),
                user,
                service.Beams[user].Weights
            );
        }

        var uavs = new UavResult[association.Length];
        for (int index = 0; index < uavs.Length; index++)
        {
            int user = band.GroundCount + index;
            Link link = service.Links[index];
            uavs[index] = ScoreUav(truth.Time, truth.Flying[index], link, powersMw[user], sinrs[user]) with
            {
                Budget = explain ? LinkBudget.Of(uplink, powersMw, link.Station, user, service.Beams[user].Weights) : null,
            };
        }

        return new TickResult(tick, uavs, ScoreGround(sinrs.AsSpan(0, band.GroundCount)))
        {
            StalestBeamWavelengths = Stalest(truth, service.Beams),
        };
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

    private GroundResult ScoreGround(ReadOnlySpan<double> sinrs)
    {
        double? least = null;
        foreach (double sinr in sinrs)
        {
            least = Math.Min(least ?? sinr, sinr);
        }

        return new GroundResult(least, TargetMet: !(least < band.GroundSinrTarget));
    }
}
