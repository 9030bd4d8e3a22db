using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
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
    Beams,
    Failures,
    Power,
    Ceiling,
    Backoff,
    PilotNoise,
    SharedPilot,
    Ageing,
    PilotTime,
    SharedCell,
}

/// <summary>The stretch of a flight with the lowest mean least rate over the seeds.</summary>
/// <param name="FromS">On the run's clock.</param>
/// <param name="ToS">Its end.</param>
/// <param name="RateBpsHz">The mean least rate in it.</param>
/// <param name="Uav">The name of the UAV that is most often the weakest there.</param>
/// <param name="Limit">What limits that link on most ticks, by the rule of a run's report.</param>
/// <param name="LimitShare">Its share of the interference and noise; for handovers, of the rate; else of the ticks.</param>
internal sealed record WeakestStretch(
    double FromS,
    double ToS,
    double RateBpsHz,
    string Uav,
    StretchLimit Limit,
    double LimitShare
)
{
    /// <summary>The share of the ticks on which it is the limit.</summary>
    public double? LimitTickShare { get; init; }

    public double? RateKbps { get; init; }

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

        int worst = flown.MinBy(index => Mean(Across(index), stretch => stretch.RateKbps));
        ProfileStretch[] stretches = Across(worst);
        int uav = Commonest(stretches.SelectMany(stretch => stretch.Weakest));

        TimeSpan length = scenario.Tick * scenario.TickCount / count;
        Position? place = scenario.HasPlan ? scenario.Plan.StateOf(uav, length * (worst + 0.5)).Position : null;
        GeoPoint? onEarth = place is Position known ? scenario.Flights.Frame?.ToGeographic(known.X, known.Y) : null;
        LimitCause cause = Commonest(stretches.SelectMany(stretch => stretch.Limits));
        double tickShare = Mean(stretches, stretch => stretch.Limits.GetValueOrDefault(cause));
        (StretchLimit limit, double share) = Measure(cause, stretches) ?? (OutsideTheBudget(cause), tickShare);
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
            LimitTickShare = tickShare,
            RateKbps = Mean(stretches, stretch => stretch.RateKbps),
            Place = place,
            Latitude = onEarth?.Latitude,
            Longitude = onEarth?.Longitude,
        };
    }

    private static double Mean(ProfileStretch[] stretches, Func<ProfileStretch, double> sum) =>
        stretches.Sum(sum) / stretches.Sum(stretch => stretch.Ticks);

    private static T Commonest<T>(IEnumerable<KeyValuePair<T, long>> counts) =>
        counts.GroupBy(entry => entry.Key).OrderBy(group => (-group.Sum(entry => entry.Value), group.Key)).First().Key;

    private static StretchLimit OutsideTheBudget(LimitCause cause) =>
        cause switch
        {
            LimitCause.Failure => StretchLimit.Failures,
            LimitCause.Power => StretchLimit.Power,
            LimitCause.Ceiling => StretchLimit.Ceiling,
            LimitCause.Backoff => StretchLimit.Backoff,
            LimitCause.PilotNoise => StretchLimit.PilotNoise,
            LimitCause.SharedPilot => StretchLimit.SharedPilot,
            LimitCause.Ageing => StretchLimit.Ageing,
            LimitCause.PilotTime => StretchLimit.PilotTime,
            LimitCause.SharedCell => StretchLimit.SharedCell,
            _ => StretchLimit.Beams,
        };

    /// <summary>Null for what is no part of a link's budget.</summary>
    private static (StretchLimit, double)? Measure(LimitCause cause, ProfileStretch[] stretches)
    {
        double interrupted = Mean(stretches, stretch => stretch.InterruptedBpsHz);
        double uninterrupted = interrupted + Mean(stretches, stretch => stretch.RateBpsHz);
        return cause switch
        {
            LimitCause.Noise => (StretchLimit.Noise, Mean(stretches, stretch => stretch.Noise)),
            LimitCause.Uav => (StretchLimit.OtherUavs, Mean(stretches, stretch => stretch.OtherUavs)),
            LimitCause.Ground => (StretchLimit.GroundUsers, Mean(stretches, stretch => stretch.GroundUsers)),
            LimitCause.Estimation => (StretchLimit.EstimationError, Mean(stretches, stretch => stretch.EstimationError)),
            LimitCause.Handover => (StretchLimit.Handovers, interrupted / uninterrupted),
            _ => null,
        };
    }
}
