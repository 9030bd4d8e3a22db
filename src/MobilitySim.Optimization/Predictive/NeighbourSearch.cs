using MobilitySim.Optimization.Exact;
using MobilitySim.Radio;

namespace MobilitySim.Optimization.Predictive;

/// <summary>
/// Climbs from the lowest-power association through better ones that differ in one UAV or, where there is none, in two.
/// Only the lowest rungs of each ladder are tried, since the higher ones cost far more power. In a large fleet, only
/// the weakest UAVs are moved, one at a time: a higher rung helps no UAV but the one that takes it.
/// </summary>
/// <param name="present">Gives the antenna limits, and the stations that may be chosen.</param>
/// <param name="typical">Gives the order of each UAV's stations.</param>
/// <param name="score">Scores an association.</param>
/// <param name="triesAllPairs">Whether a large fleet is searched as a small one is.</param>
internal sealed class NeighbourSearch(Uplink present, Uplink typical, Func<int[], Solution> score, bool triesAllPairs)
{
    private const int RungsTried = 4;
    private const int LargestSmallFleet = 8;
    private const int WeakestMoved = 3;

    private readonly StationChoices _choices = StationChoices.Of(present);
    private readonly int[] _capacities = present.UavCapacities();
    private readonly HashSet<string> _seen = [];
    private int _passes;

    private Ladders Ladders => field ??= new(typical, _choices);

    public Solution Run(int mostAssociations)
    {
        int[] lowestPower = _choices.OrLowestPower(LowestPowerAssociation.Find(typical));
        _seen.Add(Key(lowestPower));
        Solution best = Scored(lowestPower);
        bool isSmall = triesAllPairs || lowestPower.Length <= LargestSmallFleet;
        for (int changes = 1; changes <= (isSmall ? 2 : 1); changes++)
        {
            Solution centre = best;
            int[] uavs = [.. Enumerable.Range(0, lowestPower.Length)];
            int[] movers = isSmall ? uavs : [.. uavs.OrderBy(uav => centre.UavSinr[uav]).Take(WeakestMoved)];
            foreach (int[] neighbour in Neighbours(centre.Association, changes, movers).Where(Fits))
            {
                if (_seen.Count >= mostAssociations)
                {
                    return best with { Passes = _passes, CutShort = true };
                }

                if (
                    _seen.Add(Key(neighbour))
                    && Scored(neighbour) is { Feasible: true } found
                    && (!best.Feasible || found.MinUavRateBpsHz > best.MinUavRateBpsHz)
                )
                {
                    best = found;
                }
            }

            changes = ReferenceEquals(best, centre) ? changes : 0;
        }

        return best with
        {
            Passes = _passes,
        };
    }

    private static string Key(int[] association) => new(Array.ConvertAll(association, station => (char)station));

    private bool Fits(int[] association) =>
        association.CountBy(station => station).All(load => load.Value <= _capacities[load.Key]);

    private Solution Scored(int[] association)
    {
        Solution solution = score(association);
        _passes += solution.Passes;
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
