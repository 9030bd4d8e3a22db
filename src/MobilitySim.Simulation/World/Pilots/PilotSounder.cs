using System.Buffers;
using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.World.Pilots;

/// <summary>
/// Works out what the stations hear of a pilot: y = Σ √(τ w) (h − a) + n, over the users who send it. The noise is keyed by the
/// seed, the sounding's time, the pilot and the station, so a sounding is the same whenever it is asked for.
/// </summary>
internal sealed class PilotSounder(
    PilotSchedule schedule,
    ChannelSampler channels,
    Network network,
    Band band,
    PilotPlan plan,
    RandomStream noise
)
{
    private static readonly double NoiseDeviation = Math.Sqrt(0.5);

    private readonly int _stationCount = network.Stations.Length;
    private readonly int _antennaCount = network.AntennaCounts.Max();
    private readonly List<PilotSounding> _kept = [];

    /// <summary>The soundings that the tracker remembers at a time, latest first. They hold until this is next called.</summary>
    public PilotSounding[] RememberedAt(TimeSpan time)
    {
        TimeSpan[] times = [.. schedule.Remembered(time)];
        return Array.ConvertAll(times, turn => _kept.Find(kept => kept.Turn.Time == turn) ?? Take(turn, times));
    }

    /// <summary>Different pilots may be heard on different threads.</summary>
    public void Hear(PilotSounding sounding, int pilot)
    {
        if (sounding.IsHeard[pilot])
        {
            return;
        }

        Span<Complex> received = sounding.Received(pilot);
        FillNoise(sounding.Turn.Time, pilot, received);
        foreach (int user in sounding.Turn.Holders.UsersByPilot[pilot])
        {
            AddUser(sounding, user, received);
        }

        sounding.IsHeard[pilot] = true;
    }

    /// <summary>Fills in all that is known of a user without a sounding, and returns how many wavelengths it has travelled.</summary>
    public double Describe(
        TimeSpan time,
        UavState[] flying,
        int user,
        Span<double> gains,
        Span<Complex> steady,
        Span<double> scatteredPowers,
        bool needsSteady = true
    )
    {
        if (user < band.GroundCount)
        {
            channels.GroundGains(user).CopyTo(gains);
            steady.Clear();
            scatteredPowers.Fill(1);
            return channels.GroundWavelengths(time);
        }

        UavState uav = flying[user - band.GroundCount];
        network.Air.Gains(uav.Position, gains);
        IUserFading fading = channels.FadingOf(band.GroundCount + uav.Uav);
        if (needsSteady)
        {
            fading.Describe(uav.Position, network.Air, steady, scatteredPowers);
        }
        else
        {
            fading.DescribeScatter(uav.Position, network.Air, steady, scatteredPowers);
        }

        return channels.Wavelengths(uav);
    }

    private PilotSounding Take(TimeSpan time, TimeSpan[] wanted)
    {
        PilotTurn turn = schedule.TurnAt(time);
        if (_kept.Count == plan.Memory)
        {
            return _kept.First(kept => !wanted.Contains(kept.Turn.Time)).Reused(turn);
        }

        _kept.Add(new PilotSounding(turn, band.MostUsers, _stationCount, _antennaCount));
        return _kept[^1];
    }

    private void FillNoise(TimeSpan time, int pilot, Span<Complex> received)
    {
        RandomStream ofPilot = noise.Fork([(int)(time.Ticks >> 31), (int)(time.Ticks & int.MaxValue), pilot]);
        for (int station = 0; station < _stationCount; station++)
        {
            QuickNormal.Fill(ofPilot.Fork(station), received.Slice(station * _antennaCount, _antennaCount));
        }

        ComplexSpans.Combine(received, NoiseDeviation, received, 0, received);
    }

    private void AddUser(PilotSounding sounding, int user, Span<Complex> received)
    {
        PilotTurn turn = sounding.Turn;
        Complex[] rented = ArrayPool<Complex>.Shared.Rent(received.Length);
        Span<Complex> scatter = rented.AsSpan(0, received.Length);
        Span<double> gains = stackalloc double[_stationCount];
        Span<double> scatteredPowers = stackalloc double[_stationCount];
        Span<double> amplitudes = sounding.Amplitudes(user);

        // The stations know the steady part and take it out, so its buffer goes to the scatter.
        double wavelengths = Describe(turn.Time, turn.Flying, user, gains, steady: scatter, scatteredPowers, needsSteady: false);
        sounding.TravelledWavelengths[user] = wavelengths;
        plan.Amplitudes(gains, scatteredPowers, isUav: user >= band.GroundCount, amplitudes);
        IUserFading fading = channels.FadingOf(turn.Holders.Holds[user].Slot);
        fading.Scatter(wavelengths, scatter);
        for (int station = 0; station < _stationCount; station++)
        {
            int first = station * _antennaCount;
            ComplexSpans.AddScaled(received.Slice(first, _antennaCount), amplitudes[station], scatter[first..]);
        }

        ArrayPool<Complex>.Shared.Return(rented);
    }
}
