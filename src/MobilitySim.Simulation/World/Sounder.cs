using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World;

/// <summary>
/// Sounds the channel at its period, and a UAV when it starts, and lets nothing else of the fading through. A sounding is
/// worked out only if someone asks while it is the latest, so a short period costs no more than a long one.
/// </summary>
/// <param name="motion">The true motion.</param>
/// <param name="channels">The true channel.</param>
/// <param name="network">The true propagation.</param>
/// <param name="cadence">Null for ideal tracking.</param>
/// <param name="surveyor">Says what is known of the propagation around a user.</param>
internal sealed class Sounder(Motion motion, ChannelSampler channels, Network network, Cadence? cadence, Surveyor surveyor)
    : IMeasurements
{
    private readonly Dictionary<int, Sounding> _bySlot = [];

    private int GroundCount => network.GroundUsers.Length;

    public UavState[] FlyingAt(TimeSpan time) => motion.At(time);

    public ChannelState GainsAt(TimeSpan time) => channels.GainsAt(time);

    public ChannelState? FreshAirAt(TimeSpan time) => cadence is null ? channels.AirAt(time).Channel : null;

    public TimeSpan SoundedAt(int uav, TimeSpan time)
    {
        if (cadence is null)
        {
            return time;
        }

        (TimeSpan turn, TimeSpan start) = (cadence.Last(time), motion.FlyingSince(uav, time));
        return turn > start ? turn : start;
    }

    public Measurement At(TimeSpan time)
    {
        UavState[] flying = motion.At(time);

        // First, because a sample sets up the users' fading on all cores.
        ChannelState? ideal = cadence is null ? channels.At(time).Channel : null;
        KnownUser[] users = UsersAt(time, flying);
        if (cadence is null)
        {
            return new Measurement(flying, users, ideal, []);
        }

        var soundings = new Sounding[users.Length];
        for (int user = 0; user < users.Length; user++)
        {
            int slot = users[user].Slot;
            TimeSpan soundedAt = slot < GroundCount ? cadence.Last(time) : SoundedAt(slot - GroundCount, time);
            soundings[user] = Sound(slot, soundedAt);
            users[user] = users[user] with { SoundedAt = soundedAt, SoundedAtWavelengths = soundings[user].TravelledWavelengths };
        }

        return new Measurement(flying, users, cadence.IsDue(time) ? channels.At(time).Channel : null, soundings);
    }

    /// <summary>What is known of each user without a sounding.</summary>
    public KnownUser[] UsersAt(TimeSpan time, UavState[] flying)
    {
        var users = new KnownUser[GroundCount + flying.Length];
        double groundWavelengths = channels.GroundWavelengths(time);
        for (int user = 0; user < GroundCount; user++)
        {
            Position place = network.GroundUsers[user].Position;
            users[user] = Know(user, place, surveyor.AroundGround(user), groundWavelengths, time);
        }

        for (int index = 0; index < flying.Length; index++)
        {
            UavState uav = flying[index];
            IExpectedPropagation around = surveyor.AroundUav(uav.Position);
            users[GroundCount + index] = Know(GroundCount + uav.Uav, uav.Position, around, channels.Wavelengths(uav), time);
        }

        return users;
    }

    private KnownUser Know(int slot, Position place, IExpectedPropagation around, double wavelengths, TimeSpan time) =>
        new(slot, place, around, channels.FadingOf(slot), wavelengths, time, wavelengths);

    private Sounding Sound(int slot, TimeSpan time)
    {
        if (!_bySlot.TryGetValue(slot, out Sounding? sounding))
        {
            _bySlot[slot] = sounding = new Sounding(network.Stations.Length, network.AntennaCounts.Max());
        }

        if (sounding.Time != time)
        {
            Copy(channels.At(time), slot, sounding);
        }

        return sounding;
    }

    private void Copy(ChannelSample sample, int slot, Sounding sounding)
    {
        int user = slot < GroundCount ? slot : GroundCount + Array.FindIndex(sample.Flying, uav => uav.Uav == slot - GroundCount);
        (sounding.Time, sounding.TravelledWavelengths) = (sample.Time, sample.TravelledWavelengths[user]);
        sample.Channel.Gains(user).CopyTo(sounding.Gains);
        sample.Channel.Estimates(user).CopyTo(sounding.Estimates);

        // The scatter is what the steady part leaves.
        Position place = slot < GroundCount ? network.GroundUsers[slot].Position : sample.Flying[user - GroundCount].Position;
        channels.FadingOf(slot).Describe(place, network.Air, sounding.Scattered, sounding.ScatteredPowers);
        for (int element = 0; element < sounding.Scattered.Length; element++)
        {
            sounding.Scattered[element] = sounding.Estimates[element] - sounding.Scattered[element];
        }
    }
}
