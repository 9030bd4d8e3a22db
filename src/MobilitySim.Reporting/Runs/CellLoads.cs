using MobilitySim.Radio;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>How full each cell is over time, and how many UAVs send in it. A cell is followed from its first UAV on.</summary>
/// <param name="budget">The scheduler's.</param>
/// <param name="mostBuckets">For each of a cell's series.</param>
/// <param name="tick">The run's.</param>
internal sealed class CellLoads(CellBudget budget, int mostBuckets, TimeSpan tick)
{
    private readonly SortedDictionary<int, Cell> _byStation = [];

    public void Add(TickResult result)
    {
        foreach (UavResult uav in result.Uavs.Where(uav => !uav.IsSilent))
        {
            if (!_byStation.TryGetValue(uav.Station, out Cell? cell))
            {
                _byStation[uav.Station] = cell = new Cell(new Series(mostBuckets, tick), new Series(mostBuckets, tick));
            }

            cell.Now = (cell.Now.HeldBlocks + (uav.HeldBlocks ?? 0), cell.Now.UavCount + 1);
        }

        foreach (Cell cell in _byStation.Values)
        {
            cell.LoadPercent.Add(result.Tick.Index, 100 * (budget.OwnLoad + (cell.Now.HeldBlocks / budget.GrantBlocks)));
            cell.UavCount.Add(result.Tick.Index, cell.Now.UavCount);
            cell.Now = default;
        }
    }

    public object ToPage() =>
        _byStation.Select(entry => new
        {
            Station = entry.Key,
            LoadPercent = entry.Value.LoadPercent.Means(1),
            UavCount = entry.Value.UavCount.Means(2),
        });

    /// <param name="LoadPercent">Of the grant, with the cell's own ground traffic.</param>
    /// <param name="UavCount">Of those that send.</param>
    private sealed record Cell(Series LoadPercent, Series UavCount)
    {
        public (double HeldBlocks, int UavCount) Now { get; set; }
    }
}
