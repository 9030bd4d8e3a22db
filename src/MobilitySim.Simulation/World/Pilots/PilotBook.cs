using MobilitySim.Radio;
using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.World.Pilots;

/// <summary>A user's hold on a pilot. A UAV that starts again counts as another user.</summary>
/// <param name="Slot">The user's lasting number.</param>
/// <param name="Since">When it started.</param>
/// <param name="Pilot">The one that it sends.</param>
internal readonly record struct PilotHold(int Slot, TimeSpan Since, int Pilot);

/// <summary>Who sends which pilot while the same users transmit.</summary>
/// <param name="Holds">The ground users', and then the flying UAVs'.</param>
/// <param name="UsersByPilot">The same, sorted by pilot.</param>
internal sealed record PilotHolders(PilotHold[] Holds, int[][] UsersByPilot);

/// <summary>
/// Gives out the pilots, to the ground users first and to a UAV when it starts. Each takes the pilot that so far has the least
/// power at its strongest station, the lowest on a tie, and keeps it.
/// </summary>
internal sealed class PilotBook
{
    private readonly Motion _motion;
    private readonly ChannelSampler _channels;
    private readonly PilotPlan _plan;
    private readonly int _stationCount;
    private readonly History<PilotHolders> _holders = new();
    private readonly PilotHold[] _ground;

    // The ground users' w, by station and then pilot.
    private readonly double[] _groundReceived;
    private PilotHold[] _uavs = [];

    public PilotBook(Motion motion, ChannelSampler channels, Band band, PilotPlan plan, int stationCount)
    {
        (_motion, _channels, _plan, _stationCount) = (motion, channels, plan, stationCount);
        UsedCount = Math.Min(plan.Count, band.MostUsers);
        _groundReceived = new double[stationCount * UsedCount];
        _ground = new PilotHold[band.GroundCount];
        for (int user = 0; user < _ground.Length; user++)
        {
            _ground[user] = new PilotHold(user, TimeSpan.Zero, Quietest(_groundReceived, channels.GroundGains(user)));
            Add(_groundReceived, _ground[user], channels.GroundGains(user));
        }
    }

    /// <summary>How many pilots can be in use. Any further ones only make the pilots longer.</summary>
    public int UsedCount { get; }

    public PilotHolders At(TimeSpan time) => _holders.At(time);

    /// <summary>The ground users, with these UAVs.</summary>
    public PilotHolders With(PilotHold[] uavs)
    {
        PilotHold[] holds = [.. _ground, .. uavs];
        ILookup<int, int> users = Enumerable.Range(0, holds.Length).ToLookup(user => holds[user].Pilot);
        return new PilotHolders(holds, [.. Enumerable.Range(0, UsedCount).Select(pilot => users[pilot].ToArray())]);
    }

    /// <summary>Before the first tick, lets UAVs keep the pilots that they had in an earlier part of a log.</summary>
    public void Keep(PilotHold[] uavs) => _uavs = uavs;

    public void Advance(TimeSpan time, TimeSpan forgetBefore)
    {
        UavState[] flying = _motion.At(time);
        if (_holders.IsEmpty || !AreAllHeld(time, flying))
        {
            _uavs = GiveOut(time, flying);
            _holders.Add(time, With(_uavs));
        }

        _holders.ForgetBefore(forgetBefore);
    }

    private bool IsOf(PilotHold hold, UavState uav, TimeSpan time) =>
        hold.Slot == _ground.Length + uav.Uav && hold.Since == _motion.FlyingSince(uav.Uav, time);

    private bool AreAllHeld(TimeSpan time, UavState[] flying) =>
        flying.Length == _uavs.Length && _uavs.Zip(flying).All(pair => IsOf(pair.First, pair.Second, time));

    private PilotHold[] GiveOut(TimeSpan time, UavState[] flying)
    {
        double[] received = [.. _groundReceived];
        int[] earlier = Array.ConvertAll(flying, uav => Array.FindIndex(_uavs, hold => IsOf(hold, uav, time)));
        var holds = new PilotHold[flying.Length];

        // Those who keep their pilots come first, so that a new UAV meets them all.
        foreach (int index in Enumerable.Range(0, flying.Length).OrderBy(index => earlier[index] < 0))
        {
            int uav = flying[index].Uav;
            ReadOnlySpan<double> gains = _channels.GainsAt(time).Gains(_ground.Length + index);
            holds[index] =
                earlier[index] >= 0
                    ? _uavs[earlier[index]]
                    : new PilotHold(_ground.Length + uav, _motion.FlyingSince(uav, time), Quietest(received, gains));
            Add(received, holds[index], gains);
        }

        return holds;
    }

    private int Quietest(double[] received, ReadOnlySpan<double> gains)
    {
        int strongest = 0;
        for (int station = 1; station < _stationCount; station++)
        {
            strongest = gains[station].IsStrongerThan(gains[strongest]) ? station : strongest;
        }

        // Power control makes many users equally strong at their own stations, and rounding must not break those ties.
        ReadOnlySpan<double> atStation = received.AsSpan(strongest * UsedCount, UsedCount);
        int quietest = 0;
        for (int pilot = 1; pilot < UsedCount; pilot++)
        {
            quietest = atStation[quietest].IsStrongerThan(atStation[pilot]) ? pilot : quietest;
        }

        return quietest;
    }

    private void Add(double[] received, PilotHold hold, ReadOnlySpan<double> gains)
    {
        double perGain = _plan.ReceivedPerGain(gains, isUav: hold.Slot >= _ground.Length);
        for (int station = 0; station < _stationCount; station++)
        {
            received[(station * UsedCount) + hold.Pilot] += perGain * gains[station];
        }
    }
}
