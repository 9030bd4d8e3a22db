using System.Collections.Concurrent;
using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Estimation;

/// <summary>Draws the estimates that the tracker of pilots will have, each with the error that it will state.</summary>
internal sealed class PilotOutlook : IOutlook
{
    private readonly ConcurrentStack<PilotDrawer> _spareDrawers = [];
    private readonly double[] _knownShares;
    private readonly Complex[] _unitScatter;

    public PilotOutlook(Knowledge known, IRoutes routes, RadioSettings radio)
    {
        (Known, Routes, Radio) = (known, routes, radio);
        ChannelState channel = known.Estimate.Channel;
        Pilots = known.Pilots ?? throw new InvalidOperationException("These estimates are not from pilots.");
        Modes = channel.Modes ?? throw new InvalidOperationException("Estimates from pilots are given by mode.");
        _unitScatter = new Complex[channel.UserCount * channel.StationCount * channel.AntennaCount];
        _knownShares = new double[_unitScatter.Length];
        for (int user = 0; user < channel.UserCount; user++)
        {
            TakePresent(channel, user);
        }
    }

    public Knowledge Known { get; }

    public IRoutes Routes { get; }

    public RadioSettings Radio { get; }

    public PilotUse Pilots { get; }

    public AntennaModes[] Modes { get; }

    /// <summary>A link's present estimate of its scatter, scaled to unit variance in each mode.</summary>
    public ReadOnlySpan<Complex> UnitScatter(int station, int user) => _unitScatter.AsSpan(StartOf(station, user));

    /// <summary>The share of the scatter's power that this estimate has, in each mode.</summary>
    public ReadOnlySpan<double> KnownShares(int station, int user) => _knownShares.AsSpan(StartOf(station, user));

    public void Draw(ForecastDraw draw)
    {
        PilotDrawer drawer = _spareDrawers.TryPop(out PilotDrawer? spare) ? spare : new PilotDrawer(this);
        drawer.Draw(draw);
        _spareDrawers.Push(drawer);
    }

    private int StartOf(int station, int user) => ((user * Modes.Length) + station) * Known.Estimate.Channel.AntennaCount;

    private void TakePresent(ChannelState channel, int user)
    {
        KnownUser known = Known.Users[user];
        Span<double> scatteredPowers = stackalloc double[Modes.Length];
        Span<Complex> steady = _unitScatter.AsSpan(StartOf(0, user), Modes.Length * channel.AntennaCount);
        known.Fading.Describe(known.Place, known.Propagation, steady, scatteredPowers);
        for (int station = 0; station < Modes.Length; station++)
        {
            ReadOnlySpan<double> errors = channel.ModeErrors(station, user);
            ReadOnlySpan<Complex> estimate = channel.Estimate(station, user);
            for (int mode = 0, element = StartOf(station, user); mode < errors.Length; mode++, element++)
            {
                double power = Modes[station].Powers[mode] * scatteredPowers[station];
                double knownPower = power - errors[mode];
                _knownShares[element] = knownPower > 0 ? knownPower / power : 0;
                _unitScatter[element] = knownPower > 0 ? (estimate[mode] - _unitScatter[element]) / Math.Sqrt(knownPower) : 0;
            }
        }
    }
}
