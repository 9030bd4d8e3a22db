using MobilitySim.Optimization;
using MobilitySim.Optimization.Feedback;
using MobilitySim.Radio;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Control.Power;

/// <summary>
/// Runs a feedback rule on top of the levels that the updates give, or of open loop. The rule has a memory, so unlike the other
/// loops it can skip no turn.
/// </summary>
/// <param name="rule">What each turn does.</param>
/// <param name="turns">When it measures.</param>
/// <param name="latency">From a turn to the moment its levels take effect.</param>
/// <param name="memory">How far into the past its levels may be asked for.</param>
internal sealed class FeedbackLoop(FeedbackRule rule, Cadence turns, TimeSpan latency, TimeSpan memory) : ICarried
{
    private readonly History<Steered> _inForce = new();
    private Steered _latest = new([], []);

    public TimeSpan NextTurn(TimeSpan after) => turns.Next(after);

    public bool IsDue(TimeSpan time) => turns.IsDue(time);

    /// <param name="time">A time that is due.</param>
    /// <param name="flying">The UAVs in the air.</param>
    /// <param name="gains">Their gains, which give their caps, and the ground target.</param>
    /// <param name="linked">Their stations, and the levels of the updates.</param>
    /// <param name="measures">What the receivers measure.</param>
    public void Turn(TimeSpan time, UavState[] flying, Problem gains, Service linked, LinkMeasures measures)
    {
        double[] sinrs = measures.Sinrs;
        int[] uavs = Array.ConvertAll(flying, uav => uav.Uav);
        double[] levelsDb = Array.ConvertAll(uavs, uav => LevelDb(_latest, uav));
        double[]? measured = Array.Exists(linked.Links, link => link.IsDown) ? WithSilentFilledIn(linked.Links, sinrs) : sinrs;
        _latest = new Steered(
            uavs,
            measured is null ? levelsDb : rule.Turn(gains, linked.Association, levelsDb, measured, linked.Levels, measures.Shares)
        );
        _inForce.Add(turns.Time.When(time + latency), _latest);
        _inForce.ForgetBefore(time - memory);
    }

    /// <summary>Each UAV's level in force, as a linear ratio.</summary>
    public double[] At(TimeSpan time, UavState[] flying, double[]? planned)
    {
        Steered? steered = _inForce.Covers(time) ? _inForce.At(time) : null;

        var levels = new double[flying.Length];
        for (int index = 0; index < levels.Length; index++)
        {
            levels[index] = (planned?[index] ?? 1) * Decibels.ToLinear(LevelDb(steered, flying[index].Uav));
        }

        return levels;
    }

    public void HandOn(CarriedState state) => state.Put("feedback", _inForce.Entries.ToDictionary());

    public void TakeOver(CarriedState state)
    {
        Dictionary<TimeSpan, Steered> carried = state.Get<Dictionary<TimeSpan, Steered>>("feedback") ?? [];
        foreach ((TimeSpan since, Steered steered) in carried.OrderBy(entry => entry.Key))
        {
            _inForce.Add(since, _latest = steered);
        }
    }

    /// <summary>A silent UAV counts as doing as well as the others, so that it moves nobody. Null if all are silent.</summary>
    private static double[]? WithSilentFilledIn(Link[] links, double[] sinrs)
    {
        int groundCount = sinrs.Length - links.Length;
        double[] heard = [.. sinrs[groundCount..].Where((_, index) => !links[index].IsDown)];
        if (heard.Length == 0)
        {
            return null;
        }

        double mean = Math.Exp(heard.Average(Math.Log));
        return [.. sinrs[..groundCount], .. sinrs[groundCount..].Select((sinr, index) => links[index].IsDown ? mean : sinr)];
    }

    private double LevelDb(Steered? steered, int uav) =>
        steered is not null && Array.BinarySearch(steered.Uavs, uav) is int index and >= 0
            ? steered.LevelsDb[index]
            : rule.FirstLevelDb;

    /// <summary>What one turn decided, for the UAVs that flew then.</summary>
    private sealed record Steered(int[] Uavs, double[] LevelsDb);
}
