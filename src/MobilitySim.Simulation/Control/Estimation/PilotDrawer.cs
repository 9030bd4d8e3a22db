using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Pilots;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Estimation;

/// <summary>
/// Fills in draws of a <see cref="PilotOutlook"/>, one at a time. It runs the tracker on made-up soundings, so that users of one
/// pilot get estimates that are as alike as the real ones. That fresh estimate is then mixed with the present one.
/// </summary>
internal sealed class PilotDrawer
{
    // A UAV's speed at a draw is taken over this long.
    private static readonly TimeSpan SpeedInterval = TimeSpan.FromMilliseconds(20);

    private static readonly double GoldenStep = (Math.Sqrt(5) - 1) / 2;

    private readonly PilotOutlook _outlook;
    private readonly PilotPlan _plan;
    private readonly int _groundCount;
    private readonly double _wavelengthsPerM;
    private readonly WienerTracker _tracker;
    private readonly SoundedPath _groundPath;

    // For each user of the pilot that is being drawn.
    private readonly PilotSender[] _senders;
    private readonly double[][] _scatteredPowers;
    private readonly double[] _correlations;

    // Sounding by sounding, and then mode by mode.
    private readonly Complex[] _whiteSoundings;

    // For the link that is being drawn, by mode: its fresh estimate, and then the mean and the variance of the mixed one.
    private readonly Complex[] _fresh;
    private readonly Complex[] _means;
    private readonly double[] _variances;

    public PilotDrawer(PilotOutlook outlook)
    {
        (_outlook, _plan, _groundCount) = (outlook, outlook.Pilots.Plan, outlook.Known.Estimate.GroundCount);
        _wavelengthsPerM = outlook.Radio.WavelengthsPerM();
        (int stationCount, int modeCount) = (outlook.Modes.Length, outlook.Known.Estimate.Channel.AntennaCount);
        int mostSenders = outlook.Pilots.UsersByPilot.Max(users => users.Length);
        _tracker = new WienerTracker(_plan.Memory, modeCount);
        _groundPath = new SoundedPath(_plan.Memory);
        _senders = [.. Enumerable.Range(0, mostSenders).Select(_ => new PilotSender(_plan.Memory, stationCount))];
        _scatteredPowers = Array.ConvertAll(_senders, _ => new double[stationCount]);
        _correlations = new double[mostSenders];
        _whiteSoundings = new Complex[_plan.Memory * modeCount];
        (_fresh, _means, _variances) = (new Complex[modeCount], new Complex[modeCount], new double[modeCount]);
    }

    public void Draw(ForecastDraw draw)
    {
        double periodsAhead = (_outlook.Known.Time + draw.Ahead - _outlook.Pilots.SoundedAt) / _plan.Period;
        double sharedSoundings = Math.Max(0, 1 - (Math.Floor(periodsAhead) / _plan.Memory));

        // A hold of many periods meets every age of a sounding. Its draws' own times could all fall on one.
        double ageInPeriods = (draw.HeldFor > _plan.Period ? 0.5 + (draw.Index * GoldenStep) : periodsAhead) % 1;

        double groundStep = _outlook.Radio.GroundPathM(_plan.Period) * _wavelengthsPerM;
        _groundPath.SetSteady(ageInPeriods * groundStep, groundStep);
        double groundCorrelation = DopplerScatter.Autocorrelation(_outlook.Radio.GroundPathM(draw.Ahead) * _wavelengthsPerM);
        foreach (int[] users in _outlook.Pilots.UsersByPilot)
        {
            draw.Uplink.Cores.Stopping.ThrowIfCancellationRequested();
            for (int place = 0; place < users.Length; place++)
            {
                _correlations[place] =
                    users[place] < _groundCount
                        ? PlaceOnGround(draw, users[place], place, groundCorrelation)
                        : PlaceInAir(draw, users[place], place, ageInPeriods);
            }

            for (int station = 0; users.Length > 0 && station < _outlook.Modes.Length; station++)
            {
                DrawAt(draw, users, station, sharedSoundings);
            }
        }
    }

    /// <summary>This and the next fill in a user's gains, steady part and sender, and return its scatter's correlation with now.</summary>
    private double PlaceOnGround(in ForecastDraw draw, int user, int place, double correlation)
    {
        ChannelState channel = draw.Uplink.Channel;
        _outlook.Known.Estimate.Channel.Gains(user).CopyTo(channel.Gains(user));
        channel.Estimates(user).Clear();
        Array.Fill(_scatteredPowers[place], 1);
        _groundPath.CopyTo(_senders[place].Path);
        SetAmplitudes(channel, user, place);
        return correlation;
    }

