using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>A place that the report and the maps mark: a shortfall against the need, or a failure.</summary>
/// <param name="Kind">In words.</param>
/// <param name="Uav">Its index in the fleet.</param>
/// <param name="FromS">When it began.</param>
/// <param name="ToS">When it ended. A failure takes no time.</param>
/// <param name="Place">Where it was worst.</param>
/// <param name="Station">The serving station's name, or that of a failed handover's target.</param>
/// <param name="Cause">In words.</param>
internal sealed record TroubleSpot(string Kind, int Uav, double FromS, double ToS, Position Place, string Station, string Cause)
{
    /// <summary>How much of its time was under the need. Null for a failure.</summary>
    public double? UnderS { get; init; }

    /// <summary>In the unit that rates are shown in. Null for a failure.</summary>
    public double? LowestRate { get; init; }

    /// <summary>The failures, and then the shortfalls.</summary>
    public static TroubleSpot[] AllOf(Scenario scenario, TroubleLog log) =>
        [
            .. log.Failures.Select(failure => Of(scenario, failure)),
            .. log.Shortfalls().Select(shortfall => Of(scenario, shortfall)),
        ];

    private static TroubleSpot Of(Scenario scenario, Failure failure)
    {
        LinkChanged change = failure.Change;
        string kind = change.Change == LinkChange.LinkFailure ? "Link failure" : "Handover failure";
        double timeS = change.Time.TotalSeconds;
        return new(kind, change.Uav, timeS, timeS, failure.Place, scenario.Network.NameOf(change.Station), change.Cause);
    }

    private static TroubleSpot Of(Scenario scenario, Shortfall shortfall)
    {
        UavResult lowest = shortfall.Lowest;
        string station = scenario.Network.NameOf(lowest.Station);
        string cause = RunVerdict.Causes(scenario, shortfall.Causes);
        return new(
            "Under the need",
            lowest.Uav,
            shortfall.From.TotalSeconds,
            shortfall.To.TotalSeconds,
            lowest.Position,
            station,
            cause
        )
        {
            UnderS = scenario.TimeOf(shortfall.Ticks).TotalSeconds,
            LowestRate = lowest.ShownRate,
        };
    }
}
