using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Chooses the flights among a JSON file's tables. The others may be a fence, rally points or stations.</summary>
internal static partial class JsonTracks
{
    public static TrackFile Decode(List<JsonFind> finds, ReadOptions options)
    {
        JsonFind lead = Lead(JsonFind.Credible(finds), options);
        List<JsonFind> flown = finds.FindAll(find => find == lead || FliesWith(find, lead));
        bool haveOwnNames = flown.DistinctBy(find => find.Owner).Count() == flown.Count;
        TrackFile file = SheetTracks.Decode(
            flown.ConvertAll(find => (haveOwnNames ? find.Owner : find.Path, find.Table)),
            table => TableTrackReader.Decode(table, options),
            noun: "list"
        );
        string[] leftOut = [.. finds.Except(flown).Select(find => find.Name)];
        if (leftOut is [] && lead.IsAtTop)
        {
            return file;
        }

        string used = Wording.List(flown.Select(find => find.Name));
        string others = leftOut is [] ? "the rest of the file" : Wording.List(leftOut);
        return file.Warning($"flew {used}, and left out {others}; to fly another list, save it as a file of its own");
    }

    private static bool IsTimed(JsonFind find) => find.Table.Header.Has(FlightRoles.Time, loosely: true);

    /// <summary>The longest at the top, unless it has no times and is no path either.</summary>
    private static JsonFind Lead(List<JsonFind> finds, ReadOptions options)
    {
        static (bool, bool, bool, int, int) Rank(JsonFind find) =>
            (
                find.KeyFit >= 0,
                IsTimed(find),
                find.Table.Header.Has(FlightRoles.Altitude, loosely: true),
                find.KeyFit,
                find.RowCount
            );

        JsonFind best = finds.OrderByDescending(Rank).First();
        JsonFind? top = finds.Where(find => find.IsAtTop).MaxBy(find => find.RowCount);
        return top is not null && (top == best || IsTimed(top) || CanBeFlown(top, options)) ? top : best;
    }

    private static bool CanBeFlown(JsonFind find, ReadOptions options)
    {
        try
        {
            return TableTrackReader.Decode(find.Table, options).Tracks.Any(track => track.Fixes.Count > 1);
        }
        catch (BadInputException)
        {
            return false;
        }
    }

    /// <summary>Lists are a fleet if their paths differ only in which UAV they name.</summary>
    private static bool FliesWith(JsonFind find, JsonFind lead) =>
        find.Table.Header.Row.Cells.SequenceEqual(lead.Table.Header.Row.Cells)
        && UavLabel().Replace(find.Path, "") == UavLabel().Replace(lead.Path, "");

    // A number, as in "fleet[0]" and "uav2"; a letter, as in "uav_b"; or any key below a fleet's, as in "drones.hawk".
    [GeneratedRegex(
        @"\d+|(?<=uav|drone)[_ -]?[a-z]\b"
            + @"|(?<=\b(fleet|uavs|drones|vehicles|agents|aircraft|flights|tracks|trajectories)\.)[^.\[]+",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UavLabel();
}
