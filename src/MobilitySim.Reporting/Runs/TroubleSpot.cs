using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>What the report lists and the maps mark: a shortfall against the need, or a failure.</summary>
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

    /// <summary>When the longest spell that a mark covers began. This and the next are null for all but a mark.</summary>
    public double? SpellFromS { get; init; }

    /// <summary>The whole length of that spell.</summary>
    public double? SpellS { get; init; }

    /// <summary>What a map shows: the failures, and then the marks of time under the need.</summary>
    public static TroubleSpot[] AllOf(Scenario scenario, TroubleLog log) =>
        [.. log.Failures.Select(failure => Of(scenario, failure)), .. log.Marks().Select(mark => OfMark(scenario, mark))];

    public static TroubleSpot[] SpellsOf(Scenario scenario, TroubleLog log) =>
        [.. log.Spells().Select(spell => Of(scenario, spell))];

    private static TroubleSpot OfMark(Scenario scenario, ShortfallMark mark) =>
        Of(scenario, mark) with
        {
            SpellFromS = mark.LongestSpell.From.TotalSeconds,
            SpellS = scenario.TimeOf(mark.LongestSpell.Ticks).TotalSeconds,
        };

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
        string cause = shortfall.Causes.Count == 0 ? "not recorded" : RunVerdict.Causes(scenario, shortfall.Causes);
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
