using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>
/// Finds a column of UAVs that fly at the same time by what it does, whatever it is called. Within each of its values, no
/// time repeats and a position lies near the line between its neighbours; in the whole table, that is not so.
/// </summary>
internal static class UavColumnSearch
{
    private const int SampleSize = 5000;
    private const double LeastGain = 4;
    private const double LeastStrayInSteps = 0.1;

    // Two receivers on one aircraft disagree by a few metres, but a swarm under a column of ids may fly closer.
    private const double LeastStrayM = 5;
    private const double LeastStrayOfIdsM = 0.2;

    private const double LeastRepeatedShare = 0.25;

    /// <summary>Null if there is one UAV. Rows that can only be several are refused if no column tells them apart.</summary>
    public static Column? Find(Table table, TrackColumns columns, Track merged)
    {
        Fix[] sample = Middle(merged);
        double strayM = MeanStrayM(merged, [sample]);
        double stepM = sample.Zip(sample.Skip(1), merged.HorizontalDistanceM).DefaultIfEmpty().Average();
        bool isWorthAPass = sample.Length < SampleSize || strayM > LeastStrayInSteps * stepM;
        if (!(strayM > LeastStrayOfIdsM && isWorthAPass))
        {
            return null;
        }

        HashSet<int> lines = [.. sample.Select(fix => fix.Line)];
        Dictionary<int, Row> rows = table.Read(all => all.Where(row => lines.Contains(row.Line)).ToDictionary(row => row.Line));
        (Fix First, Fix Second)[] clashes = Clashes(merged, sample, stepM);
        bool IsId(Column column) => FlightRoles.IsId(table.Header, column);
        double StrayWithinM(Column column)
        {
            string[] names = Array.ConvertAll(sample, fix => rows[fix.Line][column]);
            Fix[][] groups =
            [
                .. sample.Zip(names).GroupBy(pair => pair.Second, pair => pair.First).Select(group => group.ToArray()),
            ];

            // UAVs fly at the same time, whereas the legs or modes of one flight follow each other.
            int switches = names.Zip(names.Skip(1)).Count(pair => pair.First != pair.Second);
            bool areUavs = groups.Length > 1 && groups.Length * 2 <= sample.Length && switches >= (2 * groups.Length) - 1;
            if (!areUavs || names.Contains(""))
            {
                return double.NaN;
            }

            bool endsClashes = clashes.Length > 0 && groups.Sum(group => Repeats(group).Count()) * LeastGain < clashes.Length;
            double withinM = IsId(column) && groups.All(group => group.Length < 3) ? 0 : MeanStrayM(merged, groups);

            // Waypoints stray at every corner, so the repeated times have the last word.
            return endsClashes && !(withinM * LeastGain < strayM) ? strayM / (LeastGain + 1) : withinM;
        }

        Column? found = columns
            .Unused(table)
            .Where(column => strayM > LeastStrayM || IsId(column))
            .Select(column => (Column: column, StrayM: StrayWithinM(column)))
            .Where(candidate => candidate.StrayM * LeastGain < strayM)
            .OrderBy(candidate => (!IsId(candidate.Column), candidate.StrayM))
            .Select(candidate => candidate.Column)
            .FirstOrDefault();
        double apartM = Series.Median(clashes.Select(pair => merged.KnownDistanceM(pair.First, pair.Second)));
        return found is null && apartM > LeastStrayM
            ? throw table.Refuse(
                rows[clashes[0].Second.Line],
                $"has the time of {table.RowNoun} {clashes[0].First.Line} at another place, and so do many rows, typically "
                    + $"{apartM:N0} m away, as if the table held several UAVs. Name their column with --column uav=HEADER, or "
                    + "keep the first position of each time with --column uav=none"
            )
            : found;
    }

    private static IEnumerable<(Fix First, Fix Second)> Repeats(Fix[] fixes) =>
        fixes.Zip(fixes.Skip(1)).Where(pair => pair.First.TimeS == pair.Second.TimeS);

    /// <summary>The repeated times, if they are many, and are not just those of a coarse clock along one smooth path.</summary>
    private static (Fix, Fix)[] Clashes(Track track, Fix[] sample, double stepM)
    {
        (Fix, Fix)[] repeats = [.. Repeats(sample)];
        Fix[] evenlyTimed = [.. sample.Select((fix, index) => fix with { TimeS = index })];
        bool isOnePath = MeanStrayM(track, [evenlyTimed]) * LeastGain < stepM;
        return repeats.Length < Math.Max(2, LeastRepeatedShare * sample.Length) || isOnePath ? [] : repeats;
    }

    /// <summary>The middle of the flight, where UAVs that start at different times are all in the air.</summary>
    private static Fix[] Middle(Track track) =>
        [.. track.TimedFixes().Skip((track.Fixes.Count - SampleSize) / 2).Take(SampleSize)];

    /// <summary>How far a position lies from where its two neighbours put it. NaN if none has two.</summary>
    private static double MeanStrayM(Track track, Fix[][] groups)
    {
        double sumM = 0;
        int count = 0;
        foreach (Fix[] fixes in groups)
        {
            for (int index = 1; index + 1 < fixes.Length; index++)
            {
                (Fix before, Fix fix, Fix after) = (fixes[index - 1], fixes[index], fixes[index + 1]);
                double share = after.TimeS > before.TimeS ? (fix.TimeS - before.TimeS) / (after.TimeS - before.TimeS) : 0.5;
                Fix expected = fix with
                {
                    East = double.Lerp(before.East, after.East, share),
                    North = double.Lerp(before.North, after.North, share),
                    AltitudeM = double.Lerp(before.AltitudeM, after.AltitudeM, share),
                };
                sumM += track.KnownDistanceM(fix, expected);
                count++;
            }
        }

        return sumM / count;
    }
}
