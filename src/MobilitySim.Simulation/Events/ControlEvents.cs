using MobilitySim.Simulation.Exchange;

namespace MobilitySim;

/// <summary>The controller has decided. The decision takes effect after the latency.</summary>
public sealed class UpdateDecided : SimulationEvent
{
    internal UpdateDecided(TimeSpan time, Update update)
        : base(time) => Update = update;

    /// <summary>What called for the update.</summary>
    public UpdateCause Cause => Update.Cause;

    /// <summary>The fleet index of each UAV that the decision's lists are for.</summary>
    public IReadOnlyList<int> Uavs => Update.Uavs.AsReadOnly();

    /// <summary>With its stations always filled in, and its levels unless they are left to open loop or a power loop.</summary>
    public Decision Decision => Update.Decision;

    /// <summary>The least UAV rate that the controller expects, in bit/s/Hz; null if none is flying.</summary>
    public double? PromisedRateBpsHz => Update.Solution.MinUavRateBpsHz;

    /// <summary>How long deciding took by the wall clock. It is all that differs between two runs.</summary>
    public TimeSpan SolveTime => Decision.SolveTime;

    internal Update Update { get; }

    private protected override FormattableString Describe() =>
        $"update decided ({Cause}), stations [{string.Join(' ', Update.Solution.Association)}]";
}

/// <summary>A decision takes effect.</summary>
public sealed class DecisionInForce : SimulationEvent
{
    internal DecisionInForce(TimeSpan time, Update update, int handoverCount)
        : base(time) => (Update, HandoverCount) = (update, handoverCount);

    /// <summary>The time of the observation that it answers.</summary>
    public TimeSpan DecidedAt => Update.Time;

    /// <summary>The fleet index of each UAV that the decision's lists are for.</summary>
    public IReadOnlyList<int> Uavs => Update.Uavs.AsReadOnly();

    /// <summary>The same object as in its <see cref="UpdateDecided"/>.</summary>
    public Decision Decision => Update.Decision;

    /// <summary>How many UAVs it moves. A <see cref="Handover"/> follows for each.</summary>
    public int HandoverCount { get; }

    internal Update Update { get; }

    private protected override FormattableString Describe() => $"the decision of {DecidedAt.TotalSeconds} s is in force";
}

/// <summary>A UAV changes its station.</summary>
public sealed class Handover : SimulationEvent
{
    internal Handover(TimeSpan time, int uav, int fromStation, int toStation, bool isPingPong)
        : base(time) => (Uav, FromStation, ToStation, IsPingPong) = (uav, fromStation, toStation, isPingPong);

    /// <summary>Its index in the fleet.</summary>
    public int Uav { get; }

    /// <summary>The station that it leaves.</summary>
    public int FromStation { get; }

    /// <summary>The station that takes it.</summary>
    public int ToStation { get; }

    /// <summary>Whether it goes back to the station that it left within <c>Handover:PingPongWindow</c>.</summary>
    public bool IsPingPong { get; }

    private protected override FormattableString Describe() => $"UAV {Uav} handed over from station {FromStation} to {ToStation}";
}
