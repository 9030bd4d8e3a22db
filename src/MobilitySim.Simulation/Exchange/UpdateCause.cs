namespace MobilitySim;

/// <summary>What calls for an update.</summary>
public enum UpdateCause
{
    /// <summary>The run begins.</summary>
    Start,

    /// <summary>The update period has passed.</summary>
    Period,

    /// <summary>A UAV has flown the trigger's distance.</summary>
    Distance,

    /// <summary>The least rate has fallen, or a UAV has started.</summary>
    Rate,

    /// <summary>A ground user is under its target.</summary>
    Ground,

    /// <summary>Nothing else has called for one in the longest gap allowed.</summary>
    LongestGap,

    /// <summary>The user, or the user's trigger, asked for it.</summary>
    Manual,

    /// <summary>The A3 rule hands a UAV over, or attaches one.</summary>
    Handover,

    /// <summary>Only the heights are due; the association stays.</summary>
    Heights,
}
