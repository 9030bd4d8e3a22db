using MobilitySim.Optimization.Heights;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Local;

/// <summary>
/// Stands in for a solver whose method knows nothing of a scheduler's shares. Under one, it balances the cells' loads by a local
/// search, which proves nothing for a fleet.
/// </summary>
/// <param name="withoutScheduler">Solves any other problem.</param>
/// <param name="passBudget">The user's. The search has a lower limit of its own.</param>
internal sealed class BalancingSolver(ISolver withoutScheduler, int passBudget) : ISolver
{
    /// <summary>The search ends here by design, which keeps an update of a hundred UAVs well under 200 ms.</summary>
    public const int MostAssociations = 400;

    // Relieving one cell often fills another, so the way to the best may lead through slightly worse associations.
    private const int Detours = 20;

    private readonly VectorKernel _kernel = new();

    /// <summary>Whether the other solver still runs first, and gives the search its heights and a start.</summary>
    public bool StartsFromItsAnswer { get; init; }

    public Solution Solve(Problem problem)
    {
        if (!problem.HasScheduler)
        {
            return withoutScheduler.Solve(problem);
        }

        if (!StartsFromItsAnswer)
        {
            return Balance(problem, hint: null);
        }

        Solution first = withoutScheduler.Solve(problem);
        if (problem.Uplink.UavCount < 2)
        {
            return first;
        }

        Solution balanced = Balance(HeightSpace.AtHeightsOf(first, problem), first.Association);
        return balanced with
        {
            HeightsM = first.HeightsM,
            Trace = first.Trace,
            Passes = first.Passes + balanced.Passes,
            CutShort = first.CutShort || balanced.CutShort,
        };
    }

    private Solution Balance(Problem problem, int[]? hint)
    {
        _kernel.Load(problem.Uplink);
        var search = new NeighbourSearch(problem, problem.Uplink, association => Promises.OfLoaded(problem, association, _kernel))
        {
            Hint = hint,
            Detours = Detours,

            // The fewer the UAVs, the more of its stations each can try. A lone one tries them all.
            RungsTried = Math.Max(
                4,
                problem.Uplink.Channel.StationCount / Math.Max(1, problem.Uplink.UavCount * problem.Uplink.UavCount)
            ),
        };
        Solution found = search.Run(Math.Min(passBudget, MostAssociations));
        return found with
        {
            CutShort = found.CutShort && passBudget < MostAssociations,
            ProvenOptimal = !found.CutShort && !StartsFromItsAnswer && problem.Uplink.UavCount < 2,
        };
    }
}
