using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Scoring;

/// <summary>What one flying UAV achieved on one tick. The rates allow for any handover interruption.</summary>
/// <remarks>On a carrier, the power is that of all its blocks, and the SINR and the rate in bit/s/Hz are those of one.</remarks>
internal readonly record struct UavResult(
    int Uav,
    Position Position,
    int Station,
    double TransmitPowerMw,
    double Sinr,
    double RateBpsHz,
    TimeSpan CsiAge,
    TimeSpan DecisionAge
)
{
    public double RateKbps { get; init; }

    /// <summary>How many it holds. Null on the narrow band.</summary>
    public int? Blocks { get; init; }

    /// <summary>Whether its link has failed, and it has not reconnected yet.</summary>
    public bool IsSilent => Blocks == 0;

    public double ShownRate => Blocks is null ? RateBpsHz : RateKbps / 1000;

    /// <summary>At the tick's own time. Null on the narrow band, and where only totals are kept.</summary>
    public DownlinkLevels? Downlink { get; init; }

    /// <summary>What holds it under the need. Null if it is not, or nobody asked.</summary>
    public LinkLimit? Shortfall { get; init; }

    public Handovers Handovers { get; init; }

    /// <summary>Whether another station served it on the tick before.</summary>
    public bool HandedOver { get; init; }

    /// <summary>Null unless it was asked for.</summary>
    public LinkBudget? Budget { get; init; }
}

/// <summary>How the ground users fared on one tick.</summary>
/// <param name="MinSinr">Linear; null if there are none.</param>
/// <param name="TargetMet">Whether all of them are at the target or above.</param>
/// <param name="Tally">Empty for a tick that format 1 stored.</param>
internal readonly record struct GroundResult(double? MinSinr, bool TargetMet, GroundTally Tally = default)
{
    /// <summary>
    /// The sum of their rates, and the same with the UAVs silent. Both are 0 for a tick that is read from a file.
    /// </summary>
    public (double WithUavs, double InSilence) RatesBpsHz { get; init; }

    /// <summary>Each user who misses only with the UAVs (1), or only without them (−1). Null where there is none.</summary>
    public (int User, int Misses)[]? Harmed { get; init; }
}

/// <summary>What <c>nearest</c> achieved on the same tick and channel.</summary>
internal readonly record struct BaselineResult(double? MinUavRateBpsHz, double? MinShownRate, GroundTally Ground);

/// <summary>What the held decision achieved on the true channel. It is the sinks' to keep.</summary>
/// <param name="Tick">When.</param>
/// <param name="Uavs">The flying UAVs, in fleet order.</param>
/// <param name="Ground">The ground users.</param>
internal sealed record TickResult(Tick Tick, UavResult[] Uavs, GroundResult Ground)
{
    /// <summary>The updates of this tick, in order.</summary>
    public Update[] Made { get; init; } = [];

    /// <summary>The instant within the tick whose rates these are.</summary>
    public TimeSpan ScoredAt { get; init; }

    /// <summary>What control did in this tick, in order. Empty where only totals are kept.</summary>
    public SimulationEvent[] ControlEvents { get; init; } = [];

    /// <summary>What came from outside since the tick before.</summary>
    public LiveEvent[] Events { get; init; } = [];

    /// <summary>Null under fixed power.</summary>
    public PowerState? Power { get; init; }

    /// <summary>The furthest that a user has moved, through fading, since the sounding behind its beam.</summary>
    public double StalestBeamWavelengths { get; init; }

    /// <summary>The UAVs that are thought to fly, but whose positions do not come. They have no rows.</summary>
    public int[] Lost { get; init; } = [];

    /// <summary>What differs from the tick before. Empty where only totals are kept.</summary>
    public FleetChange[] Changes { get; init; } = [];

    /// <summary>Null if no UAV is flying. It is not known while one is lost, since that one may be the weakest.</summary>
    public double? MinUavRateBpsHz => Lost.Length == 0 ? LeastHeardRateBpsHz : null;

    /// <summary>Likewise. With grants of different sizes, it may be another UAV's.</summary>
    public double? MinUavKbps => WeakestIndex is int index ? Uavs[index].RateKbps : null;

    public double? MinShownRate => WeakestIndex is int index ? Uavs[index].ShownRate : null;

    /// <summary>What the downlink did to the links in this tick, in order.</summary>
    public LinkChanged[] LinkChanges { get; init; } = [];

    /// <summary>Where in <see cref="Uavs"/> the first with the least rate is; null if there is no least rate.</summary>
    public int? WeakestIndex
    {
        get
        {
            int weakest = 0;
            for (int index = 1; index < Uavs.Length; index++)
            {
                weakest = Uavs[index].ShownRate < Uavs[weakest].ShownRate ? index : weakest;
            }

            return Uavs.Length == 0 || Lost.Length > 0 ? null : weakest;
        }
    }

    /// <summary>What limits that UAV. Null unless it was asked for.</summary>
    public LinkLimit? Limit { get; init; }

    /// <summary>Null unless <c>nearest</c> ran beside this control.</summary>
    public BaselineResult? Nearest { get; init; }

    public int Handovers
    {
        get
        {
            int count = 0;
            foreach (UavResult uav in Uavs)
            {
                count += uav.Handovers.Count;
            }

            return count;
        }
    }

    private double? LeastHeardRateBpsHz { get; } = LeastRate(Uavs);

    public LinkReport Report() => new(Array.ConvertAll(Uavs, uav => uav.Uav), LeastHeardRateBpsHz, Ground.TargetMet);

    private static double? LeastRate(UavResult[] uavs)
    {
        double least = double.PositiveInfinity;
        foreach (UavResult uav in uavs)
        {
            least = Math.Min(least, uav.RateBpsHz);
        }

        return uavs.Length == 0 ? null : least;
    }
}
