using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Scores the held association and beams on the present channel, with power control on the present gains.</summary>
internal sealed class AchievedRates(Scenario scenario, bool explain) : IStage<HeldFrame, TickResult>
{
    private readonly HandoverLedger _handovers = new(scenario);

    public TickResult Step(HeldFrame frame)
    {
        TrackedFrame tracked = frame.Decided.Tracked;
        Uplink present = scenario.UplinkOver(tracked.World.Present);
        int[] association = Array.ConvertAll(frame.Links, link => link.Station);
        double[] powersMw = present.TransmitPowersMw(association);
        TimeSpan now = tracked.Tick.Time;
        var uavs = new UavResult[association.Length];
        double? minGroundSinr = null;
        double stalestWavelengths = 0;
        for (int user = 0; user < powersMw.Length; user++)
        {
            double sinr = EffectiveSinr.Of(
                present,
                powersMw,
                present.ServingStation(user, association),
                user,
                frame.Beams[user].Weights
            );
            UserFrame motion = tracked.World.Users[user];
            if (motion.ScatteredPowers[0] > 0)
            {
                stalestWavelengths = Math.Max(
                    stalestWavelengths,
                    motion.TravelledWavelengths - frame.Beams[user].SoundedAtWavelengths
                );
            }

            int index = user - present.GroundCount;
            if (index < 0)
            {
                minGroundSinr = Math.Min(minGroundSinr ?? sinr, sinr);
                continue;
            }

            (UavState uav, Link link) = (tracked.Flying[index], frame.Links[index]);
            (Handover handover, double connectedShare) = _handovers.Record(tracked.Tick, uav.Uav, link.Station);
            uavs[index] = new UavResult(
                uav.Uav,
                uav.Position,
                link.Station,
                handover,
                powersMw[user],
                sinr,
                connectedShare * Shannon.RateBpsHz(sinr),
                now - tracked.Soundings[user].Time,
                now - link.DecidedAt
            )
            {
                Budget = explain ? LinkBudget.Of(present, powersMw, link.Station, user, frame.Beams[user].Weights) : null,
            };
        }

        bool groundTargetMet = !(minGroundSinr < scenario.Settings.Radio.GroundSinrTarget);
        return new TickResult(
            tracked.Tick,
            uavs,
            minGroundSinr,
            groundTargetMet,
            frame.Decided.Made,
            frame.Decided.Arrived?.Update,
            stalestWavelengths
        )
        {
            Events = tracked.World.Fleet.Events,
        };
    }
}
