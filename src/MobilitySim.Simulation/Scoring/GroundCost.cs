using System.Runtime.InteropServices;

namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// What the UAVs cost the ground users, over the ticks on which some UAV flies, so that a pause dilutes nothing. Each share is
/// null until there has been such a tick with a ground user.
/// </summary>
internal sealed class GroundCost
{
    private readonly Dictionary<int, long> _missesByUser = [];
    private GroundTally _tally;
    private long _ticks;
    private double _rateBpsHz;
    private double _rateInSilenceBpsHz;

    public double? Harm => _tally.Harm;

    public double? FloorShare => _tally.FloorShare;

    /// <summary>The share of their mean rate that they lose.</summary>
    public double? RateLoss => _rateInSilenceBpsHz > 0 ? 1 - (_rateBpsHz / _rateInSilenceBpsHz) : null;

    /// <summary>The harm of the user who has most.</summary>
    public double? WorstHarm => RateLoss is null ? null : (double)_missesByUser.Values.Append(0).Max() / _ticks;

    public void Add(TickResult result)
    {
        if (result.Uavs.Length == 0)
        {
            return;
        }

        _ticks++;
        _tally += result.Ground.Tally;
        _rateBpsHz += result.Ground.RatesBpsHz.WithUavs;
        _rateInSilenceBpsHz += result.Ground.RatesBpsHz.InSilence;
        foreach ((int user, int misses) in result.Ground.Harmed ?? [])
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_missesByUser, user, out _) += misses;
        }
    }
}
