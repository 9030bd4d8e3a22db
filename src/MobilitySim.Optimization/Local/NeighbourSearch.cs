using MobilitySim.Radio;

namespace MobilitySim.Optimization.Local;

/// <summary>
/// Climbs from the lowest-power association through better ones that differ in one UAV or, where there is none, in two.
/// Only the lowest rungs of each ladder are tried, since the higher ones cost far more power. In a large fleet, UAVs are moved one
/// at a time, and only those whose move could help the weakest: the weakest few and, under a scheduler, those who share its cell.
/// </summary>
/// <param name="problem">Gives the antenna limits, the ground target, and the stations that may be chosen.</param>
/// <param name="typical">Gives the order of each UAV's stations.</param>
/// <param name="score">Scores an association.</param>
/// <param name="triesAllPairs">Whether a large fleet is searched as a small one is.</param>
internal sealed class NeighbourSearch(Problem problem, Uplink typical, Func<int[], Solution> score, bool triesAllPairs = false)
{
    private const int LargestSmallFleet = 8;
    private const int WeakestMoved = 3;

    private readonly StationChoices _choices = StationChoices.Of(problem.Uplink);
    private readonly int[] _capacities = problem.Uplink.UavCapacities();
    private readonly HashSet<string> _seen = [];
    private readonly List<Solution> _unexplored = [];
    private int _passes;

    public int RungsTried { get; init; } = 4;

    /// <summary>Another association to climb from, if it is preferred to that of the lowest power.</summary>
    public int[]? Hint { get; init; }

    /// <summary>From how many of the next best associations a small fleet looks one move further, once the climb has ended.</summary>
    public int Detours { get; init; }

    private Ladders Ladders => field ??= new(typical, _choices);

    /// <summary>The answer counts as cut short if the search has met this many associations.</summary>
    public Solution Run(int mostAssociations)
    {
        int[] lowestPower = _choices.OrLowestPower(LowestPowerAssociation.Find(typical));
        _seen.Add(Key(lowestPower));
        Solution best = Scored(lowestPower);
        var preference = new Preference(problem, best);
        void Offer(int[] association)
        {
            if (_seen.Add(Key(association)) && Scored(association) is var found && preference.Prefers(found, best))
            {
                best = found;
            }
        }

        Offer(Hint ?? lowestPower);
        bool isSmall = triesAllPairs || lowestPower.Length <= LargestSmallFleet;
        for (int changes = 1; changes <= (isSmall ? 2 : 1); changes++)
        {
            Solution centre = best;
            int[] movers = isSmall ? [.. Enumerable.Range(0, lowestPower.Length)] : AroundWeakest(centre);
            foreach (int[] neighbour in Neighbours(centre.Association, changes, movers).Where(Fits))
            {
                if (_seen.Count >= mostAssociations)
                {
                    return best with { Passes = _passes, CutShort = true };
                }

                Offer(neighbour);
            }

            changes = ReferenceEquals(best, centre) ? changes : 0;
        }

        int[] all = [.. Enumerable.Range(0, lowestPower.Length)];
        for (int detour = 0; isSmall && all.Length > 1 && detour < Detours && TakeBestUnexplored() is Solution centre; detour++)
        {
            foreach (int[] neighbour in Neighbours(centre.Association, changes: 1, all).Where(Fits))
            {
                if (_seen.Count < mostAssociations)
                {
                    Offer(neighbour);
                }
            }
        }

        return best with
        {
            Passes = _passes,
        };
    }

    private static string Key(int[] association) => new(Array.ConvertAll(association, station => (char)station));

    private Solution? TakeBestUnexplored()
    {
        Solution? next = _unexplored.MaxBy(solution => (solution.Feasible, solution.Objective()));
        _unexplored.RemoveAll(solution => ReferenceEquals(solution, next));
        return next;
    }

    private int[] AroundWeakest(Solution solution)
    {
        (double[] standings, int[] stations) = (solution.Standings(), solution.Association);
        int[] uavs = [.. Enumerable.Range(0, stations.Length).OrderBy(uav => standings[uav])];
        IEnumerable<int> cellMates = problem.HasScheduler ? uavs.Where(uav => stations[uav] == stations[uavs[0]]) : [];
        return [.. uavs.Take(WeakestMoved).Union(cellMates)];
    }

    private bool Fits(int[] association) =>
        association.CountBy(station => station).All(load => load.Value <= _capacities[load.Key]);

    private Solution Scored(int[] association)
    {
        Solution solution = score(association);
        _passes += solution.Passes;
        _unexplored.Add(solution);
        return solution;
    }

    private IEnumerable<int[]> Neighbours(int[] centre, int changes, int[] movers) =>
        changes == 0
            ? [centre]
            : from place in Enumerable.Range(0, movers.Length)
            let uav = movers[place]
            from rung in Enumerable.Range(0, Math.Min(RungsTried, Ladders.RungCount(uav)))
            let station = Ladders.Station(uav, rung)
            where station != centre[uav]
            from neighbour in Neighbours([.. centre[..uav], station, .. centre[(uav + 1)..]], changes - 1, movers[(place + 1)..])
            select neighbour;
}
