using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>The rows that people add below a table, such as "Total" and "Average".</summary>
internal sealed class TotalRows
{
    private const int LastRowCount = 8;

    private static readonly string[] Labels = Role.Words(
        "total totals grandtotal sum summe gesamt",
        "average avg mean median min max minimum maximum count std stddev stdev standarddeviation"
    );

    private string[] _labels = [];

    /// <summary>Of the last pass that reached the table's end.</summary>
    public IEnumerable<string> Warnings =>
        _labels is []
            ? []
            :
            [
                $"left out the {(_labels.Length == 1 ? "row" : "rows")} {Wording.Series(_labels.Select(Wording.Quote))} "
                    + "below the table",
            ];

    public IEnumerable<Row> Without(IEnumerable<Row> rows)
    {
        Queue<Row> held = [];
        foreach (Row row in rows)
        {
            held.Enqueue(row);
            if (held.Count > LastRowCount)
            {
                yield return held.Dequeue();
            }
        }

        // A UAV of such a name has more rows than one. A lone "Max" is a name.
        List<Row> last = [.. held];
        bool IsTotal(Row row) => LabelOf(row) is string label && last.Count(other => other.Cells.Contains(label)) == 1;
        string[] labels = [.. last.Skip(1).Reverse().TakeWhile(IsTotal).Reverse().Select(LabelOf).OfType<string>()];
        _labels = labels is [string only] && Title.Squeeze(only) == "max" ? [] : labels;
        foreach (Row row in last.SkipLast(_labels.Length))
        {
            yield return row;
        }
    }

    /// <summary>Only a row's first text counts, since a later one may be an operator's name or a signal's quality.</summary>
    private static string? LabelOf(Row row) =>
        Array.Find(row.Cells, cell => cell.Length > 0 && !Cell.IsNumber(cell)) is string text
        && Labels.Contains(Title.Squeeze(text.Split('(')[0]))
        && (
            text == Array.Find(row.Cells, cell => cell.Length > 0) || text.StartsWith("total", StringComparison.OrdinalIgnoreCase)
        )
            ? text
            : null;
}
