using MobilitySim.Radio;

namespace MobilitySim.Optimization.Power;

/// <summary>
/// Branch and bound over the antenna limits. A branch allows each UAV some stations, and its best powers bound all that it
/// holds. Where those overfill a station, one of its UAVs either leaves it or is pinned there.
/// </summary>
internal sealed class JointPowerSearch(Uplink uplink, MaxMinPowers powers)
{
    private readonly int[] _capacities = uplink.UavCapacities();
    private readonly Stack<int[][]> _open = new();

    /// <summary>The best answer that fits the antennas, and whether it is proven within the budget.</summary>
    public (PowerAnswer Best, bool IsProven) Run(int passBudget)
    {
        int[] usable = [.. Enumerable.Range(0, _capacities.Length).Where(station => _capacities[station] > 0)];
        StationChoices choices = StationChoices.Of(uplink);
        _open.Push([
            .. Enumerable.Range(0, uplink.UavCount).Select(uav => Array.FindAll(usable, station => choices.Allows(uav, station))),
        ]);
        PowerAnswer? best = null;
        bool hasStalled = false;
        while ((best is null || powers.Passes < passBudget) && _open.TryPop(out int[][]? allowed))
        {
            PowerAnswer relaxed = powers.Solve(allowed);
            if (relaxed.Bound <= best?.LeastSinr * (1 + (2 * MaxMinPowers.Tolerance)))
            {
                continue;
            }

            if (Overfull(relaxed.Association) is int station)
            {
                Branch(allowed, relaxed.Association, station);
                best ??= Fit(powers, LowestPowerAssociation.Find(uplink));
                continue;
            }

            hasStalled |= double.IsInfinity(relaxed.Bound);
            best = best?.LeastSinr > relaxed.LeastSinr ? best : relaxed;
        }

        return (
            best ?? throw new InvalidOperationException("The first branch gives an answer."),
            _open.Count == 0 && !hasStalled
        );
    }

    /// <summary>The best powers for a given association.</summary>
    public static PowerAnswer Fit(MaxMinPowers powers, int[] association) =>
        powers.Solve(Array.ConvertAll(association, station => new[] { station }));

    private int? Overfull(int[] association) =>
        association
            .CountBy(station => station)
            .Where(load => load.Value > _capacities[load.Key])
            .Select(load => (int?)load.Key)
            .FirstOrDefault();

    private void Branch(int[][] allowed, int[] association, int station)
    {
        int[] Without(int[] stations) => Array.FindAll(stations, other => other != station);

        int[] movable =
        [
            .. Enumerable.Range(0, allowed.Length).Where(uav => association[uav] == station && allowed[uav].Length > 1),
        ];
        int pinnedCount = association.Count(other => other == station) - movable.Length;
        if (pinnedCount > _capacities[station])
        {
            return;
        }

        if (pinnedCount == _capacities[station])
        {
            _open.Push(Array.ConvertAll(allowed, stations => stations.Length > 1 ? Without(stations) : stations));
            return;
        }

        // The UAV with the best other station leaves first, which finds a good answer early.
        int mover = movable.MaxBy(uav => Without(allowed[uav]).Max(other => powers.SinrOf(uav, other)));
        _open.Push([.. allowed[..mover], [station], .. allowed[(mover + 1)..]]);
        _open.Push([.. allowed[..mover], Without(allowed[mover]), .. allowed[(mover + 1)..]]);
    }
}
