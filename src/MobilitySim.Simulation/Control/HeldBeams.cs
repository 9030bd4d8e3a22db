using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control;

/// <summary>
/// Holds each user's beam until a refresh or a decision replaces it. Only the last refresh before a use is worked out.
/// </summary>
/// <param name="band">Gives the users' numbers.</param>
/// <param name="cadence">Null for beams that are fresh at every instant.</param>
/// <param name="design">Designs all beams, by slot, for an instant under the links now in force.</param>
internal sealed class HeldBeams(Band band, Cadence? cadence, Func<TimeSpan, Beam?[]> design)
{
    private Beam?[] _bySlot = new Beam?[band.SlotCount];
    private TimeSpan? _refreshedAt;

    /// <summary>The ground users' beams, then the flying UAVs'.</summary>
    public Beam[] At(TimeSpan time, UavState[] flying)
    {
        Refresh(cadence?.Last(time) ?? time);
        var beams = new Beam[band.GroundCount + flying.Length];
        for (int user = 0; user < beams.Length; user++)
        {
            int slot = user < band.GroundCount ? user : band.GroundCount + flying[user - band.GroundCount].Uav;
            beams[user] = _bySlot[slot] ?? throw new InvalidOperationException("Every transmitting user gets a beam.");
        }

        return beams;
    }

    /// <summary>Takes the last refresh under the links that are about to change.</summary>
    public void CatchUp(TimeSpan time)
    {
        if (cadence is not null && !cadence.IsDue(time))
        {
            Refresh(cadence.Last(time));
        }
    }

    /// <summary>
    /// Takes a decision's own beams, but a station does not give up one that it refreshed while that was on its way.
    /// </summary>
    /// <returns>The UAVs that it moves without bringing them a beam.</returns>
    public IEnumerable<int> Take(Update update, Link?[] before, Link?[] after)
    {
        if (update.Beams is not Beam?[] brought)
        {
            return update.Uavs.Where(uav => after[uav] is Link link && link.Station != before[uav]?.Station);
        }

        for (int slot = 0; slot < brought.Length; slot++)
        {
            int uav = slot - band.GroundCount;
            bool isSameStation = uav < 0 || before[uav]?.Station == after[uav]?.Station;
            bool isFresher = isSameStation && _bySlot[slot]?.DesignedAt > update.Time;
            _bySlot[slot] = isFresher ? _bySlot[slot] : brought[slot] ?? _bySlot[slot];
        }

        return [];
    }

    /// <summary>Gives UAVs that have just attached a beam at once.</summary>
    public void Serve(TimeSpan time, List<int> attached)
    {
        if (cadence is null || cadence.IsDue(time))
        {
            _refreshedAt = null;
        }
        else if (attached.Count > 0)
        {
            Beam?[] fresh = design(time);
            attached.ForEach(uav => _bySlot[band.GroundCount + uav] = fresh[band.GroundCount + uav]);
        }
    }

    private void Refresh(TimeSpan turn)
    {
        if (_refreshedAt != turn)
        {
            (_bySlot, _refreshedAt) = (design(turn), turn);
        }
    }
}
