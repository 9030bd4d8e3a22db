using MobilitySim.Input;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Studies.Mapping;

/// <summary>
/// Sees that all scans are of one region. Cells' identities are used again elsewhere, so a map of two regions would join strangers.
/// A region is a chain of touching blocks of 5 km that have scans.
/// </summary>
internal static class SameRegion
{
    private const double BlockM = 5000;

    // Up to this share of a log may lie elsewhere, as a receiver's first fixes do.
    private const double MostStrayShare = 0.01;

    /// <summary>The logs without their stray fixes. One with more than a few outside the largest region is refused.</summary>
    public static DriveTest[] Keep(DriveTest[] logs, List<string> warnings)
    {
        bool isGeographic = logs[0].IsGeographic;
        Block BlockOf(LoggedScan scan) => Block.At(SpaceOf(scan.Fix, isGeographic));

        HashSet<Block> region = LargestRegion(logs.SelectMany(log => log.Scans).CountBy(BlockOf).ToDictionary());
        (DriveTest homeLog, LoggedScan home) = logs.SelectMany(log => log.Scans, (log, scan) => (log, scan))
            .First(each => region.Contains(BlockOf(each.scan)));
        return Array.ConvertAll(logs, log =>
        {
            ILookup<bool, LoggedScan> byRegion = log.Scans.ToLookup(scan => region.Contains(BlockOf(scan)));
            if (byRegion[false].FirstOrDefault() is not LoggedScan stray)
            {
                return log;
            }

            double distanceKm =
                new Track(Name: null, isGeographic, AltitudeReference.Ground).HorizontalDistanceM(home.Fix, stray.Fix) / 1000;
            int count = byRegion[false].Count();
            string where =
                $"{Wording.Count(count, "scan")} {distanceKm:N0} km from {(homeLog == log ? "its others" : $"those of {homeLog.Name}")}";
            if (count > Math.Max(1, MostStrayShare * log.Scans.Length) || count == log.Scans.Length)
            {
                throw new BadInputException(
                    $"{log.Name}, line {stray.Fix.Line}",
                    $"has {where}. Far-apart places use the same cell numbers, so make a map of each, with its own --out"
                );
            }

            warnings.Add($"{log.Name}: left out {where}, the first on line {stray.Fix.Line}.");
            return log with { Scans = [.. byRegion[true]] };
        });
    }

    private static (double X, double Y, double Z) SpaceOf(Fix fix, bool isGeographic) =>
        isGeographic ? fix.Geo.ToEarthCentred() : (fix.East, fix.North, 0);

    private static HashSet<Block> LargestRegion(Dictionary<Block, int> scanCounts)
    {
        HashSet<Block> unvisited = [.. scanCounts.Keys];
        List<HashSet<Block>> regions = [];
        foreach (Block start in scanCounts.Keys.Where(unvisited.Remove))
        {
            regions.Add([start]);
            for (var open = new Stack<Block>([start]); open.TryPop(out Block block); )
            {
                foreach (Block next in block.Touching().Where(unvisited.Remove))
                {
                    regions[^1].Add(next);
                    open.Push(next);
                }
            }
        }

        return regions.OrderByDescending(region => region.Sum(block => scanCounts[block])).First();
    }

    private readonly record struct Block(int X, int Y, int Z)
    {
        public static Block At((double X, double Y, double Z) place) => new(Step(place.X), Step(place.Y), Step(place.Z));

        public IEnumerable<Block> Touching()
        {
            Block middle = this;
            int[] steps = [-1, 0, 1];
            return from x in steps from y in steps from z in steps select new Block(middle.X + x, middle.Y + y, middle.Z + z);
        }

        private static int Step(double metres) => (int)Math.Floor(metres / BlockM);
    }
}
