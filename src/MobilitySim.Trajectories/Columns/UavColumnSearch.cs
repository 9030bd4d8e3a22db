using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>
/// Finds a column of UAVs by what it does, whatever it is called: within each of its values, a position lies near the line
/// between its neighbours in time, and in the whole table it does not.
/// </summary>
internal static class UavColumnSearch
{
    private const int SampleSize = 5000;
    private const double LeastGain = 4;
    private const double LeastStrayInSteps = 0.1;

    // Two receivers on one aircraft disagree by a few metres, but a swarm under a column of ids may fly closer.
    private const double LeastStrayM = 5;
    private const double LeastStrayOfIdsM = 0.2;

    private static readonly string[] IdWords = Role.Words("id name callsign agent robot node aircraft quad ue");

    public static Column? Find(Table table, TrackColumns columns, Track merged)
    {
        Fix[] sample = Sample(merged);
        double strayM = MeanStrayM(merged, [sample]);
        double stepM = sample.Zip(sample.Skip(1), merged.HorizontalDistanceM).DefaultIfEmpty().Average();
        bool isWorthAPass = sample.Length < SampleSize || strayM > LeastStrayInSteps * stepM;
        if (!(strayM > LeastStrayOfIdsM && isWorthAPass))
        {
            return null;
        }

        HashSet<int> lines = [.. sample.Select(fix => fix.Line)];
        Dictionary<int, Row> rows = table.Read(all => all.Where(row => lines.Contains(row.Line)).ToDictionary(row => row.Line));
        bool IsId(Column column) => table.Header.Titles[column.Index].Words is [.., string last] && IdWords.Contains(last);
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

            return IsId(column) && groups.All(group => group.Length < 3) ? 0 : MeanStrayM(merged, groups);
        }

        return table
            .Header.Row.Cells.Select((title, index) => Column.Plain(index, title))
            .ExceptBy(columns.Used.Select(column => column.Index), column => column.Index)
            .Where(column => strayM > LeastStrayM || IsId(column))
            .Select(column => (Column: column, StrayM: StrayWithinM(column)))
            .Where(candidate => candidate.StrayM * LeastGain < strayM)
            .OrderBy(candidate => (!IsId(candidate.Column), candidate.StrayM))
            .Select(candidate => candidate.Column)
            .FirstOrDefault();
    }

    /// <summary>The middle of the flight, where UAVs that start at different times are all in the air.</summary>
    private static Fix[] Sample(Track track) =>
        [
            .. track
                .Fixes.Where(fix => double.IsFinite(fix.TimeS))
                .OrderBy(fix => fix.TimeS)
                .Skip((track.Fixes.Count - SampleSize) / 2)
                .Take(SampleSize),
        ];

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
