using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>
/// The flights in a workbook's sheets or a JSON file's lists. Those with one header are a UAV each; others may be stations,
/// or a copy.
/// </summary>
internal static class SheetTracks
{
    private const double SamePlaceM = 1;

    public static TrackFile Decode(List<(string Name, Table Table)> sheets, Func<Table, TrackFile> decode, string noun = "sheet")
    {
        static IEnumerable<string> NamesIn(Table table) =>
            table.Header.Titles.Select(title => title.Name).Where(name => name.Length > 0);

        // Stations may come first, but have no times.
        Table lead = sheets.OrderBy(sheet => !sheet.Table.Header.Has(FlightRoles.Time, loosely: true)).First().Table;
        List<(string Name, TrackFile File)> flown = [];
        List<string> leftOut = [];
        foreach ((string name, Table table) in sheets)
        {
            TrackFile? file = NamesIn(table).SequenceEqual(NamesIn(lead)) ? decode(table) : null;
            if (file is not null && (table == lead || !flown.Exists(earlier => AddsNothing(file, earlier.File))))
            {
                flown.Add((name, file));
            }
            else
            {
                leftOut.Add(Wording.Quote(name));
            }
        }

        TrackFile all = flown is [var only]
            ? only.File
            : TrackFile.Together(
                flown,
                $"each of {flown.Count:N0} {noun}s with the same header is taken as a UAV (fly fewer with --track)"
            );
        return leftOut is []
            ? all
            : all.Warning(
                $"left out {Wording.List(leftOut)}, with other columns or no further flight; to fly such a {noun}, save "
                    + "it as a file of its own"
            );
    }

    /// <summary>Whether it is empty, or mostly has the other's places at the other's times, as a cleaned copy does.</summary>
    private static bool AddsNothing(TrackFile file, TrackFile other)
    {
        ILookup<double, Fix> known = other.Tracks.SelectMany(track => track.Fixes).ToLookup(fix => fix.TimeS);
        bool IsKnown(Track track, Fix fix) =>
            double.IsFinite(fix.TimeS) && known[fix.TimeS].Any(twin => track.KnownDistanceM(fix, twin) < SamePlaceM);

        return file.Tracks.All(track => 10 * track.Fixes.Count(fix => !IsKnown(track, fix)) <= track.Fixes.Count);
    }
}
