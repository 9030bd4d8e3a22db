using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Exhaustive;

/// <summary>Tries every association that fits the antennas. For checking the other solvers on small problems.</summary>
internal sealed class ExhaustiveSolver(IMmseKernel kernel) : ISolver
{
    public const int MostAssociations = 1_000_000;

    public Solution Solve(Problem problem)
    {
        var incumbent = new Incumbent(problem, kernel);
        TryAll(
            incumbent,
            StationChoices.Of(problem.Uplink),
            new int[problem.Uplink.UavCount],
            problem.Uplink.UavCapacities(),
            uav: 0
        );
        return incumbent.ToSolution(provenOptimal: true);
    }

    private static void TryAll(Incumbent incumbent, StationChoices choices, int[] association, int[] room, int uav)
    {
        if (uav == association.Length)
        {
            if (incumbent.Examine(association))
            {
                incumbent.Offer(association);
            }

            return;
        }

        for (int station = 0; station < room.Length; station++)
        {
            if (room[station] > 0 && choices.Allows(uav, station))
            {
                association[uav] = station;
                room[station]--;
                TryAll(incumbent, choices, association, room, uav + 1);
                room[station]++;
            }
        }
    }
}
