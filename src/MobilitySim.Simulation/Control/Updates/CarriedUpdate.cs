using MobilitySim.Optimization;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Updates;

/// <summary>An update as it crosses into the next part of a log. Its beams stay behind, and are designed anew.</summary>
internal sealed record CarriedUpdate(TimeSpan Time, UpdateCause Cause, int[] Uavs, Solution Solution, double?[]? HeightsM)
{
    public static CarriedUpdate Of(Update update) =>
        new(update.Time, update.Cause, update.Uavs, update.Solution with { Trace = [] }, update.Decision.HeightsM?.ToArray());

    public Update ToUpdate() => new(Time, Cause, Uavs, new Decision { Solution = Solution, HeightsM = HeightsM });
}
