using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Names what limits a link, by the rule that docs/reports.md states.</summary>
/// <param name="ideal">The receiver that scored the run, whose factors are reused. Null if held beams were scored.</param>
/// <param name="scored">Says what the estimates' error comes from.</param>
internal sealed class LimitFinder(IdealReceiver? ideal, IScoredChannel scored)
{
    /// <summary>A cause is named outright if the link would be this many times as good without it.</summary>
    private const double DecisiveFactor = 2;

    private readonly LinkProbe _probe = new();

    /// <param name="sample">The channel that was scored.</param>
    /// <param name="uplink">The band over it.</param>
    /// <param name="reception">Has every user's power.</param>
    /// <param name="uavs">The flying UAVs.</param>
    /// <param name="index">The place in that list of the UAV to explain.</param>
    /// <param name="beam">The beam that receives that UAV.</param>
    /// <param name="setsPowers">Whether the network chose the UAVs' powers.</param>
    public LinkLimit Find(
        ChannelSample sample,
        Uplink uplink,
        Reception reception,
        UavResult[] uavs,
        int index,
        Complex[] beam,
        bool setsPowers
    )
    {
        if (DecisiveFactor * (1 - sample.Pilots?.Plan.Share) <= 1)
        {
            return new LinkLimit(LimitCause.PilotTime);
        }

        LinkLimit limit = AtThisPower(uplink, reception, uavs, index, beam);
        if (
            limit.Cause == LimitCause.Estimation
            && scored.PartsOfError(sample, uplink, reception.PowersMw, uavs[index].Station, beam) is ErrorParts parts
        )
        {
            return new LinkLimit(Largest(parts));
        }

        int user = uplink.GroundCount + index;
        bool isHeldDown =
            setsPowers
            && uavs[index].Blocks is not null
            && limit.Cause is LimitCause.Noise or LimitCause.Ground
            && DecisiveFactor * reception.PowersMw[user] < uplink.PowerCapMw(user, uavs[index].Station);
        return isHeldDown ? new LinkLimit(LimitCause.Backoff) : limit;
    }

    private LinkLimit AtThisPower(Uplink uplink, Reception reception, UavResult[] uavs, int index, Complex[] beam)
    {
        UavResult uav = uavs[index];
        int user = uplink.GroundCount + index;
        LinkLimit Blame(int other) =>
            other < uplink.GroundCount
                ? new(LimitCause.Ground, other)
                : new(LimitCause.Uav, uavs[other - uplink.GroundCount].Uav);

        if (OutsideTheBeam(uplink, uav) is LimitCause cause)
        {
            return new LinkLimit(cause);
        }

        LinkProspect best =
            ideal is not null && uplink.Access.AllHearAll
                ? ideal.Prospect(uplink, reception, uav.Station, user)
                : _probe.Of(
                    uplink,
                    uplink.Allocate(association: []).HeardMw(reception.PowersMw, uav.Station, user),
                    uav.Station,
                    user
                );
        if (best.Sinr > DecisiveFactor * uav.Sinr)
        {
            return new LinkLimit(LimitCause.Beam);
        }

        if (best.WorstInterferer is int worst && best.SinrWithoutIt > DecisiveFactor * best.Sinr)
        {
            return Blame(worst);
        }

        LinkBudget budget = uav.Budget ?? throw new InvalidOperationException("A link gets its budget before its limit.");
        double interference = Math.Max(budget.UavInterference, budget.GroundInterference);
        if (interference <= Math.Max(1, budget.EstimationError))
        {
            return new LinkLimit(budget.EstimationError > 1 ? LimitCause.Estimation : LimitCause.Noise);
        }

        bool isFromUavs = budget.UavInterference > budget.GroundInterference;
        BeamResponse known = BeamResponse.Of(uplink.WithoutError(), uav.Station, user, beam);
        IEnumerable<int> suspects = isFromUavs
            ? Enumerable.Range(uplink.GroundCount, uavs.Length)
            : Enumerable.Range(0, uplink.GroundCount);
        int loudest = suspects.MaxBy(other => known.Interference(uplink, other, reception.PowersMw[other]));
        bool standsOut = known.Interference(uplink, loudest, reception.PowersMw[loudest]) >= interference / 2;
        return standsOut ? Blame(loudest) : new LinkLimit(isFromUavs ? LimitCause.Uav : LimitCause.Ground);
    }

    private static LimitCause Largest(ErrorParts parts) =>
        parts.PilotNoise >= Math.Max(parts.Ageing, parts.SharedPilots) ? LimitCause.PilotNoise
        : parts.Ageing >= parts.SharedPilots ? LimitCause.Ageing
        : LimitCause.SharedPilot;

    private static LimitCause? OutsideTheBeam(Uplink uplink, UavResult uav)
    {
        double uninterruptedBpsHz = uplink.Rate.RateBpsHz(uav.Sinr);
        return uav switch
        {
            { IsSilent: true } => LimitCause.Failure,
            _ when uninterruptedBpsHz > 0 && DecisiveFactor * uav.RateBpsHz <= uninterruptedBpsHz => LimitCause.Handover,
            _ when uav.Blocks < uplink.AirPower.Grant?.Blocks => LimitCause.Power,
            _ when uninterruptedBpsHz == uplink.Rate.RateBpsHz(double.PositiveInfinity) => LimitCause.Ceiling,
            _ => null,
        };
    }
}
