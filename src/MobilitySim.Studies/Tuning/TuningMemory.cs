using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Tuning;

/// <summary>What one thread of a tuning needs.</summary>
internal static class TuningMemory
{
    // A search seldom has more periods in one round.
    private const int PeriodsInRound = 4;

    /// <summary>The fullest round has every optimiser at several periods, or one with its beams held for several times.</summary>
    public static long LargestPieceBytes(TuningSetup setup)
    {
        Candidate[] optimisers = Array.FindAll(new Candidates(setup, setup.Layers).List(), candidate => !candidate.IsSimple);
        static Scenario[] Times(Scenario scenario) => [.. Enumerable.Repeat(scenario, PeriodsInRound)];

        Deployment[] each = Array.ConvertAll(optimisers, candidate => candidate.Once);
        Scenario[] searching = [.. each.SelectMany(deployment => Times(setup.Cell(deployment).Scenario))];
        Scenario[] holding = Times(setup.Cell(each[^1].With("Beams:Period", Period.FromSeconds(1))).Scenario);
        return Math.Max(MemoryNeed.OfPiece(searching), MemoryNeed.OfPiece(holding));
    }
}
