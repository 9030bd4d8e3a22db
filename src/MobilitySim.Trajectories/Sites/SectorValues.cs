using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>
/// Something that a mast's row may give for each of its sectors: in numbered columns, or as a list in one cell, such as
/// 0/120/240.
/// </summary>
internal sealed partial record SectorValues(Column[] Columns)
{
    /// <summary>Null if the table has no column for the role. A column with no values gives way to one that has some.</summary>
    /// <param name="sample">The table's first rows.</param>
    /// <param name="role">The role.</param>
    /// <param name="context">Words of the position's titles.</param>
    /// <param name="isNeeded">If not, a tie or an unknown unit gives null instead of a refusal.</param>
    public static SectorValues? Find(Sample sample, Role role, string[] context, bool isNeeded = true)
    {
        Table table = sample.Table;
        Column[] Filled(Column[] all) =>
            Array.FindAll(all, column => sample.Rows.Any(row => !Cell.IsMissing(row[column]))) is [_, ..] filled ? filled : all;

        SectorValues? Of(Column[] columns) =>
            isNeeded || !columns.Any(column => double.IsNaN(column.Factor))
                ? new SectorValues(Array.ConvertAll(columns, column => table.WithKnownUnit(role, column)))
                : null;

        Column[] candidates = table.Candidates(role, [.. context, "a", "b", "c", "d", "s", "alpha", "beta", "gamma"]);
        Column[] withValues = Filled(candidates);
        Column[] alike = Array.FindAll(candidates, column => column.Rank == withValues[0].Rank);
        bool areNumbered =
            alike.Length > 1
            && alike.All(IsLabelled)
            && alike.DistinctBy(column => string.Join(' ', column.Match.OtherWords)).Count() == alike.Length;
        if (areNumbered)
        {
            return Of(alike);
        }

        if (Filled(table.Candidates(role, context)) is not [Column best, .. Column[] others])
        {
            return null;
        }

        Column? twin = Array.Find(others, other => other.Rank == best.Rank && Differ(sample, best, other));
        return twin is null ? Of([best])
            : isNeeded ? throw table.RefuseTie(role, best, twin)
            : null;
    }

    /// <summary>As <see cref="Find"/>, but a column of zeros gives way too.</summary>
    public static SectorValues? FindAngles(Sample sample, Role role, string[] context, List<string> warnings)
    {
        SectorValues? best = Find(sample, role, context);
        SectorValues? filled = sample
            .Table.Candidates(role, context)
            .Select(column => new SectorValues([column]))
            .FirstOrDefault(other => other.NumbersIn(sample.Rows).Any(value => value != 0));
        if (best?.IsZeroIn(sample) != true || filled is null)
        {
            return best;
        }

        warnings.Add(best.PassedOver(sample.Table.Header, role));
        return filled;
    }

    /// <summary>Whether some row has another value in one column than in the other.</summary>
    public static bool Differ(Sample sample, Column first, Column second)
    {
        const double RoundingError = 0.5;
        bool AreSame(Row row) =>
            row[first] == row[second]
                ? first.Factor == second.Factor || Cell.IsMissing(row[first])
                : Math.Abs(NumberIn(row, first) - NumberIn(row, second)) <= RoundingError;

        return !sample.Rows.All(AreSame);
    }

    /// <summary>In SI units or degrees; NaN if the cell is no plain number.</summary>
    public static double NumberIn(Row row, Column column) => PlainText.NumberOrNaN(row[column]) * column.Factor;

    public bool IsMissingIn(Row row) => Columns.All(column => Cell.IsMissing(row[column]));

    /// <summary>The row's first number; 0 if it has none.</summary>
    public double FirstIn(Row row) => NumbersIn([row]).FirstOrDefault();

    public bool IsZeroIn(Sample sample) => NumbersIn(sample.Rows).Distinct().ToArray() is [0];

    /// <summary>The warning for a column of zeros.</summary>
    public string PassedOver(Header header, Role role) =>
        $"{Wording.Quote(Columns[0].Title)} is 0 throughout, and is not used (use it with {header.FlagFor(role, Columns[0])})";

    /// <summary>Every sector's value on these rows, where it is a plain number.</summary>
    public double[] NumbersIn(IEnumerable<Row> rows) =>
        [.. rows.SelectMany(In).Select(cell => NumberIn(cell.Row, cell.Column)).Where(double.IsFinite)];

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
