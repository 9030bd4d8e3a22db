using System.Numerics;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Simulation.Live;
using MobilitySim.Simulation.Policies;

namespace MobilitySim.Simulation.Pipeline;

// What flows between the stages, in order. Channel-sized buffers are reused, so a frame holds only until the next
// tick; TickResult, which leaves the pipeline, is the sinks' to keep. Within a frame, users are numbered ground users
// first and then the flying UAVs. A user's slot is its number when the whole fleet flies, and never changes.
internal readonly record struct Tick(long Index, TimeSpan Time);

/// <param name="Uav">Its index in the fleet.</param>
/// <param name="Position">Where it is.</param>
/// <param name="TravelledM">The path behind it, which drives its fading.</param>
/// <param name="VelocityMps">East, north and up, over the last tick; zero on its first.</param>
internal readonly record struct UavState(int Uav, Position Position, double TravelledM, Position VelocityMps = default)
{
    /// <summary>The state at a new position, reached in a straight line from the one before, if there was one.</summary>
    public static UavState After(UavState? before, int uav, Position position) =>
        new(uav, position, before is UavState known ? known.TravelledM + known.Position.DistanceM(position) : 0);
}

/// <summary>The UAVs in the air, in fleet order.</summary>
internal sealed record FleetFrame(Tick Tick, UavState[] Flying)
{
    /// <summary>What came from outside since the tick before.</summary>
    public LiveEvent[] Events { get; init; } = [];

    /// <summary>In a live run, takes events for a later tick.</summary>
    public Inbox? Inbox { get; init; }

    /// <summary>Takes height commands: the one way in which a decision reaches back into the world.</summary>
    public Autopilot? Autopilot { get; init; }
}

/// <param name="Slot">The user's lasting number.</param>
/// <param name="TravelledWavelengths">The integral of its Doppler shift.</param>
/// <param name="Fading">Its fading model, without the means to sample it.</param>
/// <param name="Scattered">The part of its h̄ that decorrelates, at every station.</param>
/// <param name="ScatteredPowers">That part's mean power, at each station.</param>
internal readonly record struct UserFrame(
    int Slot,
    double TravelledWavelengths,
    IFadingStatistics Fading,
    Complex[] Scattered,
    double[] ScatteredPowers
);

/// <summary>The channel as a sounding now would find it.</summary>
internal sealed record ChannelFrame(FleetFrame Fleet, ChannelState Present, UserFrame[] Users)
{
    public Tick Tick => Fleet.Tick;
}

internal readonly record struct Sounding(TimeSpan Time, double TravelledWavelengths);

/// <param name="World">The truth, which only the scoring may read.</param>
/// <param name="Estimate">All that the network knows.</param>
/// <param name="Soundings">When each user was last sounded.</param>
internal sealed record TrackedFrame(ChannelFrame World, Uplink Estimate, Sounding[] Soundings)
{
    public Tick Tick => World.Tick;

    public UavState[] Flying => World.Fleet.Flying;
}

internal enum UpdateCause
{
    Start,
    Period,
    Distance,
    Rate,
    Ground,
    LongestGap,

    /// <summary>The user asked for it.</summary>
    Manual,

    /// <summary>The A3 rule hands a UAV over, or attaches one.</summary>
    Handover,

    /// <summary>Only the heights are due; the association stays.</summary>
    Heights,
}

/// <param name="Tracked">The tick so far.</param>
/// <param name="Call">Null if no update is due.</param>
/// <param name="HeightsAreDue">Whether the update chooses heights too.</param>
/// <param name="Solver">The solver in force.</param>
internal sealed record TriggeredFrame(TrackedFrame Tracked, UpdateCall? Call, bool HeightsAreDue, SolverKind Solver);

/// <summary>One run of the optimiser.</summary>
/// <param name="Time">When it was triggered, and the time of all that it knew.</param>
/// <param name="Cause">Why.</param>
/// <param name="Uavs">The fleet index of each UAV in the decision.</param>
/// <param name="Decision">The solver's answer.</param>
/// <param name="SolveTime">By the wall clock. It never affects a replay.</param>
internal sealed record Update(TimeSpan Time, UpdateCause Cause, int[] Uavs, Decision Decision, TimeSpan SolveTime)
{
    /// <summary>The triggers that came while the solver was busy, and that this update answers.</summary>
    public int MergedTriggers { get; init; }
}

/// <summary>An update with the beams that belong to it, by slot. They are null where a refresh would replace them at once.</summary>
internal sealed record Order(Update Update, Beam?[]? Beams);

/// <param name="Weights">One per antenna.</param>
/// <param name="SoundedAtWavelengths">Where on its path the user was sounded for this beam.</param>
/// <param name="DesignedAt">When.</param>
internal sealed record Beam(Complex[] Weights, double SoundedAtWavelengths, TimeSpan DesignedAt);

/// <param name="Tracked">The tick so far.</param>
/// <param name="Made">The update that this tick triggered, if any.</param>
/// <param name="Arrived">The decision that takes effect on this tick, if any.</param>
internal sealed record DecidedFrame(TrackedFrame Tracked, Update? Made, Order? Arrived);

/// <param name="Station">The serving station.</param>
/// <param name="DecidedAt">When that was chosen.</param>
internal readonly record struct Link(int Station, TimeSpan DecidedAt);

/// <summary>What the network is doing: a link for each flying UAV, and a beam for each user.</summary>
internal sealed record HeldFrame(DecidedFrame Decided, Link[] Links, Beam[] Beams);
