using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World;

/// <summary>
/// Gives the true gains and channel of every transmitting user at any instant. They depend on the seed, the link and the motion,
/// and on nothing else. With the fixed error, this channel is also the fresh estimate h̄.
/// </summary>
internal sealed class ChannelSampler(Motion motion, Network network, Band band, RadioSettings radio, FadingModels models)
    : IScoredChannel
{
    private readonly GroundSampler _ground = new(network, band, radio, models);
    private readonly IUserFading?[] _uavFading = new IUserFading?[band.FleetSize];
    private readonly double _wavelengthsPerM = radio.WavelengthsPerM();
    private ChannelSample? _quick;
    private ChannelState? _gains;
    private TimeSpan? _gainsTime;

    private KeptSamples Kept => field ??= NewKeptSamples((sample, time) => FillAir(sample, time));

    public void Advance(Tick tick, LiveEvent[] events, TimeSpan forgetBefore) => Kept.BeginTick(tick.Time);

    public void KeepAlso(double instantsPerTick) => Kept.KeepAlso(instantsPerTick);

    /// <summary>Its buffers come with the ground users' gains.</summary>
    public KeptSamples NewKeptSamples(Action<ChannelSample, TimeSpan> fill) =>
        new((long)band.MostUsers * network.Stations.Length * network.AntennaCounts.Max(), _ground.NewChannel, fill);

    public ChannelSample At(TimeSpan time) => WithGround(AirAt(time));

    /// <summary>The same where only the UAVs' links will be read.</summary>
    public ChannelSample AirAt(TimeSpan time) => Kept.At(time);

    /// <summary>
    /// The whole channel for a row that steers nothing. On a large network, faint ground links have only their mean power.
    /// </summary>
    public ChannelSample QuicklyAt(TimeSpan time)
    {
        if (!_ground.HasQuickWay)
        {
            return At(time);
        }

        _quick ??= FillAir(new ChannelSample(_ground.NewQuickChannel()), time);
        return WithGround(_quick.Time == time ? _quick : FillAir(_quick, time));
    }

    /// <summary>Each flying UAV's gain to each station, which is all that following the strongest needs.</summary>
    public ChannelState GainsAt(TimeSpan time)
    {
        // With no antennas there is no fading to work out.
        _gains ??= new ChannelState(network.Stations.Length, antennaCount: 0, band.MostUsers);
        if (_gainsTime == time)
        {
            return _gains;
        }

        UavState[] flying = motion.At(time);
        (_gainsTime, _gains.UserCount) = (time, band.GroundCount + flying.Length);
        if (Kept.Find(time) is ChannelSample sample)
        {
            for (int user = band.GroundCount; user < _gains.UserCount; user++)
            {
                sample.Channel.Gains(user).CopyTo(_gains.Gains(user));
            }

            return _gains;
        }

        band.Cores.ForEach(
            Cores.SizeOfSampling(_gains, flying.Length),
            flying.Length,
            (network.Air, Flying: flying, Channel: _gains, band.GroundCount),
            static (work, index) => work.Air.Gains(work.Flying[index].Position, work.Channel.Gains(work.GroundCount + index))
        );
        return _gains;
    }

    /// <param name="slot">Ground users first, then the fleet.</param>
    public IUserFading FadingOf(int slot) =>
        slot < band.GroundCount ? _ground.FadingOf(slot) : _uavFading[slot - band.GroundCount] ??= models.Create(slot);

    public ReadOnlySpan<double> GroundGains(int user) => _ground.GainsOf(user);

    public double GroundWavelengths(TimeSpan time) => _ground.Wavelengths(time);

    public double Wavelengths(UavState uav) => uav.TravelledM * _wavelengthsPerM;

    private ChannelSample WithGround(ChannelSample sample)
    {
        if (!sample.HasGround)
        {
            _ground.Fill(sample);
            sample.HasGround = true;
        }

        return sample;
    }

    private ChannelSample FillAir(ChannelSample sample, TimeSpan time)
    {
        (sample.Time, sample.Flying, sample.HasGround) = (time, motion.At(time), false);
        sample.Channel.UserCount = band.GroundCount + sample.Flying.Length;
        long size = Cores.SizeOfSampling(sample.Channel, sample.Flying.Length);
        band.Cores.ForEach(size, sample.Flying.Length, (Sampler: this, Sample: sample), static (work, index) =>
            work.Sampler.FillUav(work.Sample, index)
        );
        return sample;
    }

    private void FillUav(ChannelSample sample, int index)
    {
        UavState uav = sample.Flying[index];
        int user = band.GroundCount + index;
        network.Air.Gains(uav.Position, sample.Channel.Gains(user));
        sample.TravelledWavelengths[user] = Wavelengths(uav);
        sample.Fade(user, FadingOf(band.GroundCount + uav.Uav), uav.Position, network.Air);
    }
}
