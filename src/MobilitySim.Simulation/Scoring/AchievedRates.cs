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
/// <param name="explain">Which links to say more of.</param>
internal sealed class AchievedRates(
    Band band,
    IdealReceiver ideal,
    HandoverLedger handovers,
    IMeasurements soundings,
    Explain explain
)
{
    private LimitFinder? _limits;

    /// <summary>A link under this rate is explained too, wherever the weakest is.</summary>
    public double? NeedKbps { get; init; }

    public TickResult Score(Tick tick, ChannelSample truth, Service service)
    {
        Uplink uplink = band.Over(truth.Channel);
        int[] association = service.Association;
        double[] powersMw = PowersMw(uplink, service);
        double[] inSilence = service.Beams is Beam[] held
            ? InSilence(uplink, powersMw, held)
            : ideal.InSilence(truth.Time, uplink);
        double[] sinrs = Receive(ideal, truth.Time, uplink, service, powersMw);

        var uavs = new UavResult[association.Length];
        for (int index = 0; index < uavs.Length; index++)
        {
            int user = band.GroundCount + index;

            Link link = service.Links[index];
            int blocks = link.IsDown ? 0 : uplink.AirPower.Blocks(truth.Channel.Gain(link.Station, user));
            uavs[index] = ScoreUav(truth.Time, truth.Flying[index], link, blocks, powersMw[user], sinrs[user]);
        }

        var result = new TickResult(tick, uavs, ScoreGround(sinrs, inSilence))
        {
            ScoredAt = truth.Time,
            StalestBeamWavelengths = Stalest(truth, service.Beams ?? []),
            Power = service.Power,
        };
        return explain != Explain.Nothing && result.WeakestIndex is int weakest
            ? result with
            {
                Limit = ExplainLinks(uplink, powersMw, service, uavs, weakest),
            }
            : result;
    }

    /// <summary>What the receivers measure: each ground user's SINR, and then each flying UAV's.</summary>
    public double[] Sinrs(IdealReceiver receiver, ChannelSample truth, Service service)
    {
        Uplink uplink = band.Over(truth.Channel);
        return Receive(receiver, truth.Time, uplink, service, PowersMw(uplink, service));
    }

    private static double[] PowersMw(Uplink uplink, Service service)
    {
        double[] powersMw = uplink.TransmitPowersMw(service.Association, service.Levels);
        for (int index = 0; index < service.Links.Length; index++)
        {
            powersMw[uplink.GroundCount + index] *= service.Links[index].IsDown ? 0 : 1;
        }

        return powersMw;
    }

    private static double[] Receive(IdealReceiver receiver, TimeSpan time, Uplink uplink, Service service, double[] powersMw) =>
        service.Beams is Beam[] held
            ? ThroughBeams(uplink, service.Association, powersMw, held)
            : receiver.Receive(time, uplink, service.Association, powersMw);

    /// <summary>Gives the UAVs that are asked for their budgets, and says what limits the weakest.</summary>
    private LinkLimit ExplainLinks(Uplink uplink, double[] powersMw, Service service, UavResult[] uavs, int weakest)
    {
        bool IsShort(int index) => uavs[index].RateKbps < NeedKbps;

        int[] explained =
        [
            .. Enumerable
                .Range(0, uavs.Length)
                .Where(index => explain == Explain.EveryLink || index == weakest || IsShort(index)),
        ];
        var beams = new Complex[uavs.Length][];
        foreach (int index in explained)
        {
            int user = band.GroundCount + index;
            beams[index] = service.Beams?[user].Weights ?? ideal.Beam(uplink, powersMw, uavs[index].Station, user);
        }

        uplink.Cores.ForEach(uplink.Channel, explained.Length, explained, (indices, part) =>
        {
            int index = indices[part];
            (int station, int user) = (uavs[index].Station, band.GroundCount + index);
            double[] heardMw = uplink.HeardMw(powersMw, station, user, service.Association);
            uavs[index] = uavs[index] with { Budget = LinkBudget.Of(uplink, heardMw, station, user, beams[index]) };
        });
        LimitFinder limits = _limits ??= new LimitFinder(service.Beams is null ? ideal : null);
        LinkLimit LimitOf(int index) => limits.Find(uplink, powersMw, uavs, index, beams[index], service.Levels is not null);

        foreach (int index in explained.Where(IsShort))
        {
            uavs[index] = uavs[index] with { Shortfall = LimitOf(index) };
        }

        return uavs[weakest].Shortfall ?? LimitOf(weakest);
    }

    private static double[] ThroughBeams(Uplink uplink, int[] association, double[] powersMw, Beam[] beams)
    {
        var sinrs = new double[powersMw.Length];
        for (int user = 0; user < sinrs.Length; user++)
        {
            sinrs[user] = EffectiveSinr.Served(uplink, powersMw, association, user, beams[user].Weights);
        }

        return sinrs;
    }

    private static double[] InSilence(Uplink uplink, double[] powersMw, Beam[] beams)
    {
        Uplink silent = uplink.WithoutUavs();
        var inSilence = new double[uplink.GroundCount];
        for (int user = 0; user < inSilence.Length; user++)
        {
            inSilence[user] = EffectiveSinr.Served(silent, powersMw, association: [], user, beams[user].WeightsInSilence);
        }

        return inSilence;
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

    private UavResult ScoreUav(TimeSpan now, UavState uav, Link link, int blocks, double blockPowerMw, double sinr)
    {
        double rateBpsHz = handovers.ConnectedShare(uav.Uav, now) * band.Rate.RateBpsHz(sinr);
        TimeSpan csiAge = now - soundings.SoundedAt(uav.Uav, now);
        return new UavResult(
            uav.Uav,
            uav.Position,
            link.Station,
            blocks * blockPowerMw,
            sinr,
            rateBpsHz,
            csiAge,
            now - link.DecidedAt
        )
        {
            RateKbps = rateBpsHz * band.KHzPerBlock * blocks,
            Blocks = band.Carrier is null ? null : blocks,
        };
    }

    private GroundResult ScoreGround(double[] sinrs, double[] inSilence)
    {
        double? least = null;
        (int missed, int missedInSilence) = (0, 0);
        List<(int, int)>? harmed = null;
        for (int user = 0; user < band.GroundCount; user++)
        {
            int misses = sinrs[user] < band.GroundSinrTarget ? 1 : 0;
            int missesInSilence = inSilence[user] < band.GroundSinrTarget ? 1 : 0;
            least = Math.Min(least ?? sinrs[user], sinrs[user]);
            missed += misses;
            missedInSilence += missesInSilence;
            if (misses != missesInSilence)
            {
                (harmed ??= []).Add((user, misses - missesInSilence));
            }
        }

        return new GroundResult(least, TargetMet: missed == 0, new GroundTally(band.GroundCount, missed, missedInSilence))
        {
            RatesBpsHz = (band.Rate.SumBpsHz(sinrs.AsSpan(0, band.GroundCount)), band.Rate.SumBpsHz(inSilence)),
            Harmed = harmed?.ToArray(),
        };
    }
}
