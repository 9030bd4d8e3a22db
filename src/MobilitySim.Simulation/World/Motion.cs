using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World;

/// <summary>Where the UAVs are at any instant of the present tick or the recent past. They start and finish at ticks.</summary>
internal sealed class Motion(IPositionSource source, Autopilot autopilot, int fleetSize, TimeSpan tickLength) : IHeightCommands
{
    private readonly History<Frame> _frames = new();
    private readonly Seen?[] _lastSeen = new Seen?[fleetSize];

    // Every control asks about its instants several times, and controls in one world share most of them.
    private readonly (TimeSpan Time, UavState[]? Flying)[] _recent = new (TimeSpan, UavState[]?)[8];
    private int _nextRecent;
    private TimeSpan _memory;

    public TimeSpan TickLength => tickLength;

    /// <summary>Is added to the source's heights. A plan has its own, since forecasts follow it too.</summary>
    public double RaiseM { get; init; }

    /// <summary>Keeps at least this much of the past.</summary>
    public void Remember(TimeSpan length) => _memory = length > _memory ? length : _memory;

    public void Advance(Tick tick, LiveEvent[] events)
    {
        Array.Clear(_recent);
        foreach (LiveEvent happened in events)
        {
            if (happened is UavReplaced replaced && replaced.Uav < fleetSize)
            {
                _lastSeen[replaced.Uav] = null;
            }
        }

        UavState[] planned = source.At(tick, events);
        planned = RaiseM == 0 ? planned : Array.ConvertAll(planned, Raised);
        UavState[] flown = autopilot.IsIdle ? planned : new UavState[planned.Length];
        var flyingSince = new TimeSpan[planned.Length];
        for (int index = 0; index < planned.Length; index++)
        {
            autopilot.Renew(tick.Time, planned[index], forgetBefore: tick.Time - _memory);
            Seen seen = See(tick, planned[index]);
            (planned[index], flown[index], flyingSince[index]) = (seen.Planned, seen.Flown, seen.FlyingSince);
        }

        _frames.Add(tick.Time, new Frame(tick, planned, flown, flyingSince));
        _frames.ForgetBefore(tick.Time - _memory);
    }

    /// <summary>The UAVs in the air, in fleet order.</summary>
    public UavState[] At(TimeSpan time)
    {
        Frame frame = FrameAt(time);
        if (time == frame.Tick.Time)
        {
            return frame.Flown;
        }

        foreach ((TimeSpan earlier, UavState[]? known) in _recent)
        {
            if (earlier == time && known is not null)
            {
                return known;
            }
        }

        var flying = new UavState[frame.Planned.Length];
        for (int index = 0; index < flying.Length; index++)
        {
            flying[index] = autopilot.Fly(time, source.Within(frame.Tick, frame.Planned[index], time));
        }

        _recent[_nextRecent] = (time, flying);
        _nextRecent = (_nextRecent + 1) % _recent.Length;
        return flying;
    }

    /// <summary>When a flying UAV last started.</summary>
    public TimeSpan FlyingSince(int uav, TimeSpan time)
    {
        Frame frame = FrameAt(time);
        return frame.FlyingSince[frame.IndexOf(uav)];
    }

    public void Command(TimeSpan time, int uav, double? heightM)
    {
        Frame frame = FrameAt(time);
        if (frame.IndexOf(uav) is int index and >= 0)
        {
            Array.Clear(_recent);
            autopilot.Command(time, source.Within(frame.Tick, frame.Planned[index], time), heightM);
        }
    }

    /// <summary>Only for these UAVs, since another's index may go to a new one.</summary>
    public void HandOn(CarriedState state, IEnumerable<int> uavs) => state.Put("motion", uavs.Select(uav => _lastSeen[uav]));

    public void TakeOver(CarriedState state)
    {
        foreach (Seen seen in (state.Get<Seen[]>("motion") ?? []).Where(seen => seen.Planned.Uav < fleetSize))
        {
            _lastSeen[seen.Planned.Uav] = seen;
        }
    }

    private static UavState WithVelocity(UavState now, UavState before, double seconds)
    {
        (Position to, Position from) = (now.Position, before.Position);
        return now with
        {
            VelocityMps = new Position((to.X - from.X) / seconds, (to.Y - from.Y) / seconds, (to.Z - from.Z) / seconds),
        };
    }

    private UavState Raised(UavState uav) =>
        uav with
        {
            Position = uav.Position with { Z = Math.Max(0, uav.Position.Z + RaiseM) },
        };

    private Frame FrameAt(TimeSpan time)
    {
        Frame latest = _frames.Latest;
        if (time < latest.Tick.Time)
        {
            return _frames.At(time);
        }

        return time < latest.Tick.Time + tickLength
            ? latest
            : throw new InvalidOperationException($"{time.TotalSeconds} s has not come yet.");
    }

    private Seen See(Tick tick, UavState planned)
    {
        var seen = new Seen(tick.Index, tick.Time, planned, autopilot.Fly(tick.Time, planned));
        if (_lastSeen[planned.Uav] is Seen before)
        {
            double seconds = (tick.Index - before.TickIndex) * tickLength.TotalSeconds;
            seen = new Seen(
                tick.Index,
                before.TickIndex == tick.Index - 1 ? before.FlyingSince : tick.Time,
                WithVelocity(seen.Planned, before.Planned, seconds),
                WithVelocity(seen.Flown, before.Flown, seconds)
            );
        }

        _lastSeen[planned.Uav] = seen;
        return seen;
    }

    private readonly record struct Seen(long TickIndex, TimeSpan FlyingSince, UavState Planned, UavState Flown);

    private sealed record Frame(Tick Tick, UavState[] Planned, UavState[] Flown, TimeSpan[] FlyingSince)
    {
        /// <summary>Negative if the UAV is not flying.</summary>
        public int IndexOf(int uav) => Planned.AsSpan().BinarySearch(new ByNumber(uav));
    }

    private readonly struct ByNumber(int uav) : IComparable<UavState>
    {
        public int CompareTo(UavState other) => uav.CompareTo(other.Uav);
    }
}
