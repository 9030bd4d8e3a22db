using MobilitySim.Radio;

namespace MobilitySim.Scenarios.Places;

/// <summary>The independent streams of one seed. The numbers are part of what a seed means, so they never change.</summary>
internal enum RandomPurpose
{
    GroundPlaces = 1,
    GroundFading = 2,
    AirFading = 3,
    UavPlaces = 4,
    Forecast = 5,
    Shadowing = 6,
    ScoredInstants = 7,
    PilotNoise = 8,
}

internal static class RandomPurposes
{
    public static RandomStream For(this RandomStream seed, RandomPurpose purpose) => seed.Fork((int)purpose);
}
