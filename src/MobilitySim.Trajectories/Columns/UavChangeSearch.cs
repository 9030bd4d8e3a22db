using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>A column that changes just where the position jumps, as when UAVs fly one after the other.</summary>
/// <param name="Column">The column.</param>
/// <param name="IsSure">Whether it is an id, and the track's aircraft could not have flown those jumps.</param>
/// <param name="Jump">The first, in words.</param>
internal sealed record UavChange(Column Column, bool IsSure, string Jump);

internal static class UavChangeSearch
{
    private const double ShortestJumpM = 20;
    private const double TimesUsualSpeed = 3;
    private const double FastMps = 30;

    // A receiver that finds a better fix steps less far than this.
    private const double FarM = 100;

    // A pause like this may be the one between two flights.
    private const double ShortestPauseS = 30;
    private const double TimesUsualStep = 10;

    public static UavChange? Find(Table table, TrackColumns columns, Track merged)
    {
        double tooFastMps = Math.Max(FastMps, TimesUsualSpeed * merged.SpeedMps(share: 0.75));
        double pauseS = Math.Max(ShortestPauseS, TimesUsualStep * Series.Median(merged.SomeLegs().Select(leg => leg.TimeS)));
        Dictionary<int, Leg> jumps = Enumerable
            .Range(1, Math.Max(0, merged.Fixes.Count - 1))
            .Select(merged.LegTo)
            .Where(leg => leg is { DistanceM: > ShortestJumpM, TimeS: > 0 } && (leg.SpeedMps > tooFastMps || leg.TimeS > pauseS))
            .Take(TrackFile.MostTracks + 1)
            .ToDictionary(jump => merged.Fixes[jump.End].Line);
        if (jumps.Count is 0 or > TrackFile.MostTracks)
        {
            return null;
        }

        UavChange? Judge(Column column, List<Leg> legs)
        {
            int[] starts = [0, .. legs.Select(leg => leg.End), merged.Fixes.Count];
            bool areTracks = starts.Zip(starts.Skip(1)).All(run => run.Second - run.First > 1);
            bool areFast = 2 * legs.Count(leg => leg.SpeedMps > tooFastMps) > legs.Count;
            bool isId = FlightRoles.IsId(table.Header, column);
            string jump = $"{legs[0].DistanceM:N0} m in {legs[0].TimeS:G3} s at {table.RowNoun} {merged.Fixes[legs[0].End].Line}";
            return areTracks && (isId || (areFast && legs[0].DistanceM > FarM))
                ? new UavChange(column, isId && areFast, jump)
                : null;
        }

        return ChangingOnlyAt(jumps, table, columns, merged)
            .Where(change => change.Value.Count > 0)
            .Select(change => Judge(change.Key, change.Value))
            .OfType<UavChange>()
            .MinBy(change => (!change.IsSure, !FlightRoles.IsId(table.Header, change.Column), change.Column.Index));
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
}
