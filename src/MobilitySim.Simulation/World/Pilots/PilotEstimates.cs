using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World.Pilots;

/// <summary>
/// Each link's estimate and error at any instant, from the last soundings of its pilot. They depend on no decision, so all controls
/// of a world decide on them and are scored on them.
/// </summary>
internal sealed class PilotEstimates : IScoredChannel, ICarried
{
    private readonly Motion _motion;
    private readonly ChannelSampler _truth;
    private readonly Band _band;
    private readonly PilotSchedule _schedule;
    private readonly PilotSounder _sounder;
    private readonly PilotListener[] _listeners;
    private readonly KeptSamples _kept;
    private readonly SoundedPath _groundPath;

    public PilotEstimates(Scenario scenario, Band band, PilotPlan plan, Motion motion, ChannelSampler truth)
    {
        (_motion, _truth, _band) = (motion, truth, band);
        AntennaModes[] modes = band.Modes ?? throw new InvalidOperationException("A band with pilots has its modes.");
        var book = new PilotBook(motion, truth, band, plan, modes.Length);
        _schedule = new PilotSchedule(motion, book, band, plan, scenario.Start);
        _sounder = new PilotSounder(
            _schedule,
            truth,
            scenario.Network,
            band,
            plan,
            scenario.Random.For(RandomPurpose.PilotNoise)
        );
        _listeners =
        [
            .. Enumerable
                .Range(0, book.UsedCount)
                .Select(pilot => new PilotListener(pilot, _sounder, modes, plan.Memory, band.GroundCount)),
        ];
        _kept = truth.NewKeptSamples(FillAir);
        _groundPath = new SoundedPath(plan.Memory);
    }

    public TimeSpan LookBack => _schedule.LookBack;

    public void Advance(Tick tick, LiveEvent[] events, TimeSpan forgetBefore)
    {
        _kept.BeginTick(tick.Time);
        _schedule.Advance(tick, events, forgetBefore);
    }

    public void KeepAlso(double instantsPerTick) => _kept.KeepAlso(instantsPerTick);

    public ChannelSample At(TimeSpan time)
    {
        ChannelSample sample = AirAt(time);
        if (!sample.HasGround)
        {
            Estimate(sample, ofUavs: false);
            sample.HasGround = true;
        }

        return sample;
    }

    /// <summary>The same where only the UAVs' links will be read.</summary>
    public ChannelSample AirAt(TimeSpan time) => _kept.At(time);

    /// <summary>A flying UAV's latest sounding or, before its first, its start.</summary>
    public TimeSpan SoundedAt(int uav, TimeSpan time)
    {
        TimeSpan start = _motion.FlyingSince(uav, time);
        return _schedule.Latest(time) is TimeSpan turn && turn > start ? turn : start;
    }

    public ErrorParts? PartsOfError(ChannelSample sample, ErrorCost cost)
    {
        PilotMemory remembered = RememberedAt(sample.Time);
        ErrorParts[] parts = Array.ConvertAll(_listeners, listener => listener.PartsOfError(sample, remembered, cost));
        return new ErrorParts(
            parts.Sum(part => part.PilotNoise),
            parts.Sum(part => part.Ageing),
            parts.Sum(part => part.SharedPilots)
        );
    }

    public void HandOn(CarriedState state) => _schedule.HandOn(state);

    public void TakeOver(CarriedState state) => _schedule.TakeOver(state);

    private void FillAir(ChannelSample sample, TimeSpan time)
    {
        (sample.Time, sample.Flying, sample.HasGround) = (time, _motion.At(time), false);
        sample.Channel.UserCount = _band.GroundCount + sample.Flying.Length;
        sample.Pilots = _schedule.UseAt(time);
        Estimate(sample, ofUavs: true);
    }

    /// <summary>Either the pilots that some UAV sends, or those that only ground users do.</summary>
    private void Estimate(ChannelSample sample, bool ofUavs)
    {
        PilotMemory remembered = RememberedAt(sample.Time);
        _band.Cores.ForEach(sample.Channel, _listeners.Length, remembered, (memory, pilot) =>
        {
            if (memory.Holders.UsersByPilot[pilot] is [.., int lastUser] && ofUavs == (lastUser >= _band.GroundCount))
            {
                _listeners[pilot].Estimate(sample, memory);
            }
        });
    }

    private PilotMemory RememberedAt(TimeSpan time)
    {
        PilotSounding[] soundings = _sounder.RememberedAt(time);
        double present = _truth.GroundWavelengths(time);
        _groundPath.Set(Array.ConvertAll(soundings, sounding => present - _truth.GroundWavelengths(sounding.Turn.Time)));
        return new PilotMemory(_schedule.HoldersAt(time), soundings, _groundPath);
    }
}
