using MobilitySim.Radio.Fading;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Simulation.Exchange;

/// <summary>The parts of the model that a scenario's format fixes. The initial values are today's.</summary>
internal sealed record RunRules(Timekeeping Time)
{
    public ForecastSampling Forecasts { get; init; } = new();

    public WavePrecision FadingPrecision { get; init; } = WavePrecision.Single;

    /// <summary>Whether the tracker turns the line of sight with the known motion.</summary>
    public bool TrackerFollowsSteering { get; init; } = true;

    /// <summary>Whether height commands are tried on a forecast, and then foreseen by later ones.</summary>
    public bool ForecastsHeights { get; init; } = true;

    /// <summary>Whether <c>predictive</c> moves only the weakest UAVs of a large fleet.</summary>
    public bool NarrowsLargeSearches { get; init; } = true;

    /// <summary>Whether the timeline has the columns for handovers and harm.</summary>
    public bool TimelineHasLaterColumns { get; init; } = true;
}
