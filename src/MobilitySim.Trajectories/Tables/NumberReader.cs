using System.Globalization;
using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>
/// Reads a table's numbers with either decimal mark. "1,234" could be either a thousand or about one: the table's
/// other cells decide, and where they do not, it is refused.
/// </summary>
internal sealed partial class NumberReader(Table table, IEnumerable<Column?> numericColumns)
{
    private readonly Lazy<DecimalMark?> _mark = new(() =>
        table.Options.DecimalMark ?? Survey(table, [.. numericColumns.OfType<Column>()])
    );

    /// <summary>The cell in SI units or degrees, at most <paramref name="largest"/> in size.</summary>
    public double Read(Row row, Column column, double largest)
    {
        string cell = row[column];
        double value =
            TryRead(row, column) * column.Factor
            ?? Metres(cell, column)
            ?? throw table.Refuse(
                row,
                column,
                cell.Length == 0 ? "the value is missing" : $"{Wording.Quote(cell)} is not a number"
            );
        return Math.Abs(value) <= largest
            ? value
            : throw table.Refuse(row, column, $"{Wording.Quote(cell)} is out of range (at most ±{largest / column.Factor:G6})");
    }

    /// <summary>The cell as written, or null if it is no finite number.</summary>
    public double? TryRead(Row row, Column column)
    {
        string cell = row[column];
        bool pointIsDecimal =
            table.Options.DecimalMark is DecimalMark.Point
            || (table.Options.DecimalMark is null && table.Separator is ',' or DelimitedText.Spaces or null);
        if ((pointIsDecimal || !cell.Contains('.', StringComparison.Ordinal)) && Parse(cell) is double plain)
        {
            return plain;
        }

        (double? withPoint, double? withComma) = Readings(cell);
        if (withPoint is null || withComma is null || withPoint == withComma)
        {
            return withPoint ?? withComma;
        }

        // Tab-separated files come from programs, which do not group thousands.
        DecimalMark? mark = _mark.Value
            ?? (table.Separator != ';' && cell.Contains('.', StringComparison.Ordinal) ? DecimalMark.Point : null);
        return mark switch
        {
            DecimalMark.Point => withPoint,
            DecimalMark.Comma => withComma,
            _ when IsInDegrees(column) => Math.MinMagnitude(withPoint.Value, withComma.Value),
            _ => throw table.Refuse(
                row,
                column,
                $"{Wording.Quote(cell)} could be {withPoint} or {withComma}; say which with --decimal point or --decimal comma"
            ),
        };
    }

    /// <summary>A latitude or a longitude is never in the thousands.</summary>
    private static bool IsInDegrees(Column column) =>
        column.Factor == 1 && Role.Latitude.Headers.Concat(Role.Longitude.Headers).Contains(column.Meaning);

    /// <summary>A length with its unit in the cell, as in "42 m". ExifTool adds the surface.</summary>
    private static double? Metres(string cell, Column column)
    {
        Match length = Length().Match(cell);
        double? factor = Array.Find(Unit.Lengths, unit => unit.Name == length.Groups["unit"].Value)?.Factor;
        double sign = length.Groups["below"].Success ? -1 : 1;
        bool isLength = column.Unit is null || Array.Exists(Unit.Lengths, unit => unit.Name == column.Unit);
        return isLength ? sign * factor * Parse(length.Groups["number"].Value) : null;
    }

    private static DecimalMark? Survey(Table table, Column[] columns)
    {
        bool point = false,
            comma = false;
        table.ForEachRow(row =>
        {
            foreach ((double? withPoint, double? withComma) in columns.Select(column => Readings(row[column])))
            {
                point |= withPoint is not null && withComma is null;
                comma |= withComma is not null && withPoint is null;
            }
        });
        return point == comma ? null
            : point ? DecimalMark.Point
            : DecimalMark.Comma;
    }

    private static (double? WithPoint, double? WithComma) Readings(string cell)
    {
        string plain = cell.Replace('\u2212', '-');
        string swapped = string.Concat(
            plain.Select(letter =>
                letter switch
                {
                    ',' => '.',
                    '.' => ',',
                    _ => letter,
                }
            )
        );
        return (ParseGrouped(plain), ParseGrouped(swapped));
    }

    private static double? ParseGrouped(string cell) =>
        Parse(
            Grouped().IsMatch(cell)
                ? string.Concat(cell.Where(letter => char.IsAsciiDigit(letter) || letter is '-' or '.'))
                : cell
        );

    private static double? Parse(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    [GeneratedRegex(@"^(?<number>[+-]?[0-9.]+) ?(?<unit>[a-z]+)( (Above|(?<below>Below)) Sea Level)?$")]
    private static partial Regex Length();

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}([,'’ \u00A0\u202F]\d{3})+(\.\d+)?$")]
    private static partial Regex Grouped();
}
