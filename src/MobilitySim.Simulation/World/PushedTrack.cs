using MobilitySim.Radio;
using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.World;

/// <summary>
/// One UAV's pushed fixes. It flies straight to the next one if that has come already. Otherwise it keeps its velocity for
/// a second at most, and stops transmitting once it has been silent for too long.
/// </summary>
internal sealed class PushedTrack(int uav, TimeSpan longestSilence)
{
    private static readonly TimeSpan LongestCoast = TimeSpan.FromSeconds(1);

    private readonly Queue<Fix> _ahead = new();
    private TimeSpan _newestTime;
    private TimeSpan? _askedAt;
    private Fix? _earlier;
    private Fix? _latest;
    private UavState? _state;

    /// <param name="time">When it was there.</param>
    /// <param name="place">Null if it stops flying then.</param>
    /// <param name="now">When the fix arrives.</param>
    public void Add(TimeSpan time, Position? place, TimeSpan now)
    {
        if (time < _newestTime)
        {
            throw new InvalidOperationException(
                $"UAV {uav} has a fix for {time.TotalSeconds} s after one for {_newestTime.TotalSeconds} s; times must not fall."
            );
        }

        if (now - time > longestSilence)
        {
            throw new InvalidOperationException(
                $"UAV {uav}'s fix for {time.TotalSeconds} s came at {now.TotalSeconds} s, so the run is ahead of its feed. "
                    + "Give it a scheduler in real time, or push the whole flight when it subscribes."
            );
        }

        _newestTime = time;
        _ahead.Enqueue(new Fix(time, place));
    }

    /// <summary>Whether its fixes so far reach no further than this time, and the first of them has had its tick.</summary>
    public bool EndsBy(TimeSpan time) => _askedAt is not null && _newestTime <= time && (_state is not null || _ahead.Count == 0);

    /// <summary>Null while it does not fly. Times must rise.</summary>
    public UavState? At(TimeSpan time)
    {
        _askedAt = time;
        while (_ahead.TryPeek(out Fix next) && next.Time <= time)
        {
            _earlier = _latest?.Time < next.Time || _latest?.Place is null ? _latest : _earlier;
            _latest = _ahead.Dequeue();
        }

        return _state = PlaceAt(time) is Position place ? UavState.After(_state, uav, place) : null;
    }

    /// <summary>On the line through two fixes.</summary>
    private static Position Along((TimeSpan Time, Position Place) from, (TimeSpan Time, Position Place) to, TimeSpan time)
    {
        double share = (time - from.Time) / (to.Time - from.Time);
        return new Position(
            double.Lerp(from.Place.X, to.Place.X, share),
            double.Lerp(from.Place.Y, to.Place.Y, share),
            Math.Max(0, double.Lerp(from.Place.Z, to.Place.Z, share))
        );
    }

    private Position? PlaceAt(TimeSpan time)
    {
        if (_latest is not (TimeSpan heardAt, Position here))
        {
            return null;
        }

        if (_ahead.TryPeek(out Fix next) && next.Place is Position there)
        {
            return Along((heardAt, here), (next.Time, there), time);
        }

        if (time - heardAt > longestSilence)
        {
            return null;
        }

        TimeSpan coastedTo = time - heardAt < LongestCoast ? time : heardAt + LongestCoast;
        return _earlier is (TimeSpan earlierAt, Position before) ? Along((earlierAt, before), (heardAt, here), coastedTo) : here;
    }

    private readonly record struct Fix(TimeSpan Time, Position? Place);
}
