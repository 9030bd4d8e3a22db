using System.Text.RegularExpressions;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>
/// Something that a mast's row may give for each of its sectors: in numbered columns, or as a list in one cell, such as
/// 0/120/240.
/// </summary>
internal sealed partial record SectorValues(Column[] Columns)
{
    /// <summary>Null if the table has no column for the role.</summary>
    public static SectorValues? Find(Table table, Role role, string[] context)
    {
        Column[] candidates = table.Candidates(role, [.. context, "a", "b", "c", "d", "s", "alpha", "beta", "gamma"]);
        Column[] alike = Array.FindAll(candidates, column => column.Rank == candidates[0].Rank);
        bool areNumbered =
            alike.Length > 1
            && alike.All(IsLabelled)
            && alike.DistinctBy(column => string.Join(' ', column.Match.OtherWords)).Count() == alike.Length;
        if (areNumbered)
        {
            return new SectorValues(Array.ConvertAll(alike, column => table.WithKnownUnit(role, column)));
        }

        return table.Find(role, context) is Column only ? new SectorValues([only]) : null;
    }

    /// <summary>Each sector's text, as a row that has just that in the column.</summary>
    public List<(Row Row, Column Column)> In(Row row)
    {
        Row With(Column column, string text) => new(row.Line, [.. row.Cells[..Math.Min(column.Index, row.Cells.Length)], text]);

        // One comma between digits is a decimal mark, unless the row's other numbers have points and a bearing follows it.
        bool hasPoints = row.Cells.Any(cell => cell.Contains('.', StringComparison.Ordinal) && Cell.IsNumber(cell));
        bool IsList(string cell) =>
            List().IsMatch(cell)
            && (!Cell.IsNumber(cell) || (hasPoints && cell.Split(',')[1] is { Length: > 1 } and not ['0', ..]));

        return
        [
            .. Columns.SelectMany(column =>
                IsList(row[column])
                    ? Number().Matches(row[column]).Select(number => (With(column, number.Value), column))
                    : [(row, column)]
            ),
        ];
    }

    /// <summary>By a digit or a letter. A longer number, as in tilt_800, is a band.</summary>
    private static bool IsLabelled(Column column) =>
        column.Match.OtherWords.Any(word => word.Length == 1 || word is "alpha" or "beta" or "gamma");

    [GeneratedRegex(@"^\[?[0-9]+(\.[0-9]+)?°?((\s*[/;|,-]\s*|\s+)[0-9]+(\.[0-9]+)?°?)+\]?$")]
    private static partial Regex List();

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();
}
