using MobilitySim.Input;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Studies.Mapping;

/// <summary>Some logs, as the user names them.</summary>
/// <param name="Paths">The files.</param>
/// <param name="HeightsM">One for each of them that has no heights, in their order.</param>
/// <param name="HeightsFlag">What gives those.</param>
internal sealed record GivenLogs(string[] Paths, double[] HeightsM, string HeightsFlag)
{
    /// <summary>Every log with its heights. Grids become one, since a planner may write a file for each cell.</summary>
    public DriveTest[] Read(ReadOptions options)
    {
        DriveTest[] logs = WithHeights(Array.ConvertAll(Paths, path => DriveTestReader.Read(path, options)));
        static bool IsOfOneCell(DriveTest log) =>
            log.Scans.SelectMany(scan => scan.Readings).DistinctBy(reading => reading.Cell).Count() == 1;
        bool IsPartOfGrid(DriveTest log) =>
            !log.HasTimes
            && (log.Kind, log.IsGeographic) == (logs[0].Kind, logs[0].IsGeographic)
            && (log.Kind == LevelKind.Gain || IsOfOneCell(log));

        DriveTest[] joined = logs.Length > 1 && logs.All(IsPartOfGrid) ? [Joined(logs)] : logs;
        return Array.ConvertAll(joined, log => log.WithoutSilentCells());
    }

    private static DriveTest Joined(DriveTest[] grids)
    {
        var gatherer = new ScanGatherer();
        foreach (LoggedScan scan in grids.SelectMany(grid => grid.Scans))
        {
            gatherer.Add(scan.Fix, number: null, [.. scan.Readings]);
        }

        string[] clashes =
            gatherer.ClashCount == 0
                ? []
                : [$"left out {Wording.Count(gatherer.ClashCount, "reading")} of a cell that another file has at that place"];
        return grids[0] with
        {
            Name = $"{grids[0].Name} and {grids.Length - 1} more",
            Scans = [.. gatherer.Scans],
            Warnings = [.. grids.SelectMany(grid => grid.Warnings).Distinct(), .. clashes],
        };
    }

    private DriveTest[] WithHeights(DriveTest[] logs)
    {
        DriveTest[] lacking = Array.FindAll(logs, log => !log.HasHeights);
        if (lacking.Length > 0 && HeightsM.Length == 0)
        {
            string example = string.Join(',', lacking.Select((_, index) => 60 + (20 * index)));
            throw new BadInputException(
                Wording.List(lacking.Select(log => log.Name)),
                $"no column gives a height. Say how high each log was flown, as in {HeightsFlag} {example}, or name the column with --column z=HEADER"
            );
        }

        if (lacking.Length != HeightsM.Length)
        {
            string which =
                lacking.Length == 0
                    ? "no log lacks heights; to replace a log's own, add --column z=none"
                    : $"{Wording.Count(lacking.Length, "log lacks", "logs lack")} heights: {Wording.List(lacking.Select(log => log.Name))}";
            throw new BadInputException(HeightsFlag, $"gives {Wording.Count(HeightsM.Length, "height")}, but {which}");
        }

        var heightsM = new Queue<double>(HeightsM);
        return Array.ConvertAll(logs, log => log.HasHeights ? log : log.FlownAt(heightsM.Dequeue()));
    }
}
