using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MobilitySim.Optimization.Catalogue;

namespace MobilitySim.Scenarios.Settings;

internal enum TriggerKind
{
    Period,
    Distance,
    Rate,
}

internal sealed record TriggerSettings
{
    [Description("What calls for an update: the period, the distance flown, or a fall in rate.")]
    public TriggerKind Kind { get; set; } = TriggerKind.Period;

    [Description("For distance: how far any UAV may fly between updates.")]
    [Range(0.001, 1e7)]
    public double DistanceM { get; set; } = 50;

    [Description("For rate: the share by which the least rate may fall below the promised one.")]
    [Range(0.0, 1.0)]
    public double RateFall { get; set; } = 0.3;

    [Description("For rate: whether a ground user under the target calls for an update too.")]
    public bool OnGroundViolation { get; set; } = true;

    [Description("For distance and rate: the least time between updates.")]
    public Duration ShortestGap { get; set; } = Duration.FromSeconds(0.5);

    [Description("For distance and rate: the most time between updates.")]
    public Period LongestGap { get; set; } = Period.FromSeconds(20);

    [Description("For distance, rate and a3: how often the rule looks.")]
    public Duration CheckPeriod { get; set; } = Duration.FromSeconds(0.1);
}

internal sealed class HandoverSettings
{
    [Description("How long a UAV carries no data after a handover; 50ms is usual.")]
    public Duration Interruption { get; set; }

    [Description("The least gain in bit/s/Hz for which an optimiser changes the association.")]
    [Range(0.0, 100.0)]
    public double LeastGain { get; set; }

    [Description("A return to the previous station within this time is a ping-pong.")]
    public Duration PingPongWindow { get; set; } = Duration.FromSeconds(5);

    [Description("For a3: how much stronger a neighbour must be.")]
    [Range(0.0, 100.0)]
    public double A3OffsetDb { get; set; } = 3;

    [Description("For a3: how long it must stay so.")]
    public Duration A3TimeToTrigger { get; set; } = Duration.FromSeconds(0.256);

    [Description("For a3: the time constant of the filter on received power.")]
    public Duration A3Filter { get; set; } = Duration.FromSeconds(0.3);
}

internal sealed class PredictiveSettings
{
    [Description("Channel draws in each forecast.")]
    [Range(4, 1000)]
    public int Draws { get; set; } = 24;

    [Description("The share of the period in which some ground user may be under the target.")]
    [Range(0.0001, 0.5)]
    public double GroundRisk { get; set; } = Solvers.DefaultGroundRisk;

    [Description("Whether the network knows the flight plan. If not, it extends the present velocity.")]
    public bool KnowsPlan { get; set; } = true;
}
