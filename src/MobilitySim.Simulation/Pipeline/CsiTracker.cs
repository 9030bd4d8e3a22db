using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>
/// Sounds the channel at its period, and a UAV when it starts. In between it ages each estimate: the scattered part
/// shrinks by its autocorrelation c, and (1 − c²) of that part's power joins the error. Gains are always the present ones.
/// </summary>
internal sealed class CsiTracker(Scenario scenario) : IStage<ChannelFrame, TrackedFrame>
{
    private readonly Held?[] _held = new Held?[scenario.GroundCount + scenario.FleetSize];
    private ChannelState? _aged;

    public TrackedFrame Step(ChannelFrame frame)
    {
        Settings.Period period = scenario.Settings.Csi.Period;
        bool isDue = period.IsDue(frame.Tick.Index, scenario.Tick),
            mustHold = !period.IsDue(frame.Tick.Index + 1, scenario.Tick);
        var soundings = new Sounding[frame.Users.Length];
        for (int user = 0; user < soundings.Length; user++)
        {
            soundings[user] = new Sounding(frame.Tick.Time, frame.Users[user].TravelledWavelengths);
            if (mustHold || !isDue)
            {
                soundings[user] = Hold(frame, user, soundings[user], isDue);
            }
        }

        return new TrackedFrame(frame, scenario.UplinkOver(isDue ? frame.Present : Age(frame)), soundings);
    }

    private Sounding Hold(ChannelFrame frame, int user, Sounding now, bool isDue)
    {
        UserFrame present = frame.Users[user];
        Held held = _held[present.Slot] ??= new Held(present.Scattered.Length, present.ScatteredPowers.Length);
        if (isDue || held.LastSeenIndex != frame.Tick.Index - 1)
        {
            frame.Present.Estimates(user).CopyTo(held.Estimates);
            present.Scattered.AsSpan().CopyTo(held.Scattered);
            present.ScatteredPowers.AsSpan().CopyTo(held.ScatteredPowers);
            held.Sounding = now;
        }

        held.LastSeenIndex = frame.Tick.Index;
        return held.Sounding;
    }

    private ChannelState Age(ChannelFrame frame)
    {
        ChannelState aged = _aged ??= scenario.NewChannel();
        aged.UserCount = frame.Users.Length;
        for (int user = 0; user < aged.UserCount; user++)
        {
            UserFrame present = frame.Users[user];
            Held held = _held[present.Slot] ?? throw new InvalidOperationException("Every user is held before it is aged.");
            double correlation = present.Fading.Autocorrelation(
                present.TravelledWavelengths - held.Sounding.TravelledWavelengths
            );
            Span<Complex> estimates = aged.Estimates(user);
            for (int element = 0; element < estimates.Length; element++)
            {
                estimates[element] = held.Estimates[element] - ((1 - correlation) * held.Scattered[element]);
            }

            for (int station = 0; station < aged.StationCount; station++)
            {
                aged.StaleVariances(user)[station] = Math.Max(0, 1 - (correlation * correlation)) * held.ScatteredPowers[station];
            }

            frame.Present.Gains(user).CopyTo(aged.Gains(user));
        }

        return aged;
    }

    private sealed class Held(int elementCount, int stationCount)
    {
        public Complex[] Estimates { get; } = new Complex[elementCount];

        public Complex[] Scattered { get; } = new Complex[elementCount];

        public double[] ScatteredPowers { get; } = new double[stationCount];

        public Sounding Sounding { get; set; }

        public long LastSeenIndex { get; set; } = long.MinValue;
    }
}
