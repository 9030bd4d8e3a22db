using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.World;

/// <summary>
/// Gives the gains and h̄ of every transmitting user at any instant. They depend on the seed, the link and the motion, and
/// on nothing else. The last few samples are kept, so controls that share a world share its work.
/// </summary>
internal sealed class ChannelSampler(Motion motion, Network network, Band band, RadioSettings radio, FadingModels models)
{
    private const int FewestKept = 4;
    private const int MostKept = 64;

    // About 8 MB.
    private const long MostKeptCoefficients = 500_000;

    private readonly GroundSampler _ground = new(network, band, radio, models);
    private readonly IUserFading?[] _uavFading = new IUserFading?[band.FleetSize];
    private readonly double _wavelengthsPerM = radio.WavelengthsPerM();

    // The one used last comes last.
    private readonly List<ChannelSample> _kept = [];
    private ChannelSample? _quick;
    private ChannelState? _gains;
    private TimeSpan? _gainsTime;
    private TimeSpan _tickTime;
    private int _keptCount = FewestKept;

    /// <summary>Marks the samples before this time as the first to be reused.</summary>
    public void BeginTick(TimeSpan time) => _tickTime = time;

    /// <summary>
    /// Makes room for the instants of a fast loop, where they are small, so that several controls can share them.
    /// </summary>
    public void KeepAlso(double instantsPerTick)
    {
        long coefficients = (long)band.MostUsers * network.Stations.Length * network.AntennaCounts.Max();
        double wanted = FewestKept + Math.Ceiling(instantsPerTick);
        if (wanted <= MostKept && wanted * coefficients <= MostKeptCoefficients)
        {
            _keptCount = Math.Max(_keptCount, (int)wanted);
        }
    }

    /// <summary>It holds until another instant is asked for.</summary>
    public ChannelSample At(TimeSpan time) => WithGround(AirAt(time));

    /// <summary>The same where only the UAVs' links will be read.</summary>
    public ChannelSample AirAt(TimeSpan time)
    {
        if (_kept.Count > 0 && _kept[^1].Time == time)
        {
            return _kept[^1];
        }

        ChannelSample sample = KeptAt(time) ?? FillAir(Spare(), time);
        _kept.Remove(sample);
        _kept.Add(sample);
        return sample;
    }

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
        if (KeptAt(time) is ChannelSample sample)
        {
            for (int user = band.GroundCount; user < _gains.UserCount; user++)
            {
                sample.Channel.Gains(user).CopyTo(_gains.Gains(user));
            }

            return _gains;
        }

        band.Cores.ForEach(
            _gains,
            flying.Length,
            (network.Air, Flying: flying, Channel: _gains, band.GroundCount),
            static (work, index) => work.Air.Gains(work.Flying[index].Position, work.Channel.Gains(work.GroundCount + index))
        );
        return _gains;
    }

    public IFadingStatistics StatisticsOf(int slot) =>
        slot < band.GroundCount ? _ground.FadingOf(slot) : FadingOf(uav: slot - band.GroundCount);

    public double GroundWavelengths(TimeSpan time) => _ground.Wavelengths(time);

    public double Wavelengths(UavState uav) => uav.TravelledM * _wavelengthsPerM;

    private ChannelSample? KeptAt(TimeSpan time)
    {
        for (int index = _kept.Count - 1; index >= 0; index--)
        {
            if (_kept[index].Time == time)
            {
                return _kept[index];
            }
        }

        return null;
    }

    private IUserFading FadingOf(int uav) => _uavFading[uav] ??= models.Create(band.GroundCount + uav);

    private ChannelSample Spare() =>
        _kept.Count == _keptCount || (_kept.Count > 0 && _kept[0].Time < _tickTime)
            ? _kept[0]
            : new ChannelSample(_ground.NewChannel());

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
        band.Cores.ForEach(sample.Channel, sample.Flying.Length, (Sampler: this, Sample: sample), static (work, index) =>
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
        sample.Fade(user, FadingOf(uav.Uav), uav.Position, network.Air);
    }
}
