using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Scoring;

/// <summary>What one flying UAV achieved on one tick. The rates allow for any handover interruption.</summary>
/// <remarks>On a carrier, the power is that of all the blocks that it holds, and the SINR and the rate in bit/s/Hz are those of one.</remarks>
internal record struct UavResult(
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
    /// <summary>What it could send.</summary>
    public double RateKbps { get; set; }

    /// <summary>The lesser of that and its traffic.</summary>
    public double SentKbps { get; set; }

    /// <summary>The mean error of its own link's estimate, against unit channel power. Null without pilots.</summary>
    public double? CsiError { get; set; }

    /// <summary>How many it could have, as a mean over time. This and the next are null on the narrow band.</summary>
    public double? Blocks { get; set; }

    /// <summary>How many it holds, which is fewer only if its traffic needs fewer.</summary>
    public double? HeldBlocks { get; set; }

    /// <summary>Whether its link has failed, and it has not reconnected yet.</summary>
    public readonly bool IsSilent => Blocks == 0;

    /// <summary><see cref="Blocks"/> rounded, but never down to the 0 of a silent UAV.</summary>
    public readonly int? WholeBlocks => Blocks is double blocks ? Math.Max(IsSilent ? 0 : 1, (int)Math.Round(blocks)) : null;

    public readonly double ShownRate => Blocks is null ? RateBpsHz : RateKbps / 1000;

    /// <summary>At the tick's own time. Null on the narrow band, and where only totals are kept.</summary>
    public DownlinkLevels? Downlink { get; set; }

    /// <summary>What holds it under the need. Null if it is not, or nobody asked.</summary>
    public LinkLimit? Shortfall { get; set; }

    public Handovers Handovers { get; set; }

    /// <summary>Whether another station served it on the tick before.</summary>
    public bool HandedOver { get; set; }

    /// <summary>Null unless it was asked for.</summary>
    public LinkBudget? Budget { get; set; }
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

/// <summary>What the held decision achieved on the true channel. It is the sinks' to keep, unless only totals are.</summary>
/// <param name="Tick">When.</param>
/// <param name="Uavs">The flying UAVs, in fleet order.</param>
/// <param name="Ground">The ground users.</param>
internal sealed record TickResult(Tick Tick, UavResult[] Uavs, GroundResult Ground)
{
    public Tick Tick { get; set; } = Tick;

    public GroundResult Ground { get; set; } = Ground;

    /// <summary>The updates of this tick, in order.</summary>
    public Update[] Made { get; set; } = [];

    /// <summary>The instant within the tick whose rates these are.</summary>
    public TimeSpan ScoredAt { get; set; }

    /// <summary>What control did in this tick, in order. Empty where only totals are kept.</summary>
    public SimulationEvent[] ControlEvents { get; set; } = [];

    /// <summary>What came from outside since the tick before.</summary>
    public LiveEvent[] Events { get; set; } = [];

    /// <summary>Null under fixed power.</summary>
    public PowerState? Power { get; set; }

    /// <summary>The share of the time that pilots take. Null without them.</summary>
    public double? PilotShare { get; set; }

    /// <summary>The furthest that a user has moved, through fading, since the sounding behind its beam.</summary>
    public double StalestBeamWavelengths { get; set; }

    /// <summary>The UAVs that are thought to fly, but whose positions do not come. They have no rows.</summary>
    public int[] Lost { get; set; } = [];

    /// <summary>Whether the program stood still at this time, so that no UAV has a row and any may have flown.</summary>
    public bool IsStalled { get; set; }

    /// <summary>Whether a UAV may be flying that has no row.</summary>
    public bool IsUnmeasured => IsStalled || Lost.Length > 0;

    /// <summary>What differs from the tick before. Empty where only totals are kept.</summary>
    public FleetChange[] Changes { get; set; } = [];

    /// <summary>Null if no UAV is flying. It is not known while one is lost, since that one may be the weakest.</summary>
    public double? MinUavRateBpsHz => Lost.Length == 0 ? LeastHeardRateBpsHz : null;

    /// <summary>Likewise. With grants of different sizes, it may be another UAV's.</summary>
    public double? MinUavKbps => WeakestIndex is int index ? Uavs[index].RateKbps : null;

    public double? MinShownRate => WeakestIndex is int index ? Uavs[index].ShownRate : null;

    /// <summary>What the downlink did to the links in this tick, in order.</summary>
    public LinkChanged[] LinkChanges { get; set; } = [];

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
    public LinkLimit? Limit { get; set; }

    /// <summary>Null unless <c>nearest</c> ran beside this control.</summary>
    public BaselineResult? Nearest { get; set; }

    public int Handovers
    {
        get
        {
            int count = 0;
            foreach (ref readonly UavResult uav in Uavs.AsSpan())
            {
                count += uav.Handovers.Count;
            }

            return count;
        }
    }

    /// <summary>False while it holds only what scoring gave it.</summary>
    public bool HasNews { get; set; }

    private double? LeastHeardRateBpsHz { get; set; } = LeastRate(Uavs);

    /// <summary>Makes a result without news that of a later tick, whose rows have been written over its own.</summary>
    public TickResult Renewed(Tick tick, in GroundResult ground)
    {
        (Tick, Ground, LeastHeardRateBpsHz) = (tick, ground, LeastRate(Uavs));
        return this;
    }

    public LinkReport Report(AccessRule access)
    {
        double? leastBpsHz = access.Cells is CellBudget cells
            ? Uavs.Min(uav => uav.RateBpsHz * (uav.Blocks / cells.GrantBlocks))
            : LeastHeardRateBpsHz;
        return new LinkReport(Array.ConvertAll(Uavs, uav => uav.Uav), leastBpsHz, Ground.TargetMet);
    }

    private static double? LeastRate(UavResult[] uavs)
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly UavResult uav in uavs.AsSpan())
        {
            least = double.MinNative(least, uav.RateBpsHz);
        }

        return uavs.Length == 0 ? null : least;
    }
}
