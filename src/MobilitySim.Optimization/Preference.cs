namespace MobilitySim.Optimization;

/// <summary>
/// Which of two answers a search keeps. One that meets the ground target comes first, and then the higher least rate. On a large
/// network some ground user misses whatever the UAVs do. A scheduler's shared cells are then still relieved, as long as no more
/// ground users miss than at the start.
/// </summary>
/// <param name="problem">Has the target.</param>
/// <param name="start">The association of the lowest power, which stands if nothing is preferred to it.</param>
internal sealed class Preference(Problem problem, Solution start)
{
    private readonly int? _mostMisses =
        problem.HasScheduler && start.Association.Distinct().Count() < start.Association.Length ? MissesOf(problem, start) : null;

    public bool Prefers(Solution found, Solution best) =>
        found.Feasible != best.Feasible
            ? found.Feasible
            : (found.Feasible || MissesOf(problem, found) <= _mostMisses) && IsFaster(found, best);

    private static int MissesOf(Problem problem, Solution solution) =>
        solution.GroundSinr.Count(sinr => sinr < problem.GroundSinrTarget);

    /// <summary>Where the rate curve is flat, the merits still tell two answers apart.</summary>
    private static bool IsFaster(Solution found, Solution best) =>
        found.Objective() > best.Objective()
        || (found.Objective() == best.Objective() && found.UavMerits is [_, ..] merits && merits.Min() > best.UavMerits?.Min());
}
