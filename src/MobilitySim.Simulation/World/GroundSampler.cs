using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Kernel;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.World;

/// <summary>The ground users' part of the true channel. Their gains never change, and all have travelled equally far.</summary>
internal sealed class GroundSampler(Network network, Band band, RadioSettings radio, FadingModels models)
{
    // Up to this many antennas over all stations, the users are faded together, since one alone would not fill its vectors.
    private const int MostJoinedPerUser = 64;

    private readonly IUserFading?[] _fading = new IUserFading?[band.GroundCount];
    private readonly GroundLinks?[] _links = new GroundLinks?[band.GroundCount];
    private readonly double _wavelengthsPerM = radio.WavelengthsPerM();

    // Whether every ground link is unit scatter at every antenna, so that all can be worked out alike.
    private readonly bool _isPlainScatter =
        band is { DropsFaintLinks: false, GroundCount: > 0, Modes: null }
        && radio.Fading == FadingKind.Rician
        && network.AntennaCounts.Distinct().Count() == 1;

    private DopplerScatter? _joined;

    /// <summary>Whether <see cref="NewQuickChannel"/> may be used, and is worth it.</summary>
    public bool HasQuickWay => _isPlainScatter && network.Stations.Length > LaneKernel.MostStationsOfSmallNetwork;

    public double Wavelengths(TimeSpan time) => radio.GroundPathM(time) * _wavelengthsPerM;

    public IUserFading FadingOf(int user) => _fading[user] ??= models.Create(user, LinksOf(user).HeardAt);

    public ReadOnlySpan<double> GainsOf(int user) => LinksOf(user).Gains;

    /// <summary>A new channel buffer, with the ground users' gains filled in.</summary>
    public ChannelState NewChannel()
    {
        ChannelState channel = band.NewChannel();
        for (int user = 0; user < band.GroundCount; user++)
        {
            LinksOf(user).Gains.CopyTo(channel.Gains(user));
        }

        return channel;
    }

    /// <summary>A new channel whose ground links a <see cref="QuickGround"/> works out only when they are read.</summary>
    public ChannelState NewQuickChannel()
    {
        ChannelState channel = NewChannel();
        channel.Deferred = new QuickGround(band.Over(channel), PlainFading());
        return channel;
    }

    /// <summary>Fills in the ground users' fading at the sample's time.</summary>
    public void Fill(ChannelSample sample)
    {
        ChannelState channel = sample.Channel;
        double wavelengths = Wavelengths(sample.Time);
        sample.TravelledWavelengths.AsSpan(0, band.GroundCount).Fill(wavelengths);
        if (channel.Deferred is QuickGround deferred)
        {
            deferred.MoveTo(wavelengths);
        }
        else if (_isPlainScatter && channel.StationCount * channel.AntennaCount <= MostJoinedPerUser)
        {
            _joined ??= RicianFading.JoinedScatter(PlainFading());
            _joined.Sample(wavelengths, channel.EstimatesOfFirst(band.GroundCount));
        }
        else
        {
            band.Cores.ForEach(channel, band.GroundCount, (Ground: this, Sample: sample), static (work, user) =>
                work.Ground.FillUser(work.Sample, user)
            );
            return;
        }

        // The deferred and the joined fading have no steady part, so all of the power is scattered.
        sample.ScatteredPowersOfFirst(band.GroundCount).Fill(1);
    }

    private void FillUser(ChannelSample sample, int user) =>
        sample.Fade(user, FadingOf(user), network.GroundUsers[user].Position, network.Air, LinksOf(user).HeardAt);

    private RicianFading[] PlainFading() => [.. Enumerable.Range(0, band.GroundCount).Select(FadingOf).Cast<RicianFading>()];

    private GroundLinks LinksOf(int user) => _links[user] ??= FindLinks(user);

    private GroundLinks FindLinks(int user)
    {
        var gains = new double[network.Stations.Length];
        network.GroundGains(network.GroundUsers[user], gains);
        band.DropFaintLinks(user, gains);
        int[] heardAt = [.. Enumerable.Range(0, gains.Length).Where(station => gains[station] > 0)];
        return new GroundLinks(gains, heardAt.Length < gains.Length ? heardAt : null);
    }

    /// <param name="Gains">One ground user's gain to each station.</param>
    /// <param name="HeardAt">The stations with any gain; null if all have.</param>
    private sealed record GroundLinks(double[] Gains, int[]? HeardAt);
}
