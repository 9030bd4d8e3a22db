using System.Numerics;
using System.Runtime.InteropServices;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Pilots;

namespace MobilitySim.Simulation.World.Pilots;

/// <summary>What the tracker remembers at one instant.</summary>
/// <param name="Holders">Who sends which pilot now.</param>
/// <param name="Soundings">Latest first.</param>
/// <param name="GroundPath">That of all ground users, who move alike.</param>
internal sealed record PilotMemory(PilotHolders Holders, PilotSounding[] Soundings, SoundedPath GroundPath);

/// <summary>Estimates the users of one pilot from its soundings. It shares no buffer with the other pilots' listeners.</summary>
internal sealed class PilotListener(int pilot, PilotSounder sounder, AntennaModes[] modes, int memory, int groundCount)
{
    private readonly WienerTracker _tracker = new(memory, modes.Max(ofStation => ofStation.Count));

    // The present users come first, and then any who have left since a sounding. The other two lists keep spare items.
    private readonly List<PilotHold> _holds = [];
    private readonly List<PilotSender> _senders = [];
    private readonly List<double[]> _soundedAtWavelengths = [];

    private ReadOnlySpan<PilotSender> Senders => CollectionsMarshal.AsSpan(_senders)[.._holds.Count];

    /// <summary>Fills in its users' gains, estimates and errors.</summary>
    public void Estimate(ChannelSample sample, PilotMemory remembered)
    {
        ChannelState channel = sample.Channel;
        int[] users = remembered.Holders.UsersByPilot[pilot];
        foreach (int user in users)
        {
            sample.TravelledWavelengths[user] = sounder.Describe(
                sample.Time,
                sample.Flying,
                user,
                channel.Gains(user),
                channel.Estimates(user),
                sample.ScatteredPowers(user)
            );
        }

        FindSenders(sample, remembered);
        PilotSounding[] soundings = remembered.Soundings;
        for (int station = 0; station < modes.Length; station++)
        {
            _tracker.Factor(Senders, soundings.Length, station, modes[station]);
            for (int place = 0; place < users.Length; place++)
            {
                int user = users[place];
                _tracker.Solve(_senders[place], sample.ScatteredPowers(user)[station], channel.ModeErrors(station, user));
                _tracker.WeighRawSoundings();
                for (int sounding = 0; sounding < soundings.Length; sounding++)
                {
                    Span<Complex> received = soundings[sounding].Received(pilot)[(station * channel.AntennaCount)..];
                    _tracker.Add(sounding, received, channel.Estimate(station, user));
                }
            }
        }
    }

    /// <summary>Its users' part of <see cref="IScoredChannel.PartsOfError"/>, in a sample that is estimated already.</summary>
    public ErrorParts PartsOfError(ChannelSample sample, PilotMemory remembered, ErrorCost cost)
    {
        FindSenders(sample, remembered);
        int station = cost.Station;
        var errors = new double[modes[station].Count];
        (double whenFresh, double whenAlone, double whole) = (0, 0, 0);
        foreach ((int place, int user) in remembered.Holders.UsersByPilot[pilot].Index())
        {
            PilotSender sender = _senders[place];
            double scatteredPower = sample.ScatteredPowers(user)[station];
            whole += cost.Of(user, sample.Channel.ModeErrors(station, user).ToArray());

            _tracker.Factor([sender], remembered.Soundings.Length, station, modes[station]);
            _tracker.Solve(sender, scatteredPower, errors);
            whenAlone += cost.Of(user, errors);

            sender.Path.GoBackToLatest();
            _tracker.Solve(sender, scatteredPower, errors);
            whenFresh += cost.Of(user, errors);
        }

        return new ErrorParts(PilotNoise: whenFresh, Ageing: whenAlone - whenFresh, SharedPilots: whole - whenAlone);
    }

    private void FindSenders(ChannelSample sample, PilotMemory remembered)
    {
        _holds.Clear();
        int[] users = remembered.Holders.UsersByPilot[pilot];
        foreach (int user in users)
        {
            AddSender(remembered.Holders.Holds[user]);
        }

        PilotSounding[] soundings = remembered.Soundings;
        for (int sounding = 0; sounding < soundings.Length; sounding++)
        {
            TakeSounding(soundings[sounding], sounding);
        }

        Span<double> wavelengthsSince = stackalloc double[soundings.Length];
        for (int place = 0; place < _holds.Count; place++)
        {
            if (_holds[place].Slot < groundCount)
            {
                remembered.GroundPath.CopyTo(_senders[place].Path);
                continue;
            }

            // Of a UAV that has left, only the steps between its soundings matter.
            double present = place < users.Length ? sample.TravelledWavelengths[users[place]] : 0;
            for (int sounding = 0; sounding < soundings.Length; sounding++)
            {
                wavelengthsSince[sounding] = present - _soundedAtWavelengths[place][sounding];
            }

            _senders[place].Path.Set(wavelengthsSince);
        }
    }

    private void TakeSounding(PilotSounding sounding, int number)
    {
        sounder.Hear(sounding, pilot);
        PilotHolders holders = sounding.Turn.Holders;
        foreach (int user in holders.UsersByPilot[pilot])
        {
            int place = _holds.IndexOf(holders.Holds[user]) is int known and >= 0 ? known : AddSender(holders.Holds[user]);
            sounding.Amplitudes(user).CopyTo(_senders[place].Amplitudes(number));
            _soundedAtWavelengths[place][number] = sounding.TravelledWavelengths[user];
        }
    }

    /// <summary>Adds one that has sent nothing yet, and returns its place.</summary>
    private int AddSender(PilotHold hold)
    {
        int place = _holds.Count;
        _holds.Add(hold);
        if (place == _senders.Count)
        {
            _senders.Add(new PilotSender(memory, modes.Length));
            _soundedAtWavelengths.Add(new double[memory]);
        }

        _senders[place].Clear();
        return place;
    }
}
