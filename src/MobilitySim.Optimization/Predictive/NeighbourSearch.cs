using MobilitySim.Optimization.Exact;
using MobilitySim.Radio;

namespace MobilitySim.Optimization.Predictive;

/// <summary>
/// Climbs from the lowest-power association through better ones that differ in one UAV or, where there is none, in two.
/// Only the lowest rungs of each ladder are tried, since the higher ones cost far more power.
/// </summary>
/// <param name="present">Gives the antenna limits.</param>
/// <param name="typical">Gives the order of each UAV's stations.</param>
/// <param name="score">Scores an association.</param>
internal sealed class NeighbourSearch(Uplink present, Uplink typical, Func<int[], Decision> score)
{
    private const int RungsTried = 4;

    private readonly Ladders _ladders = new(typical);
    private readonly int[] _capacities = present.UavCapacities();
    private readonly HashSet<string> _seen = [];
    private int _passes;

    public Decision Run(int mostAssociations)
    {
        int[] lowestPower = LowestPowerAssociation.Find(typical);
        _seen.Add(Key(lowestPower));
        Decision best = Scored(lowestPower);
        for (int changes = 1; changes <= 2; changes++)
        {
            Decision centre = best;
            foreach (int[] neighbour in Neighbours(centre.Association, changes, firstUav: 0).Where(Fits))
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

    private Decision Scored(int[] association)
    {
        Decision decision = score(association);
        _passes += decision.Passes;
        return decision;
    }

    private IEnumerable<int[]> Neighbours(int[] centre, int changes, int firstUav) =>
        changes == 0
            ? [centre]
            : from uav in Enumerable.Range(firstUav, centre.Length - firstUav)
            from rung in Enumerable.Range(0, Math.Min(RungsTried, _ladders.RungCount))
            let station = _ladders.Station(uav, rung)
            where station != centre[uav]
            from neighbour in Neighbours([.. centre[..uav], station, .. centre[(uav + 1)..]], changes - 1, uav + 1)
            select neighbour;
}
