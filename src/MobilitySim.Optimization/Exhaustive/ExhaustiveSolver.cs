using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Exhaustive;

/// <summary>Tries every association that fits the antennas. For checking the other solvers on small problems.</summary>
internal sealed class ExhaustiveSolver(IMmseKernel kernel) : ISolver
{
    public const int MostAssociations = 1_000_000;

    public Solution Solve(Problem problem)
    {
        if (problem.HasScheduler)
        {
            return WithShares(problem);
        }

        var incumbent = new Incumbent(problem, kernel);
        TryAll(problem, association =>
        {
            if (incumbent.Examine(association))
            {
                incumbent.Offer(association);
            }
        });
        return incumbent.ToSolution(provenOptimal: true);
    }

    /// <summary>Each association comes in the same array.</summary>
    private static void TryAll(Problem problem, Action<int[]> examine)
    {
        StationChoices choices = StationChoices.Of(problem.Uplink);
        var association = new int[problem.Uplink.UavCount];
        int[] room = problem.Uplink.UavCapacities();
        void TryFrom(int uav)
        {
            if (uav == association.Length)
            {
                examine(association);
                return;
            }

            for (int station = 0; station < room.Length; station++)
            {
                if (room[station] > 0 && choices.Allows(uav, station))
                {
                    association[uav] = station;
                    room[station]--;
                    TryFrom(uav + 1);
                    room[station]++;
                }
            }
        }

        TryFrom(uav: 0);
    }

    private Solution WithShares(Problem problem)
    {
        Solution best = Promises.UnderMmse(problem, LowestPowerAssociation.Find(problem.Uplink), kernel);
        var preference = new Preference(problem, best);
        int passes = 0;
        TryAll(problem, association =>
        {
            Solution found = Promises.OfLoaded(problem, [.. association], kernel);
            best = preference.Prefers(found, best) ? found : best;
            passes++;
        });
        return best with { ProvenOptimal = true, Passes = passes };
    }
}
