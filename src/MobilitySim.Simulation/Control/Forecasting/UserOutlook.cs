using System.Buffers;
using System.Numerics;
using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Forecasting;

/// <summary>Fills in complex normal numbers whose parts each have unit variance.</summary>
internal delegate void Surprises(RandomStream random, Span<Complex> values);

/// <summary>What one user's channel might become, given the tracker's estimate of it.</summary>
internal abstract class UserOutlook
{
    private readonly ChannelState _estimate;
    private readonly double _wavelengthsPerM;

    // The stations that hear the user. The arrays below have a place for each of them.
    private readonly int[] _stations;
    private readonly Complex[] _scatterNow;
    private readonly Complex[] _surprises;
    private readonly double[] _powersNow;
    private readonly double[] _deviations;

    protected UserOutlook(Knowledge known, int user, RadioSettings radio)
    {
        (_estimate, User, Known, _wavelengthsPerM) = (known.Estimate.Channel, user, known.Users[user], radio.WavelengthsPerM());
        _stations = StationsThatHear(known.Estimate, user);
        int antennaCount = _estimate.AntennaCount;
        _scatterNow = new Complex[_stations.Length * antennaCount];
        _surprises = new Complex[_scatterNow.Length];
        (_powersNow, _deviations) = (new double[_stations.Length], new double[_stations.Length]);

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

    /// <summary>
    /// Given the estimate, the scatter then is c times the scatter now, plus a new part of the remaining power.
    /// </summary>
    public void Draw(TimeSpan ahead, RandomStream random, Surprises surprises, ChannelState draw)
    {
        (Position position, double pathM, IPropagation propagation) = Move(ahead, random, draw.Gains(User));
        double correlation = Known.Fading.Autocorrelation(pathM * _wavelengthsPerM);
        double kept = correlation * correlation;
        Span<Complex> estimates = draw.Estimates(User);
        Span<double> powersThen = stackalloc double[draw.StationCount];

        Known.Fading.Describe(position, propagation, estimates, powersThen);
        surprises(random, _surprises);
        for (int place = 0; place < _stations.Length; place++)
        {
            int station = _stations[place];

            // The scatter's power changes where line of sight is won or lost.
            double growth = _powersNow[place] > 0 ? powersThen[station] / _powersNow[place] : 0;
            double newPower = ((1 - kept) * powersThen[station]) + (kept * growth * _estimate.StaleVariances(User)[station]);
            double deviation = _deviations[place] = Math.Sqrt(Math.Max(0, newPower) / 2);
            double carried = correlation * Math.Sqrt(growth);
            Span<Complex> estimate = draw.Estimate(station, User);
            ComplexSpans.AddScaled(estimate, carried, _scatterNow.AsSpan(place * draw.AntennaCount));
            ComplexSpans.AddScaled(estimate, deviation, _surprises.AsSpan(place * draw.AntennaCount));
            estimate[draw.AntennaCounts[station]..].Clear();
        }
    }

    /// <summary>What the last draw leaves open of the SINR at a station, once the channel's direction is given.</summary>
    public GroundSpread SpreadAt(int station, ChannelState draw)
    {
        int antennaCount = draw.AntennaCounts[station];
        ReadOnlySpan<Complex> drawn = draw.Estimate(station, User)[..antennaCount];
        int place = Array.IndexOf(_stations, station);
        double deviation = _deviations[place];
        double squaredLength = Math.Max(1e-30, ComplexSpans.SquaredNorm(drawn));
        double newAlong =
            deviation * ComplexSpans.InnerProduct(drawn, _surprises.AsSpan(place * draw.AntennaCount, antennaCount)).Real;
        double knownAlong = (squaredLength - newAlong) / Math.Sqrt(squaredLength);
        return GroundSpread.GivenDirection(antennaCount, squaredLength, knownAlong, 2 * deviation * deviation);
    }

    /// <summary>Fills in the gains then, and returns the place, the path flown to it and the propagation there.</summary>
    protected abstract (Position Place, double PathM, IPropagation Propagation) Move(
        TimeSpan ahead,
        RandomStream random,
        Span<double> gains
    );

    /// <summary>A UAV may come within reach of any station.</summary>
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

    private readonly Func<TimeSpan, double> _pathM = radio.GroundPathM;

    protected override (Position Place, double PathM, IPropagation Propagation) Move(
        TimeSpan ahead,
        RandomStream random,
        Span<double> gains
    )
    {
        _gains.CopyTo(gains);
        return (Known.Place, _pathM(ahead), Known.Propagation);
    }
}

/// <summary>A UAV follows its route, into shadowing that can only be guessed.</summary>
internal sealed class UavOutlook(Knowledge known, int user, RadioSettings radio, Routes routes) : UserOutlook(known, user, radio)
{
    private readonly UavState _uav = known.Flying[user - known.Estimate.GroundCount];
    private readonly TimeSpan _now = known.Time;

    protected override (Position Place, double PathM, IPropagation Propagation) Move(
        TimeSpan ahead,
        RandomStream random,
        Span<double> gains
    )
    {
        Prospect then = routes.Expect(_uav, _now, ahead);
        IPropagation guessed = Known.Propagation.Draw(random.Fork(User));
        if (then.IsFlying)
        {
            guessed.Gains(then.Position, gains);
        }
        else
        {
            gains.Clear();
        }

        return (then.Position, then.PathM, guessed);
    }
}
