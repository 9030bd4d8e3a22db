using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Chooses the flights among a JSON file's tables. The others may be a fence, rally points or stations.</summary>
internal static class JsonTracks
{
    public static TrackFile Decode(List<JsonFind> finds, ReadOptions options)
    {
        JsonFind lead = Lead(finds);
        List<JsonFind> flown = finds.FindAll(find => find == lead || FliesWith(find, lead));
        bool haveOwnNames = flown.DistinctBy(find => find.Owner).Count() == flown.Count;
        TrackFile file = SheetTracks.Decode(
            flown.ConvertAll(find => (haveOwnNames ? find.Owner : find.Path, find.Table)),
            table => TableTrackReader.Decode(table, options),
            noun: "list"
        );
        string[] leftOut = [.. finds.Except(flown).Select(find => Wording.Quote(find.Path))];
        if (leftOut is [] && lead.IsAtTop)
        {
            return file;
        }

        string used = lead.Path.Length > 0 ? Wording.List(flown.Select(find => Wording.Quote(find.Path))) : "the outer list";
        string others = leftOut is [] ? "the rest of the file" : Wording.List(leftOut);
        return file.Warning($"flew {used}, and left out {others}");
    }

    private static bool IsTimed(JsonFind find) => find.Table.Header.Has(FlightRoles.Time, loosely: true);

    /// <summary>The longest at the top, unless it has no times and a longer one has.</summary>
    private static JsonFind Lead(List<JsonFind> finds)
    {
        JsonFind? top = finds.Where(find => find.IsAtTop).MaxBy(find => find.RowCount);
        JsonFind best = finds.OrderByDescending(find => (IsTimed(find), find.RowCount)).First();
        return top is null || (!IsTimed(top) && IsTimed(best) && best.RowCount > top.RowCount) ? best : top;
    }

    /// <summary>Lists without times are UAVs only under the same key, as in "fleet[0].path" and "fleet[1].path".</summary>
    private static bool FliesWith(JsonFind find, JsonFind lead)
    {
        static IEnumerable<string> Titles(JsonFind each) => each.Table.Header.Row.Cells;
        static string Key(JsonFind each) => each.Path.Split('.')[^1];

        return Titles(find).SequenceEqual(Titles(lead)) && (IsTimed(lead) || Key(find) == Key(lead));
    }
}
