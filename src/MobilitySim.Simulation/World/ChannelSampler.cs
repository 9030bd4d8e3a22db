using System.Buffers;
using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Kernel;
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

    // In antennas of all stations.
    private const int MostJoinedPerUser = 64;

    // About 8 MB.
    private const long MostKeptCoefficients = 500_000;

    private readonly IUserFading?[] _fading = new IUserFading?[band.SlotCount];
    private readonly int[] _allStations = [.. Enumerable.Range(0, network.Stations.Length)];
    private readonly GroundLinks?[] _groundLinks = new GroundLinks?[band.GroundCount];
    private readonly bool _hasEqualArrays = network.AntennaCounts.Distinct().Count() == 1;
    private readonly double _wavelengthsPerM = radio.WavelengthsPerM();

    // The one used last comes last.
    private readonly List<ChannelSample> _kept = [];
    private ChannelSample? _quick;
    private DopplerScatter? _joinedGround;
    private ChannelState? _gains;
    private TimeSpan? _gainsTime;
    private TimeSpan _tickTime;
    private int _keptCount = FewestKept;

    private bool IsLarge => _allStations.Length > LaneKernel.MostStationsOfSmallNetwork;

    /// <summary>A carrier drops faint links altogether, and the other fading models reshape the scatter or have none.</summary>
    private bool GroundIsPlainScatter =>
        band is { Carrier: null, GroundCount: > 0 } && radio.Fading == FadingKind.Rician && _hasEqualArrays;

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
    public ChannelSample At(TimeSpan time)
    {
        if (_kept.Count > 0 && _kept[^1].Time == time)
        {
            return _kept[^1];
        }

        int index = IndexOfKept(time);
        ChannelSample sample = index >= 0 ? _kept[index] : Fill(Spare(), time);
        _kept.Remove(sample);
        _kept.Add(sample);
        return sample;
    }

    /// <summary>
    /// The same for a row that steers nothing. On a large network, faint ground links have only their mean power.
    /// </summary>
    public ChannelSample QuicklyAt(TimeSpan time)
    {
        if (!IsLarge || !GroundIsPlainScatter)
        {
            return At(time);
        }

        if (_quick is null)
        {
            ChannelState channel = ChannelWithGroundGains();
            channel.Deferred = new QuickGround(band.Over(channel), PlainGround());
            _quick = Fill(new ChannelSample(channel), time);
        }

        return _quick.Time == time ? _quick : Fill(_quick, time);
    }

    /// <summary>Each flying UAV's gain to each station, which is all that following the strongest needs.</summary>
    public ChannelState GainsAt(TimeSpan time)
    {
        // With no antennas there is no fading to work out.
        _gains ??= new ChannelState(network.Stations.Length, antennaCount: 0, band.MostUsers);
        if (_gainsTime != time)
        {
            UavState[] flying = motion.At(time);
            (_gainsTime, _gains.UserCount) = (time, band.GroundCount + flying.Length);
            band.Cores.ForEach(
                _gains,
                flying.Length,
                (network.Air, Flying: flying, Channel: _gains, band.GroundCount),
                static (work, index) => work.Air.Gains(work.Flying[index].Position, work.Channel.Gains(work.GroundCount + index))
            );
        }

        return _gains;
    }

    public IFadingStatistics StatisticsOf(int slot) => FadingOf(slot);

    public double GroundWavelengths(TimeSpan time) => radio.GroundPathM(time) * _wavelengthsPerM;

    public double Wavelengths(UavState uav) => uav.TravelledM * _wavelengthsPerM;

    /// <summary>Negative if there is none.</summary>
    private int IndexOfKept(TimeSpan time)
    {
        int index = _kept.Count - 1;
        while (index >= 0 && _kept[index].Time != time)
        {
            index--;
        }

        return index;
    }

    private IUserFading FadingOf(int slot) =>
        _fading[slot] ??= models.Create(slot, slot < band.GroundCount ? LinksOf(slot).HeardAt : null);

    private RicianFading[] PlainGround() => [.. Enumerable.Range(0, band.GroundCount).Select(FadingOf).Cast<RicianFading>()];

    private GroundLinks LinksOf(int groundUser) => _groundLinks[groundUser] ??= FindLinks(groundUser);

    private GroundLinks FindLinks(int groundUser)
    {
        var gains = new double[network.Stations.Length];
        network.Ground.Gains(network.GroundUsers[groundUser].Position, gains);
        band.DropFaintLinks(groundUser, gains);
        return new GroundLinks(gains, gains.Contains(0) ? Array.FindAll(_allStations, station => gains[station] > 0) : null);
    }

    private ChannelSample Spare()
    {
        if (_kept.Count == _keptCount || (_kept.Count > 0 && _kept[0].Time < _tickTime))
        {
            return _kept[0];
        }

        return new ChannelSample(ChannelWithGroundGains());
    }

    private ChannelState ChannelWithGroundGains()
    {
        ChannelState channel = band.NewChannel();
        for (int user = 0; user < band.GroundCount; user++)
        {
            LinksOf(user).Gains.CopyTo(channel.Gains(user));
        }

        return channel;
    }

    private ChannelSample Fill(ChannelSample sample, TimeSpan time)
    {
        (sample.Time, sample.Flying) = (time, motion.At(time));
        int groundCount = band.GroundCount;
        sample.Channel.UserCount = groundCount + sample.Flying.Length;
        int first = FillGroundAtOnce(sample) ? groundCount : 0;
        band.Cores.ForEach(
            sample.Channel,
            sample.Channel.UserCount - first,
            (Sampler: this, Sample: sample, First: first),
            static (work, index) => work.Sampler.FillUser(work.Sample, work.First + index)
        );
        return sample;
    }

    /// <summary>Says whether it could. A small network's users would each leave part of a vector empty.</summary>
    private bool FillGroundAtOnce(ChannelSample sample)
    {
        double wavelengths = GroundWavelengths(sample.Time);
        if (sample.Channel.Deferred is QuickGround deferred)
        {
            deferred.MoveTo(wavelengths);
        }
        else if (GroundIsPlainScatter && sample.Channel.StationCount * sample.Channel.AntennaCount <= MostJoinedPerUser)
        {
            _joinedGround ??= RicianFading.JoinedScatter(PlainGround());
            _joinedGround.Sample(wavelengths, sample.Channel.EstimatesOfFirst(band.GroundCount));
        }
        else
        {
            return false;
        }

        sample.TravelledWavelengths.AsSpan(0, band.GroundCount).Fill(wavelengths);
        sample.ScatteredPowersOfFirst(band.GroundCount).Fill(1);
        return true;
    }

    private void FillUser(ChannelSample sample, int user)
    {
        int index = user - band.GroundCount;
        if (index < 0)
        {
            FillFading(sample, user, FadingOf(user), network.GroundUsers[user].Position, GroundWavelengths(sample.Time));
            return;
        }

        UavState uav = sample.Flying[index];
        network.Air.Gains(uav.Position, sample.Channel.Gains(user));
        FillFading(sample, user, FadingOf(band.GroundCount + uav.Uav), uav.Position, Wavelengths(uav));
    }

    private void FillFading(ChannelSample sample, int user, IUserFading fading, Position position, double wavelengths)
    {
        ChannelState channel = sample.Channel;
        Span<Complex> estimates = channel.Estimates(user);
        Span<double> powers = sample.ScatteredPowers(user);
        sample.TravelledWavelengths[user] = wavelengths;
        int[]? heardAt = user < band.GroundCount ? LinksOf(user).HeardAt : null;
        if (!fading.HasSteadyPart && heardAt is null && _hasEqualArrays)
        {
            fading.Scatter(wavelengths, estimates);
            powers.Fill(1);
            return;
        }

        Complex[] scatter = ArrayPool<Complex>.Shared.Rent(estimates.Length);
        fading.Describe(position, network.Air, estimates, powers);
        fading.Scatter(wavelengths, scatter.AsSpan(0, estimates.Length));
        foreach (int station in heardAt ?? _allStations)
        {
            Span<Complex> estimate = channel.Estimate(station, user)[..channel.AntennaCounts[station]];
            ComplexSpans.AddScaled(estimate, Math.Sqrt(powers[station]), scatter.AsSpan(station * channel.AntennaCount));
            channel.Estimate(station, user)[estimate.Length..].Clear();
        }

        ArrayPool<Complex>.Shared.Return(scatter);
    }

    /// <param name="Gains">To each station. They never change.</param>
    /// <param name="HeardAt">The stations with any gain; null if all have.</param>
    private sealed record GroundLinks(double[] Gains, int[]? HeardAt);
}