    private double PlaceInAir(in ForecastDraw draw, int user, int place, double ageInPeriods)
    {
        (ChannelState channel, Knowledge known) = (draw.Uplink.Channel, _outlook.Known);
        UavState uav = known.Flying[user - _groundCount];
        Prospect then = _outlook.Routes.Expect(uav, known.Time, draw.Ahead);
        IPropagation guessed = known.Users[user].Propagation.Draw(draw.Random, user);
        if (then.IsFlying)
        {
            guessed.Gains(then.Position, channel.Gains(user));
        }
        else
        {
            channel.Gains(user).Clear();
        }

        known.Users[user].Fading.Describe(then.Position, guessed, channel.Estimates(user), _scatteredPowers[place]);
        double strideM = _outlook.Routes.Expect(uav, known.Time, draw.Ahead + SpeedInterval).PathM - then.PathM;
        double step = strideM * (_plan.Period / SpeedInterval) * _wavelengthsPerM;
        _senders[place].Path.SetSteady(ageInPeriods * step, step);
        SetAmplitudes(channel, user, place);
        return DopplerScatter.Autocorrelation(then.PathM * _wavelengthsPerM);
    }

    /// <summary>The gains are taken to have held over the last soundings.</summary>
    private void SetAmplitudes(ChannelState channel, int user, int place)
    {
        PilotSender sender = _senders[place];
        _plan.Amplitudes(channel.Gains(user), _scatteredPowers[place], isUav: user >= _groundCount, sender.Amplitudes(0));
        for (int sounding = 1; sounding < _plan.Memory; sounding++)
        {
            sender.Amplitudes(0).CopyTo(sender.Amplitudes(sounding));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawAt(in ForecastDraw draw, int[] users, int station, double sharedSoundings)
    {
        ChannelState channel = draw.Uplink.Channel;
        _tracker.Factor(_senders.AsSpan(0, users.Length), _plan.Memory, station, _outlook.Modes[station]);
        draw.Fill(draw.Random, _whiteSoundings);
        for (int place = 0; place < users.Length; place++)
        {
            int user = users[place];
            _tracker.Solve(_senders[place], _scatteredPowers[place][station], channel.ModeErrors(station, user));
            Array.Clear(_fresh);
            for (int sounding = 0; sounding < _plan.Memory; sounding++)
            {
                _tracker.Add(sounding, _whiteSoundings.AsSpan(sounding * _fresh.Length), _fresh);
            }

            MixWithPresent(channel, user, place, station, sharedSoundings);
            if (draw.Spreads is not null && user < _groundCount && station == draw.Uplink.GroundStations[user])
            {
                int modeCount = _outlook.Modes[station].Count;
                draw.Spreads[user] = GroundSpread.GivenDirection(
                    channel.Estimate(station, user)[..modeCount],
                    _means,
                    _variances
                );
            }
        }
    }

    /// <summary>
    /// Two estimates from different soundings have the correlation c √(q q'), where c is their channels' and q is the share that
    /// each knows. From the same soundings it is taken as c, and in between it goes by the share of soundings that they have in common.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MixWithPresent(ChannelState channel, int user, int place, int station, double sharedSoundings)
    {
        ReadOnlySpan<double> errors = channel.ModeErrors(station, user);
        ReadOnlySpan<double> modePowers = _outlook.Modes[station].Powers;
        ReadOnlySpan<double> sharesNow = _outlook.KnownShares(station, user);
        ReadOnlySpan<Complex> unitNow = _outlook.UnitScatter(station, user);
        Span<Complex> estimate = channel.Estimate(station, user);
        double scatteredPower = _scatteredPowers[place][station];
        for (int mode = 0; mode < errors.Length; mode++)
        {
            double power = modePowers[mode] * scatteredPower;
            double knownPower = power - errors[mode];
            double alike =
                sharesNow[mode] > 0 && power > 0
                    ? double.Lerp(Math.Sqrt(sharesNow[mode] * knownPower / power), 1, sharedSoundings)
                    : 0;
            double correlation = _correlations[place] * alike;
            double newShare = double.MaxNative(0, 1 - (correlation * correlation));
            _means[mode] = correlation * Math.Sqrt(knownPower) * unitNow[mode];
            _variances[mode] = newShare * knownPower;

            // Each part of a surprise has unit variance, and so twice that of a white sounding.
            estimate[mode] += _means[mode] + (Math.Sqrt(newShare / 2) * _fresh[mode]);
        }
    }
}
