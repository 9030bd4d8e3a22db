using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.World;

/// <summary>
/// Gives the gains and h̄ of every transmitting user at any instant. They depend on the seed, the link and the motion, and
/// on nothing else. The last few samples are kept, so controls that share a world share its work.
/// </summary>
internal sealed class ChannelSampler(Motion motion, Network network, Band band, RadioSettings radio, RandomStream seed)
{
    private const int MostKept = 4;

    private readonly FadingModels _models = new(radio, network, seed);
    private readonly IUserFading?[] _fading = new IUserFading?[band.SlotCount];
    private readonly double _wavelengthsPerM = radio.WavelengthsPerM();

    // The one used last comes last.
    private readonly List<ChannelSample> _kept = [];
    private TimeSpan _tickTime;

    /// <summary>Marks the samples before this time as the first to be reused.</summary>
    public void BeginTick(TimeSpan time) => _tickTime = time;

    /// <summary>It holds until another instant is asked for.</summary>
    public ChannelSample At(TimeSpan time)
    {
        int index = _kept.Count - 1;
        while (index >= 0 && _kept[index].Time != time)
        {
            index--;
        }

        ChannelSample sample = index >= 0 ? _kept[index] : Fill(Spare(), time);
        _kept.Remove(sample);
        _kept.Add(sample);
        return sample;
    }

    public IFadingStatistics StatisticsOf(int slot) => FadingOf(slot);

    public double GroundWavelengths(TimeSpan time) => radio.GroundPathM(time) * _wavelengthsPerM;

    public double Wavelengths(UavState uav) => uav.TravelledM * _wavelengthsPerM;

    private IUserFading FadingOf(int slot) => _fading[slot] ??= _models.Create(slot);

    private ChannelSample Spare()
    {
        if (_kept.Count == MostKept || (_kept.Count > 0 && _kept[0].Time < _tickTime))
        {
            return _kept[0];
        }

        ChannelState channel = band.NewChannel();
        for (int user = 0; user < band.GroundCount; user++)
        {
            network.Ground.Gains(network.GroundUsers[user].Position, channel.Gains(user));
        }

        return new ChannelSample(channel);
    }

    private ChannelSample Fill(ChannelSample sample, TimeSpan time)
    {
        (sample.Time, sample.Flying) = (time, motion.At(time));
        int groundCount = band.GroundCount;
        sample.Channel.UserCount = groundCount + sample.Flying.Length;
        for (int user = 0; user < groundCount; user++)
        {
            FillUser(sample, user, FadingOf(user), network.GroundUsers[user].Position, GroundWavelengths(time));
        }

        for (int index = 0; index < sample.Flying.Length; index++)
        {
            UavState uav = sample.Flying[index];
            network.Air.Gains(uav.Position, sample.Channel.Gains(groundCount + index));
            FillUser(sample, groundCount + index, FadingOf(groundCount + uav.Uav), uav.Position, Wavelengths(uav));
        }

        return sample;
    }

    private void FillUser(ChannelSample sample, int user, IUserFading fading, Position position, double wavelengths)
    {
        ChannelState channel = sample.Channel;
        Span<Complex> estimates = channel.Estimates(user);
        Span<Complex> scattered = sample.Scattered(user);
        Span<double> powers = sample.ScatteredPowers(user);
        sample.TravelledWavelengths[user] = wavelengths;
        fading.Describe(position, network.Air, estimates, powers);
        fading.Scatter(wavelengths, scattered);
        for (int station = 0, element = 0; station < powers.Length; station++)
        {
            double amplitude = Math.Sqrt(powers[station]);
            for (int antenna = 0; antenna < channel.AntennaCount; antenna++, element++)
            {
                bool exists = antenna < channel.AntennaCounts[station];
                scattered[element] = exists ? scattered[element] * amplitude : default;
                estimates[element] = exists ? estimates[element] + scattered[element] : default;
            }
        }
    }
}
