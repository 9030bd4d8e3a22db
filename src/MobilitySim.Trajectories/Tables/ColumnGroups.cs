using System.Text.RegularExpressions;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Finds the numbered sets of columns in a table that has one for each UAV, such as x1, y1, z1, x2, y2, z2.</summary>
internal static partial class ColumnGroups
{
    /// <summary>A header for each set, in which its titles have lost their number and the other sets' are blank.</summary>
    public static (string Name, Header Header)[] Of(Header header)
    {
        if (Coordinates.AreNamedBy(header, loosely: false))
        {
            return [];
        }

        Match[] labels = Array.ConvertAll(header.Row.Cells, title => Label().Match(title));
        var sets = Enumerable
            .Range(0, labels.Length)
            .Where(index => labels[index].Success)
            .GroupBy(index => labels[index].Groups["number"].Value)
            .Where(set => set.Count() > 1);
        Title Unlabelled(int index) =>
            new(
                header.Row.Cells[index].Remove(labels[index].Index, labels[index].Length),
                new UnitText(header.Titles[index].Unit, [])
            );

        // Beside a position with known words, numbered sets with unknown ones are its motors or markers.
        bool hasPosition = Placement.AllIn(header).Any(place => !place.IsGuess);
        bool NamesCoordinates(IEnumerable<int> set)
        {
            Title[] titles = [.. set.Select(Unlabelled)];
            var row = new Row(header.Row.Line, Array.ConvertAll(titles, title => title.Text));
            return Placement
                .AllIn(new Header(row, header.Options, header.Subject, titles))
                .Any(place => !place.IsGuess || !hasPosition);
        }

        IGrouping<string, int>[] placed = [.. sets.Where(NamesCoordinates).OrderBy(set => (set.Key.Length, set.Key))];
        var blank = new Title("#");
        Header Of(IGrouping<string, int> set)
        {
            Title[] titles = [.. header.Titles.Select((title, index) => labels[index].Success ? blank : title)];
            foreach (int index in set)
            {
                titles[index] = Unlabelled(index);
            }

            return new Header(header.Row, header.Options, header.Subject, titles);
        }

        return placed.Length < 2 ? [] : Array.ConvertAll(placed, set => (set.Key, Of(set)));
    }

    // The receivers and sensors of one aircraft are numbered too.
    [GeneratedRegex(
        @"((uav|drone|ue|agent|vehicle|robot|node)[_ ]?)?"
            + @"(?<!(gps|gnss|imu|ekf|atti|wgs|[0-9])[_ (\[]?)(?<number>[0-9]{1,3})(?![0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Label();
}
