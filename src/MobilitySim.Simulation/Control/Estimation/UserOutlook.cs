using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Estimation;

/// <summary>
/// What one user's channel might become, given the present estimate of it. It is valid for as long as that estimate is, and several
/// threads may draw from it.
/// </summary>
internal abstract class UserOutlook
{
    private readonly ChannelState _estimate;
    private readonly double _wavelengthsPerM;

    // Whether every antenna of every station has a fresh estimate of pure scatter, so that one deviation serves them all.
    private readonly bool _isAlikeEverywhere;

    // Otherwise, the stations that hear the user, and for each of them the scatter and its power now.
    private readonly int[] _stations = [];
    private readonly Complex[] _scatterNow = [];
    private readonly double[] _powersNow = [];

    protected UserOutlook(Knowledge known, int user, RadioSettings radio)
    {
        (_estimate, User, Known, _wavelengthsPerM) = (known.Estimate.Channel, user, known.Users[user], radio.WavelengthsPerM());
        int antennaCount = _estimate.AntennaCount;
        int[] stations = StationsThatHear(known.Estimate, user);
        _isAlikeEverywhere =
            !Known.Fading.HasSteadyPart
            && stations.Length == _estimate.StationCount
            && _estimate.HasEqualArrays
            && !_estimate.StaleVariances(user).ContainsAnyExcept(0);
        if (_isAlikeEverywhere)
        {
            return;
        }

        (_stations, _scatterNow, _powersNow) = (
            stations,
            new Complex[stations.Length * antennaCount],
            new double[stations.Length]
        );
        Complex[] steady = ArrayPool<Complex>.Shared.Rent(_estimate.StationCount * antennaCount);
        Span<double> powers = stackalloc double[_estimate.StationCount];
        Known.Fading.Describe(Known.Place, Known.Propagation, steady.AsSpan(0, _estimate.StationCount * antennaCount), powers);
        for (int place = 0; place < _stations.Length; place++)
        {
            int station = _stations[place];
            Span<Complex> scatter = _scatterNow.AsSpan(place * antennaCount, antennaCount);
            _estimate.Estimate(station, user).CopyTo(scatter);
            ComplexSpans.AddScaled(scatter, -1, steady.AsSpan(station * antennaCount));
            _powersNow[place] = powers[station];
        }

        ArrayPool<Complex>.Shared.Return(steady);
    }

    protected int User { get; }

    protected KnownUser Known { get; }

    /// <summary>The scatter's correlation over a stretch of path.</summary>
    public double CorrelationOver(double pathM) => Known.Fading.Autocorrelation(pathM * _wavelengthsPerM);

    /// <summary>What a draw leaves open of the SINR at a station, once the channel's direction is given.</summary>
    /// <param name="station">One that hears the user.</param>
    /// <param name="draw">In which this user was the last to be drawn.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GroundSpread SpreadAt(int station, in DrawUnderWay draw)
    {
        int antennaCount = draw.Channel.AntennaCounts[station];
        ReadOnlySpan<Complex> drawn = draw.Channel.Estimate(station, User)[..antennaCount];
        int place = _isAlikeEverywhere ? station : _stations.IndexOf(station);
        double deviation = draw.Deviations[_isAlikeEverywhere ? 0 : place];
        double squaredLength = double.MaxNative(1e-30, ComplexSpans.SquaredNorm(drawn));
        double newAlong =
            deviation * ComplexSpans.InnerProduct(drawn, draw.Surprises[(place * draw.Channel.AntennaCount)..]).Real;
        double knownAlong = (squaredLength - newAlong) / Math.Sqrt(squaredLength);
        return GroundSpread.GivenDirection(antennaCount, squaredLength, knownAlong, 2 * deviation * deviation);
    }

    /// <summary>Ages the estimated scatter, and draws the part that is unknown by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void DrawFading(Position position, IPropagation propagation, double correlation, in DrawUnderWay draw)
    {
        ChannelState channel = draw.Channel;
        Span<Complex> estimates = channel.Estimates(User);
        if (_isAlikeEverywhere)
        {
            double deviation = draw.Deviations[0] = Math.Sqrt(new Ageing(correlation).UnknownPower() / 2);
            ComplexSpans.Combine(estimates, correlation, _estimate.Estimates(User), deviation, draw.Surprise(estimates.Length));
            return;
        }

        Span<double> powersThen = draw.Powers;
        Known.Fading.Describe(position, propagation, estimates, powersThen);
        ReadOnlySpan<Complex> surprises = draw.Surprise(_scatterNow.Length);
        for (int place = 0; place < _stations.Length; place++)
        {
            int station = _stations[place];
            var ageing = new Ageing(correlation, _powersNow[place], powersThen[station]);
            double deviation = draw.Deviations[place] = Math.Sqrt(
                ageing.UnknownPower(_estimate.StaleVariance(station, User)) / 2
            );
            Span<Complex> estimate = estimates.Slice(station * channel.AntennaCount, channel.AntennaCount);
            ComplexSpans.AddScaled(estimate, ageing.Carried, _scatterNow.AsSpan(place * estimate.Length));
            ComplexSpans.AddScaled(estimate, deviation, surprises[(place * estimate.Length)..]);
            if (channel.AntennaCounts[station] < estimate.Length)
            {
                estimate[channel.AntennaCounts[station]..].Clear();
            }
        }
    }

    /// <summary>For a ground user, its own station and any with a gain. For a UAV, all, since it may come near any.</summary>
    private static int[] StationsThatHear(Uplink uplink, int user)
    {
        ReadOnlySpan<double> gains = uplink.Channel.Gains(user);
        Span<int> stations = stackalloc int[gains.Length];
        int count = 0;
        for (int station = 0; station < gains.Length; station++)
        {
            if (gains[station] > 0 || user >= uplink.GroundCount || station == uplink.GroundStations[user])
            {
                stations[count++] = station;
            }
        }

        return stations[..count].ToArray();
    }
}

/// <summary>A ground user keeps its place and its gains.</summary>
internal sealed class GroundOutlook(Knowledge known, int user, RadioSettings radio) : UserOutlook(known, user, radio)
{
    private readonly double[] _gains = known.Estimate.Channel.Gains(user).ToArray();

    /// <summary>Draws the user's channel. The correlation is given, since all ground users share it at one time.</summary>
    public void Draw(double correlation, in DrawUnderWay draw)
    {
        _gains.CopyTo(draw.Channel.Gains(User));
        DrawFading(Known.Place, Known.Propagation, correlation, draw);
    }
}

/// <summary>A UAV follows its route, into shadowing that can only be guessed.</summary>
internal sealed class UavOutlook(Knowledge known, int user, RadioSettings radio, IRoutes routes) : UserOutlook(known, user, radio)
{
    private readonly UavState _uav = known.Flying[user - known.Estimate.GroundCount];
    private readonly TimeSpan _now = known.Time;

    public void Draw(TimeSpan ahead, in DrawUnderWay draw)
    {
        Prospect then = routes.Expect(_uav, _now, ahead);
        IPropagation guessed = Known.Propagation.Draw(draw.Random, User);
        Span<double> gains = draw.Channel.Gains(User);
        if (then.IsFlying)
        {
            guessed.Gains(then.Position, gains);
        }
        else
        {
            gains.Clear();
        }

        DrawFading(then.Position, guessed, CorrelationOver(then.PathM), draw);
    }
}
