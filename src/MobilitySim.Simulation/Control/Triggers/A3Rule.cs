using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Triggers;

/// <summary>
/// The network's usual handover rule, event A3: hand over once a neighbour's filtered received power has exceeded the
/// serving station's by the offset for the time to trigger. It looks at its own times, and has no update period.
/// </summary>
internal sealed class A3Rule(HandoverSettings settings, Cadence checks) : IUpdateRule, ICarried
{
    private Dictionary<int, Measured> _uavs = [];

    public TimeSpan NextCheck(TimeSpan after) => checks.Next(after);

    public Trigger? Check(Situation now)
    {
        bool hasSameUavs = now.Flying.Length == _uavs.Count;
        for (int index = 0; hasSameUavs && index < now.Flying.Length; index++)
        {
            hasSameUavs = _uavs.ContainsKey(now.Flying[index].Uav);
        }

        if (hasSameUavs && !checks.IsDue(now.Time))
        {
            return null;
        }

        if (!hasSameUavs)
        {
            int stationCount = now.Sensors.Stations.Length;
            _uavs = now.Flying.ToDictionary(
                uav => uav.Uav,
                uav => _uavs.GetValueOrDefault(uav.Uav) ?? Measured.None(stationCount)
            );
        }

        bool changed = HandOver(now);
        return changed || now.Time == checks.First
            ? new Trigger(UpdateCause.Handover, TimeSpan.Zero, _uavs.ToDictionary(uav => uav.Key, uav => uav.Value.Station))
            : null;
    }

    public void HandOn(CarriedState state) => state.Put("a3", _uavs);

    public void TakeOver(CarriedState state) => _uavs = state.Get<Dictionary<int, Measured>>("a3") ?? [];

    /// <summary>The channel to measure, which for a downlink is only gains. Unless it is fresh, the users say its age.</summary>
    private static (ChannelState Channel, KnownUser[]? Users) Measure(Situation now)
    {
        Sensors sensors = now.Sensors;
        if ((sensors.Band.Downlink is null ? sensors.FreshAirAt(now.Time) : sensors.GainsAt(now.Time)) is ChannelState fresh)
        {
            return (fresh, null);
        }

        Knowledge known = now.Knowledge();
        return (known.Estimate.Channel, known.Users);
    }

    /// <summary>Over all antennas. What pilots leave unknown counts too, or a weak link would seem weaker still.</summary>
    private static double ExpectedPower(ChannelState channel, int station, int user) =>
        ComplexSpans.SquaredNorm(channel.Estimate(station, user)) + channel.ModeErrorPower(station, user);

    /// <summary>Measures every UAV, attaches new ones first, and returns whether any station changed.</summary>
    private bool HandOver(Situation now)
    {
        Band band = now.Sensors.Band;
        (ChannelState channel, KnownUser[]? users) = Measure(now);
        int[] room = band.UavCapacities();
        bool hasNewUavs = false;
        foreach ((int uav, Measured measured) in _uavs)
        {
            measured.Follow(now.Links[uav]);
            hasNewUavs |= measured.Station < 0;
            if (measured.Station >= 0)
            {
                room[measured.Station]--;
            }
        }

        bool changed = false;
        int[]? order = hasNewUavs ? NewOnesFirst(now.Flying) : null;
        for (int turn = 0; turn < now.Flying.Length; turn++)
        {
            int index = order?[turn] ?? turn;
            Measured uav = _uavs[now.Flying[index].Uav];
            int user = band.GroundCount + index;
            Filter(uav, channel, user, users?[user].SoundedAt ?? now.Time);
            int target =
                uav.Station < 0 ? LowestPowerAssociation.StrongestWithRoom(channel.Gains(user), room)
                : now.Links[now.Flying[index].Uav]?.IsDown == true ? uav.Station
                : Target(uav, now.Time, room);
            if (target != uav.Station)
            {
                room[target]--;
                if (uav.Station >= 0)
                {
                    room[uav.Station]++;
                }

                (uav.Station, changed) = (target, true);
                Array.Clear(uav.StrongerSince);
            }
        }

        return changed;
    }

    private int[] NewOnesFirst(UavState[] flying) =>
        [.. Enumerable.Range(0, flying.Length).OrderBy(index => _uavs[flying[index].Uav].Station >= 0)];

    /// <summary>A first-order filter, in dB, on the gain times the fading's mean power over any antennas.</summary>
    private void Filter(Measured uav, ChannelState channel, int user, TimeSpan soundedAt)
    {
        if (uav.MeasuredAt == soundedAt)
        {
            return;
        }

        double weight = uav.MeasuredAt is TimeSpan before ? 1 - Math.Exp(-((soundedAt - before) / settings.A3Filter.Value)) : 1;
        for (int station = 0; station < channel.StationCount; station++)
        {
            double gain = channel.Gains(user)[station];
            double powerDb = Decibels.FromLinear(
                channel.AntennaCount == 0 ? gain : gain * ExpectedPower(channel, station, user) / channel.AntennaCounts[station]
            );
            uav.FilteredDb[station] += weight * (powerDb - uav.FilteredDb[station]);
        }

        uav.MeasuredAt = soundedAt;
    }

    private int Target(Measured uav, TimeSpan now, int[] room)
    {
        int target = uav.Station;
        for (int station = 0; station < room.Length; station++)
        {
            uav.StrongerSince[station] = uav.FilteredDb[station]
                .IsStrongerThanDb(uav.FilteredDb[uav.Station] + settings.A3OffsetDb)
                ? uav.StrongerSince[station] ?? now
                : null;
            if (
                now - uav.StrongerSince[station] >= settings.A3TimeToTrigger.Value
                && room[station] > 0
                && uav.FilteredDb[station].IsStrongerThanDb(uav.FilteredDb[target])
            )
            {
                target = station;
            }
        }

        return target;
    }

    private sealed record Measured(double[] FilteredDb, TimeSpan?[] StrongerSince)
    {
        public int Station { get; set; } = -1;

        public TimeSpan? MeasuredAt { get; set; }

        public TimeSpan? ReconnectedAt { get; set; }

        /// <summary>After a reconnection, the UAV is where that put it.</summary>
        public void Follow(Link? link)
        {
            if (link is { ReconnectedAt: not null } known && known.ReconnectedAt != ReconnectedAt)
            {
                (Station, ReconnectedAt) = (known.Station, known.ReconnectedAt);
                Array.Clear(StrongerSince);
            }
        }

        public static Measured None(int stationCount) => new(new double[stationCount], new TimeSpan?[stationCount]);
    }
}
