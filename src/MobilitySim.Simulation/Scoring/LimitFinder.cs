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

    /// <summary>The same for a rate, which grows about this much when a usual SINR doubles.</summary>
    private const double DecisiveRateFactor = 1.4;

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
        LinkLimit limit = AtThisPower(sample, uplink, reception, uavs, index, beam);
        int user = uplink.GroundCount + index;
        bool isHeldDown =
            setsPowers
            && uavs[index].Blocks is not null
            && limit.Cause is LimitCause.Noise or LimitCause.Ground
            && DecisiveFactor * reception.PowersMw[user] < uplink.PowerCapMw(user, uavs[index].Station);
        return isHeldDown ? new LinkLimit(LimitCause.Backoff) : limit.InCellOf(uavs[index].Station, uavs);
    }

    private LinkLimit AtThisPower(
        ChannelSample sample,
        Uplink uplink,
        Reception reception,
        UavResult[] uavs,
        int index,
        Complex[] beam
    )
    {
        UavResult uav = uavs[index];
        int user = uplink.GroundCount + index;
        LinkLimit Blame(int other) =>
            other < uplink.GroundCount
                ? new(LimitCause.Ground, other)
                : new(LimitCause.Uav, uavs[other - uplink.GroundCount].Uav);

        if (OfTime(uplink, uav, sample.Pilots?.Plan.Share) is LimitCause ofTime)
        {
            return new LinkLimit(ofTime);
        }

        Allocation allocation = uplink.Allocate(reception.Association, reception.Shares);
        double[] heardMw = allocation.HeardMw(reception.PowersMw, uav.Station, user);
        LinkBudget budget = uav.Budget ?? throw new InvalidOperationException("A link gets its budget before its limit.");
        var prospect = new Lazy<LinkProspect>(() =>
            ideal is not null && uplink.Access.AllHearAll
                ? ideal.Prospect(uplink, reception, uav.Station, user)
                : _probe.Of(uplink, heardMw, uav.Station, user)
        );
        if (OfGrant(uplink, uav, allocation.MostBlocks(index), budget, prospect) is LimitCause ofGrant)
        {
            return new LinkLimit(ofGrant);
        }

        LinkProspect best = prospect.Value;
        if (best.Sinr > DecisiveFactor * uav.Sinr)
        {
            return new LinkLimit(LimitCause.Beam);
        }

        ErrorCost? cost = uplink.Channel.HasModeErrors ? new(uplink, heardMw, uav.Station, user, beam, budget) : null;
        if (cost?.SinrFactor > DecisiveFactor && cost.SinrFactor * best.Sinr >= best.SinrWithoutIt)
        {
            return OfError(sample, cost);
        }

        if (best.WorstInterferer is int worst && best.SinrWithoutIt > DecisiveFactor * best.Sinr)
        {
            return Blame(worst);
        }

        double interference = Math.Max(budget.UavInterference, budget.GroundInterference);
        if (interference <= Math.Max(1, budget.EstimationError))
        {
            return budget.EstimationError > 1 ? OfError(sample, cost) : new LinkLimit(LimitCause.Noise);
        }

        bool isFromUavs = budget.UavInterference > budget.GroundInterference;
        BeamResponse known = BeamResponse.Of(uplink.WithoutError(), uav.Station, user, beam, allocation);
        IEnumerable<int> suspects = isFromUavs
            ? Enumerable.Range(uplink.GroundCount, uavs.Length)
            : Enumerable.Range(0, uplink.GroundCount);
        int loudest = suspects.MaxBy(other => known.Interference(uplink, other, reception.PowersMw[other]));
        bool standsOut = known.Interference(uplink, loudest, reception.PowersMw[loudest]) >= interference / 2;
        return standsOut ? Blame(loudest) : new LinkLimit(isFromUavs ? LimitCause.Uav : LimitCause.Ground);
    }

    private LinkLimit OfError(ChannelSample sample, ErrorCost? cost)
    {
        if (cost is null || scored.PartsOfError(sample, cost) is not ErrorParts parts)
        {
            return new LinkLimit(LimitCause.Estimation);
        }

        return new LinkLimit(
            parts.PilotNoise >= Math.Max(parts.Ageing, parts.SharedPilots) ? LimitCause.PilotNoise
            : parts.Ageing >= parts.SharedPilots ? LimitCause.Ageing
            : LimitCause.SharedPilot
        );
    }

    /// <summary>A cause that takes most of the link's time, if there is one.</summary>
    private static LimitCause? OfTime(Uplink uplink, UavResult uav, double? pilotShare)
    {
        double uninterruptedBpsHz = uplink.Rate.RateBpsHz(uav.Sinr);
        return uav switch
        {
            { IsSilent: true } => LimitCause.Failure,
            _ when uninterruptedBpsHz > 0 && DecisiveFactor * uav.RateBpsHz <= uninterruptedBpsHz => LimitCause.Handover,
            _ when DecisiveFactor * (1 - pilotShare) <= 1 => LimitCause.PilotTime,
            _ => null,
        };
    }

    /// <summary>A cause that lies in how many blocks the link has, or in the most that one carries.</summary>
    private static LimitCause? OfGrant(
        Uplink uplink,
        UavResult uav,
        int? mostBlocks,
        LinkBudget budget,
        Lazy<LinkProspect> prospect
    )
    {
        double rateBpsHz = uplink.Rate.RateBpsHz(uav.Sinr);
        bool isAtCeiling = rateBpsHz == uplink.Rate.RateBpsHz(double.PositiveInfinity);
        double unsharedFactor = mostBlocks / uav.Blocks ?? 1;
        bool SharingCostsMost()
        {
            double withoutUavs =
                uav.Sinr * (1 + (budget.UavInterference / (1 + budget.GroundInterference + budget.EstimationError)));
            return unsharedFactor * rateBpsHz > uplink.Rate.RateBpsHz(Math.Max(withoutUavs, prospect.Value.SinrWithoutIt));
        }

        return unsharedFactor switch
        {
            > 1 when isAtCeiling => LimitCause.SharedCell,
            >= DecisiveRateFactor when SharingCostsMost() => LimitCause.SharedCell,
            _ when mostBlocks < uplink.AirPower.Grant?.Blocks && unsharedFactor < DecisiveRateFactor => LimitCause.Power,
            _ => isAtCeiling ? LimitCause.Ceiling : null,
        };
    }
}
