using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Triggers;

/// <summary>
/// Decides when to update. It is asked at its own times, at the other loops' events and when the UAVs in the air change; a
/// library user's is asked at every tick too. It always calls for an update at time zero.
/// </summary>
internal interface IUpdateRule
{
    /// <summary>The rule's first own time after this one; <see cref="TimeSpan.MaxValue"/> if it has none.</summary>
    TimeSpan NextCheck(TimeSpan after);

    Trigger? Check(Situation now);

    /// <summary>How long an update that comes between the rule's own will hold; null for as long as the one before.</summary>
    TimeSpan? HoldLeft(TimeSpan now) => null;
}
