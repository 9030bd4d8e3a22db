using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>A column that changes just where the position jumps, as when UAVs fly one after the other.</summary>
/// <param name="Column">The column.</param>
/// <param name="IsSure">Whether no aircraft could have flown those jumps. Otherwise they may be gaps in one flight.</param>
/// <param name="Jump">The first, in words.</param>
internal sealed record UavChange(Column Column, bool IsSure, string Jump);

internal static class UavChangeSearch
{
    private const double ShortestJumpM = 20;
    private const double TimesUsualSpeed = 3;
    private const double TimesUsualStep = 10;
    private const double FastMps = 30;
    private const int LegsLookedAt = 2000;

    public static UavChange? Find(Table table, TrackColumns columns, Track merged)
    {
        Dictionary<int, Leg> jumps = Jumps(merged)
            .Take(TrackFile.MostTracks + 1)
            .ToDictionary(jump => merged.Fixes[jump.End].Line);
        if (jumps.Count is 0 or > TrackFile.MostTracks)
        {
            return null;
        }

        Dictionary<Column, List<Leg>> changes = ChangingOnlyAt(jumps, table, columns, merged);
        bool IsId(Column column) => FlightRoles.IsId(table.Header.Titles[column.Index]);
        UavChange Judge(Column column, List<Leg> legs)
        {
            int[] starts = [0, .. legs.Select(leg => leg.End), merged.Fixes.Count];
            bool Flies(int start, int end) =>
                end - start > 2
                && merged.Fixes[start..end].Exists(fix => merged.HorizontalDistanceM(merged.Fixes[start], fix) > ShortestJumpM);
            bool areTracks = starts
                .Zip(starts.Skip(1))
                .All(run => IsId(column) ? run.Second - run.First > 1 : Flies(run.First, run.Second));
            string jump = $"{legs[0].DistanceM:N0} m in {legs[0].TimeS:G3} s at {table.RowNoun} {merged.Fixes[legs[0].End].Line}";
            return new UavChange(column, areTracks && legs.Count(leg => leg.SpeedMps > FastMps) * 2 > legs.Count, jump);
        }

        return changes
            .Where(change => change.Value.Count > 0)
            .Select(change => Judge(change.Key, change.Value))
            .Where(change => change.IsSure || IsId(change.Column))
            .OrderBy(change => (!change.IsSure, !IsId(change.Column), change.Column.Index))
            .FirstOrDefault();
    }

    /// <summary>Legs that are far faster, or take far longer, than the track's usual ones.</summary>
    private static IEnumerable<Leg> Jumps(Track track)
    {
        List<Fix> fixes = track.Fixes;
        Leg To(int end) =>
            new(end, track.HorizontalDistanceM(fixes[end - 1], fixes[end]), fixes[end].TimeS - fixes[end - 1].TimeS);

        int stride = 1 + (fixes.Count / LegsLookedAt);
        Leg[] usual =
        [
            .. Enumerable
                .Range(0, Math.Max(0, fixes.Count - 1) / stride)
                .Select(step => To(1 + (step * stride)))
                .Where(leg => leg.TimeS > 0),
        ];
        double briskMps = usual.Select(leg => leg.SpeedMps).Order().ElementAtOrDefault(usual.Length * 3 / 4);
        double stepS = Series.Median(usual.Select(leg => leg.TimeS));
        return Enumerable
            .Range(1, Math.Max(0, fixes.Count - 1))
            .Select(To)
            .Where(leg => leg.DistanceM > ShortestJumpM && leg.TimeS > 0)
            .Where(leg => leg.SpeedMps > TimesUsualSpeed * briskMps || leg.TimeS > TimesUsualStep * stepS);
    }

    /// <summary>The jumps at which each column changes. One that also changes elsewhere is left out.</summary>
    private static Dictionary<Column, List<Leg>> ChangingOnlyAt(
        Dictionary<int, Leg> jumps,
        Table table,
        TrackColumns columns,
        Track merged
    )
    {
        Dictionary<Column, List<Leg>> changes = columns.Unused(table).ToDictionary(column => column, _ => new List<Leg>());
        HashSet<int> lines = [.. merged.Fixes.Select(fix => fix.Line)];
        return table.Read(rows =>
        {
            Row? before = null;
            foreach (Row row in rows.Where(row => lines.Contains(row.Line)).TakeWhile(_ => changes.Count > 0))
            {
                foreach (
                    (Column column, List<Leg> legs) in changes.Where(change =>
                        before?[change.Key] is string cell && cell != row[change.Key]
                    )
                )
                {
                    if (jumps.TryGetValue(row.Line, out Leg jump) && row[column].Length > 0 && before?[column].Length > 0)
                    {
                        legs.Add(jump);
                    }
                    else
                    {
                        changes.Remove(column);
                    }
                }

                before = row;
            }

            return changes;
        });
    }

    /// <param name="End">The index of the fix at which it ends.</param>
    /// <param name="DistanceM">Over the ground.</param>
    /// <param name="TimeS">How long it takes.</param>
    private readonly record struct Leg(int End, double DistanceM, double TimeS)
    {
        public double SpeedMps => DistanceM / TimeS;
    }
}
