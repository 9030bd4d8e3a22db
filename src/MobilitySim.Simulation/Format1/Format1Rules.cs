using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Format1;

/// <summary>All in which the first release simulated differently. Its stored runs must replay, so nothing here changes.</summary>
internal static class Format1Rules
{
    public static RunRules For(ScenarioSettings settings) =>
        new(new TickTimekeeping(settings.Simulation.Tick.Value))
        {
            Forecasts = new TickSampling(settings.Simulation.Tick.Value),
            FadingPrecision = WavePrecision.Double,
            TrackerFollowsSteering = false,
            ForecastsHeights = false,
            NarrowsLargeSearches = false,
            TimelineHasLaterColumns = settings.Power.Control != PowerMode.Fixed,
        };

    /// <summary>It took the true shadowing as known everywhere, except in the draws of a forecast.</summary>
    public static IExpectedPropagation Survey(ITruePropagation truth, Position place) => new KnownEverywhere(truth, place);

    private sealed class KnownEverywhere(ITruePropagation truth, Position measured) : IExpectedPropagation
    {
        public void Gains(Position user, Span<double> gains) => truth.Gains(user, gains);

        public bool HasLineOfSight(int station, Position user) => truth.HasLineOfSight(station, user);

        public IPropagation Draw(RandomStream random, int fork) => truth.KnownFrom(measured).Draw(random, fork);
    }
}
