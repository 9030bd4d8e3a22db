using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;
using MobilitySim.Simulation.World;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Scores the held association and beams on the world's channel, with power control on the true gains.</summary>
/// <param name="band">The noise, power control and the ground target.</param>
/// <param name="ideal">Gives the SINRs where no beams are held, but each is fresh and best.</param>
/// <param name="handovers">Says who is interrupted.</param>
/// <param name="soundings">Says how old each estimate is.</param>
/// <param name="scored">Says what the estimates' error comes from.</param>
/// <param name="explain">Which links get a breakdown of their SINR.</param>
internal sealed class AchievedRates(
    Band band,
    IdealReceiver ideal,
    HandoverLedger handovers,
    IMeasurements soundings,
    IScoredChannel scored,
    Explain explain
)
{
    private readonly Reception _throughBeams = new();
    private readonly double _trafficKbps = band.Access.Cells?.TrafficKbps ?? double.PositiveInfinity;
    private LimitFinder? _limits;
    private Uplink? _uplink;
    private double[] _powersMw = [];
    private TickResult? _last;

    /// <summary>Whenever the weakest link is explained, so is every link under this rate.</summary>
    public double? NeedKbps { get; init; }

    /// <summary>Whether nobody keeps a result past its tick, so that the next may write over it.</summary>
    public bool ReusesRows { get; init; }

    public TickResult Score(Tick tick, ChannelSample truth, Service service)
    {
        Uplink uplink = Over(truth);
        Reception reception = Rated(truth.Time, uplink, service);
        int count = service.Links.Length;
        TickResult? spent = ReusesRows && explain == Explain.Nothing && _last?.Uavs.Length == count ? _last : null;
        UavResult[] uavs = spent?.Uavs ?? new UavResult[count];
        Allocation allocation = uplink.Allocate(service.Association, reception.Shares);
        for (int index = 0; index < uavs.Length; index++)
        {
            ScoreUav(ref uavs[index], truth, allocation, in service.Links[index], reception, index);
        }

        TickResult result = _last = spent is { HasNews: false }
            ? spent.Renewed(tick, reception.Ground)
            : new TickResult(tick, uavs, reception.Ground);
        result.ScoredAt = truth.Time;
        result.StalestBeamWavelengths = service.Beams is Beam[] held ? Stalest(truth, held) : 0;
        result.Power = service.Power;
        result.PilotShare = truth.Pilots?.Plan.Share;
        if (explain != Explain.Nothing && result.WeakestIndex is int weakest)
        {
            result.Limit = ExplainLinks(truth, uplink, reception, service, uavs, weakest);
        }

        return result;
    }

    /// <summary>What the receivers measure. The next measurement may write over it.</summary>
    public Reception Measure(IdealReceiver receiver, ChannelSample truth, Service service) =>
        Receive(receiver, truth.Time, Over(truth), service);

    private Uplink Over(ChannelSample sample)
    {
        RateModel rate = sample.Pilots?.Rate ?? band.Rate;
        return _uplink = _uplink?.Channel == sample.Channel && _uplink.Rate == rate ? _uplink : band.Over(sample.Channel, rate);
    }

    private Reception Rated(TimeSpan time, Uplink uplink, Service service)
    {
        // The SINRs with the UAVs silent come first, so that the kernel is left factored for the links that may be explained.
        (double[] inSilence, double silentSumBpsHz) = service.Beams is Beam[] held
            ? InSilence(uplink, held)
            : ideal.InSilence(time, uplink);
        Reception reception = Receive(ideal, time, uplink, service);
        if (!reception.IsRated)
        {
            reception.Rate(uplink.Rate, band.GroundSinrTarget, inSilence, silentSumBpsHz);
        }

        return reception;
    }

    private Reception Receive(IdealReceiver receiver, TimeSpan time, Uplink uplink, Service service)
    {
        double[] powersMw = PowersMw(uplink, service);
        if (service.Beams is not Beam[] held)
        {
            return receiver.Receive(time, uplink, service.Association, powersMw);
        }

        Allocation allocation = uplink.Allocate(service.Association, powersMw);
        _throughBeams.Begin(service.Association, powersMw, allocation.Shares);
        for (int user = 0; user < powersMw.Length; user++)
        {
            _throughBeams.Sinrs[user] = EffectiveSinr.Served(uplink, powersMw, allocation, user, held[user].Weights);
        }

        return _throughBeams;
    }

    private double[] PowersMw(Uplink uplink, Service service)
    {
        // Ground users keep their gains, and so their powers.
        if (_powersMw.Length != uplink.Channel.UserCount)
        {
            _powersMw = new double[uplink.Channel.UserCount];
            uplink.GroundPowersMw(_powersMw);
        }

        Span<double> uavPowersMw = _powersMw.AsSpan(uplink.GroundCount);
        uplink.UavPowersMw(service.Association, service.Levels, uavPowersMw);
        for (int index = 0; index < service.Links.Length; index++)
        {
            uavPowersMw[index] *= service.Links[index].IsDown ? 0 : 1;
        }

        return _powersMw;
    }

    /// <summary>Fills in the link budget of each UAV that is to be explained, and returns what limits the weakest.</summary>
    private LinkLimit ExplainLinks(
        ChannelSample sample,
        Uplink uplink,
        Reception reception,
        Service service,
        UavResult[] uavs,
        int weakest
    )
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
            beams[index] = service.Beams?[user].Weights ?? ideal.Beam(uplink, reception, uavs[index].Station, user);
        }

        uplink.Cores.ForEach(uplink.Channel, explained.Length, explained, (indices, part) =>
        {
            int index = indices[part];
            (int station, int user) = (uavs[index].Station, band.GroundCount + index);
            double[] heardMw = uplink.Allocate(service.Association, reception.Shares).HeardMw(reception.PowersMw, station, user);
            uavs[index].Budget = LinkBudget.Of(uplink, heardMw, station, user, beams[index]);
        });
        LimitFinder limits = _limits ??= new LimitFinder(service.Beams is null ? ideal : null, scored);
        LinkLimit LimitOf(int index) =>
            limits.Find(sample, uplink, reception, uavs, index, beams[index], service.Levels is not null);

        foreach (int index in explained.Where(IsShort))
        {
            uavs[index].Shortfall = LimitOf(index);
        }

        return uavs[weakest].Shortfall ?? LimitOf(weakest);
    }

    private static (double[] Sinrs, double SumBpsHz) InSilence(Uplink uplink, Beam[] beams)
    {
        Uplink silent = uplink.WithoutUavs();
        double[] powersMw = silent.TransmitPowersMw(association: []);
        var inSilence = new double[uplink.GroundCount];
        for (int user = 0; user < inSilence.Length; user++)
        {
            inSilence[user] = EffectiveSinr.Served(
                silent,
                powersMw,
                silent.BeforeAssociation(),
                user,
                beams[user].WeightsInSilence
            );
        }

        return (inSilence, uplink.Rate.SumBpsHz(inSilence));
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

    /// <summary>Fills in one UAV's row in place, because copying a whole row costs more than working it out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ScoreUav(
        ref UavResult row,
        ChannelSample truth,
        Allocation allocation,
        in Link link,
        Reception reception,
        int index
    )
    {
        ref UavState uav = ref truth.Flying[index];
        int user = band.GroundCount + index;
        row.Blocks = link.IsDown ? 0 : allocation.AvailableBlocks(index);
        row.HeldBlocks = allocation.Shares?.HeldBlocks(index) ?? row.Blocks;
        row.Uav = uav.Uav;
        row.Position = uav.Position;
        row.Station = link.Station;
        row.TransmitPowerMw = (row.HeldBlocks ?? 1) * reception.PowersMw[user];
        row.Sinr = reception.Sinrs[user];
        row.RateBpsHz = handovers.ConnectedShare(uav.Uav, truth.Time) * reception.UavRatesBpsHz[index];
        row.RateKbps = row.RateBpsHz * band.Access.KHzPerBlock * (row.Blocks ?? 1);
        row.SentKbps = double.MinNative(row.RateKbps, _trafficKbps);
        row.CsiAge = truth.Time - soundings.SoundedAt(uav.Uav, truth.Time);
        row.CsiError = truth.Channel.HasModeErrors ? truth.Channel.MeanError(link.Station, user) : null;
        row.DecisionAge = truth.Time - link.DecidedAt;
    }
}
