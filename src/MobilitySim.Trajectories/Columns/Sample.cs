using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>Some of a table's rows, as a table of their own, on which columns are tried out.</summary>
/// <param name="Table">It has only those rows.</param>
/// <param name="Rows">In the file's order.</param>
/// <param name="IsHead">Whether they are only the first, which may be from before the take-off.</param>
internal sealed record Sample(Table Table, Row[] Rows, bool IsHead)
{
    private const int MostRows = 2000;

    // Runs of neighbours show whether a column is smooth, which rows far apart could not.
    private const int RunLength = 25;
    private const int MostFaults = 20;

    public static Sample HeadOf(Table table)
    {
        List<Row> rows = [];
        UpToFault(() =>
            table.Read(all =>
            {
                rows.AddRange(all.Take(MostRows + 1));
                return true;
            })
        );
        return Of(table, [.. rows], isHead: rows.Count > MostRows);
    }

    /// <summary>Runs of rows from all over the table, at the cost of a whole pass.</summary>
    public static Sample SpreadOver(Table table)
    {
        List<(int Run, Row Row)> kept = [];
        int count = 0;
        int stride = 1;
        UpToFault(() =>
            table.ForEachRow(row =>
            {
                int run = count++ / RunLength;
                if (run % stride == 0)
                {
                    kept.Add((run, row));
                }

                if (kept.Count > 2 * MostRows)
                {
                    stride *= 2;
                    kept.RemoveAll(entry => entry.Run % stride != 0);
                }
            })
        );
        return Of(table, [.. kept.Select(entry => entry.Row)], isHead: false);
    }

    public Sample Where(Func<Row, bool> isWanted) => Of(Table, [.. Rows.Where(isWanted)], IsHead);

    /// <summary>Each row's value; null where it has none, and for all rows if most cannot be read.</summary>
    public T?[] Try<T>(Func<Row, T?> read)
        where T : struct
    {
        var values = new T?[Rows.Length];
        int readCount = 0;
        int faultCount = 0;
        for (int index = 0; index < Rows.Length && faultCount < readCount + MostFaults; index++)
        {
            faultCount += UpToFault(() => values[index] = read(Rows[index])) ? 0 : 1;
            readCount += values[index] is null ? 0 : 1;
        }

        return faultCount > readCount ? new T?[Rows.Length] : values;
    }

    private static Sample Of(Table table, Row[] rows, bool isHead) =>
        new(table with { Source = read => read(rows), Totals = new() }, rows, isHead);

    /// <summary>A fault is refused when the table is really read, with the columns that were chosen.</summary>
    private static bool UpToFault(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
