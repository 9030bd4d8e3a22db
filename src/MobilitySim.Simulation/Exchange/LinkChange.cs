namespace MobilitySim;

/// <summary>What can happen to a link under a standard, by its downlink.</summary>
public enum LinkChange
{
    /// <summary>It has been out of sync for so long that T310 starts.</summary>
    TimerStarts,

    /// <summary>It is in sync again in time.</summary>
    TimerStops,

    /// <summary>T310 has run out, and the UAV falls silent.</summary>
    LinkFailure,

    /// <summary>A handover came while T310 ran, or went to a station out of sync. The UAV falls silent.</summary>
    HandoverFailure,

    /// <summary>The UAV has joined the strongest station again.</summary>
    Reconnected,
}
