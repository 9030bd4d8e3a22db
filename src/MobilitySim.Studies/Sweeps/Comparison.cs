using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Sweeps;

internal enum Standing
{
    Better,
    Worse,

    /// <summary>The interval includes zero, or the difference is too small to matter.</summary>
    NoDifferenceShown,

    /// <summary>In most seeds, no power of the rule could be shown to do the same harm.</summary>
    Unmatched,
}

/// <summary>A setting against a simple rule at the power that harms ground users as much.</summary>
/// <param name="Standing">What the interval warrants.</param>
/// <param name="Gain">The share by which the mean least rate is higher.</param>
/// <param name="Low">The lower end of its 95 % interval; null for a single seed.</param>
/// <param name="High">The upper end.</param>
/// <param name="OffsetDb">How far the rival's power is raised, on average.</param>
/// <param name="TooRare">The seeds whose harm was too rare to match.</param>
/// <param name="OutOfRange">The seeds whose harm lay outside that of the offsets tried.</param>
internal sealed record Comparison(
    Standing Standing,
    double Gain,
    double? Low,
    double? High,
    double OffsetDb,
    int TooRare,
    int OutOfRange
)
{
    /// <summary>A smaller difference is none that matters, however sure it is.</summary>
    public const double LeastThatMatters = 0.01;

    /// <summary>Whether the rival instead has one given power in every seed.</summary>
    public bool IsAtGivenPower { get; init; }

    /// <summary>Whether there are no ground users to harm, so that the rival transmits as much as the setting.</summary>
    public bool IsAtEqualPower { get; init; }

    /// <summary>How the rival's powers are set. Under <c>guard</c>, the offset is how far its margin is below zero.</summary>
    public PowerMode Rule { get; init; }
}
