using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Trajectories;

namespace MobilitySim.Studies.Tuning;

internal enum StretchLimit
{
    Noise,
    OtherUavs,
    GroundUsers,
    EstimationError,
    Handovers,
}

/// <summary>The stretch of a flight with the lowest mean least rate over the seeds.</summary>
/// <param name="FromS">On the run's clock.</param>
/// <param name="ToS">Its end.</param>
/// <param name="RateBpsHz">The mean least rate in it.</param>
/// <param name="Uav">The name of the UAV that is most often the weakest there.</param>
/// <param name="Limit">The largest part of that link's interference and noise, unless handovers take more.</param>
/// <param name="LimitShare">That part's share; for handovers, the share of the rate that they take.</param>
internal sealed record WeakestStretch(
    double FromS,
    double ToS,
    double RateBpsHz,
    string Uav,
    StretchLimit Limit,
    double LimitShare
)
{
    private const double TellingInterruptedShare = 0.25;

    /// <summary>Where the plan has that UAV in the middle of the stretch; null without a plan.</summary>
    public Position? Place { get; init; }

    /// <summary>Null if nothing ties the flight to a place on Earth.</summary>
    public double? Latitude { get; init; }

    public double? Longitude { get; init; }

    /// <param name="scenario">The flight.</param>
    /// <param name="profiles">One for each seed.</param>
    public static WeakestStretch? Find(Scenario scenario, ProfileStretch[][] profiles)
    {
        ProfileStretch[] Across(int index) => Array.ConvertAll(profiles, profile => profile[index]);

        int count = profiles[0].Length;
        int[] flown = [.. Enumerable.Range(0, count).Where(index => profiles[0][index].Ticks > 0)];
        if (flown.Length == 0)
        {
            return null;
        }

        int worst = flown.MinBy(index => Mean(Across(index), stretch => stretch.RateBpsHz));
        ProfileStretch[] stretches = Across(worst);
        int uav = stretches
            .SelectMany(stretch => stretch.Weakest)
            .GroupBy(entry => entry.Key)
            .OrderBy(group => (-group.Sum(entry => entry.Value), group.Key))
            .First()
            .Key;
        TimeSpan length = scenario.Tick * scenario.TickCount / count;
        Position? place = scenario.HasPlan ? scenario.Plan.StateOf(uav, length * (worst + 0.5)).Position : null;
        GeoPoint? onEarth = place is Position known ? scenario.Flights.Frame?.ToGeographic(known.X, known.Y) : null;
        (StretchLimit limit, double share) = LimitOf(stretches);
        double rate = Mean(stretches, stretch => stretch.RateBpsHz);
        return new WeakestStretch(
            (length * worst).TotalSeconds,
            (length * (worst + 1)).TotalSeconds,
            rate,
            scenario.UavNames[uav],
            limit,
            share
        )
        {
            Place = place,
            Latitude = onEarth?.Latitude,
            Longitude = onEarth?.Longitude,
        };
    }

    private static double Mean(ProfileStretch[] stretches, Func<ProfileStretch, double> sum) =>
        stretches.Sum(sum) / stretches.Sum(stretch => stretch.Ticks);

    private static (StretchLimit, double) LimitOf(ProfileStretch[] stretches)
    {
        double interrupted = Mean(stretches, stretch => stretch.InterruptedBpsHz);
        double interruptedShare = interrupted / Math.Max(1e-12, interrupted + Mean(stretches, stretch => stretch.RateBpsHz));
        (StretchLimit Limit, double Share)[] parts =
        [
            (StretchLimit.Noise, Mean(stretches, stretch => stretch.Noise)),
            (StretchLimit.OtherUavs, Mean(stretches, stretch => stretch.OtherUavs)),
            (StretchLimit.GroundUsers, Mean(stretches, stretch => stretch.GroundUsers)),
            (StretchLimit.EstimationError, Mean(stretches, stretch => stretch.EstimationError)),
        ];
        return interruptedShare > TellingInterruptedShare
            ? (StretchLimit.Handovers, interruptedShare)
            : parts.MaxBy(part => part.Share);
    }
}
