using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Studies.Sweeps;

/// <summary>Sums over the ticks of one stretch of a flight on which a UAV flies, each of the UAV that is weakest then.</summary>
internal sealed record ProfileStretch
{
    public long Ticks { get; set; }

    public double RateBpsHz { get; set; }

    public double RateKbps { get; set; }

    /// <summary>This and the next three are shares of that UAV's interference and noise.</summary>
    public double Noise { get; set; }

    public double OtherUavs { get; set; }

    public double GroundUsers { get; set; }

    public double EstimationError { get; set; }

    /// <summary>The rate that handovers' interruptions took.</summary>
    public double InterruptedBpsHz { get; set; }

    /// <summary>On how many ticks each cause limited that link.</summary>
    public Dictionary<LimitCause, long> Limits { get; init; } = [];

    /// <summary>On how many ticks each UAV was the weakest, by fleet index.</summary>
    public Dictionary<int, long> Weakest { get; init; } = [];
}

/// <summary>Gathers how the weakest link fares along a flight, in equal stretches.</summary>
internal sealed class LinkProfile(long tickCount, RateModel rate)
{
    private const int MostStretches = 30;

    public ProfileStretch[] Stretches { get; } =
    [.. Enumerable.Range(0, (int)Math.Min(MostStretches, tickCount)).Select(_ => new ProfileStretch())];

    public void Add(TickResult result)
    {
        if (
            result is not { WeakestIndex: int index, Limit: LinkLimit limit }
            || result.Uavs[index] is not { Budget: LinkBudget budget } weakest
        )
        {
            return;
        }

        ProfileStretch stretch = Stretches[result.Tick.Index * Stretches.Length / tickCount];
        double total = 1 + budget.UavInterference + budget.GroundInterference + budget.EstimationError;
        stretch.Ticks++;
        stretch.RateBpsHz += weakest.RateBpsHz;
        stretch.RateKbps += weakest.RateKbps;
        stretch.Noise += 1 / total;
        stretch.OtherUavs += budget.UavInterference / total;
        stretch.GroundUsers += budget.GroundInterference / total;
        stretch.EstimationError += budget.EstimationError / total;
        stretch.InterruptedBpsHz += rate.RateBpsHz(weakest.Sinr) - weakest.RateBpsHz;
        stretch.Limits[limit.Cause] = stretch.Limits.GetValueOrDefault(limit.Cause) + 1;
        stretch.Weakest[weakest.Uav] = stretch.Weakest.GetValueOrDefault(weakest.Uav) + 1;
    }
}
