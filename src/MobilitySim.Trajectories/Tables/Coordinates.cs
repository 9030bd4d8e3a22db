using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A table's horizontal position, in whichever columns it stands.</summary>
internal abstract class Coordinates(Table table, Placement placement)
{
    public const double LargestLocalM = 1e7;

    public bool IsGeographic => placement.IsGeographic;

    public abstract Column[] Columns { get; }

    /// <summary>Words that other titles of the same source may have too, such as "gps".</summary>
    public string[] Context => [.. Columns.SelectMany(column => column.Match.OtherWords).Distinct()];

    public virtual IEnumerable<string> Assumptions
    {
        get
        {
            string titles = Wording.Series(placement.Columns.Select(column => Wording.Quote(column.Title)));
            string flags = string.Join(' ', placement.Roles.Select(role => $"{Table.Subject.ColumnFlag} {role.Name}=HEADER"));
            return placement.IsGuess ? [$"{titles} are taken as the position (change with {flags})"] : [];
        }
    }

    protected Table Table => table;

    /// <param name="header">A row that may be the header.</param>
    /// <param name="loosely">Whether a title may have other words beside the coordinate's.</param>
    public static bool AreNamedBy(Header header, bool loosely) => Placement.AllIn(header, loosely).Length > 0;

    /// <summary>By the titles alone, for places that need not move. Two that fit as well are refused.</summary>
    public static Coordinates Of(Table table) =>
        Placement.AllIn(table.Header) switch
        {
            [Placement best, Placement second, ..] when best.Rank == second.Rank => throw table.RefuseTie(
                best.Role,
                best.First,
                second.First
            ),
            [Placement best, ..] => Of(table, best),
            _ => throw table.RefuseHeader(HeaderSearch.NoCoordinates(table.Header)),
        };

    public static Coordinates Of(Table table, Placement placement)
    {
        Column first = table.WithKnownUnit(placement.Role, placement.First);
        if (placement.Second is null)
        {
            return new PairCoordinates(table, placement);
        }

        Column second = table.WithKnownUnit(placement.SecondRole, placement.Second);
        return placement.IsGeographic
            ? new DegreeCoordinates(table, placement, first, second)
            : new MetreCoordinates(table, placement, first, second);
    }

    public bool IsBlank(Row row)
    {
        foreach (Column column in Columns)
        {
            if (row[column].Length > 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Null where the row has a placeholder instead.</summary>
    public abstract (double East, double North)? Read(Row row, NumberReader numbers);

    protected double Within(Row row, Column column, double degrees, double largest) =>
        Math.Abs(degrees) <= largest
            ? degrees
            : throw table.Refuse(
                row,
                column,
                $"{Wording.Quote(row[column])} is out of range (at most ±{largest / Math.Abs(column.Factor):G6})"
            );
}

/// <summary>Columns of x and y.</summary>
internal sealed class MetreCoordinates(Table table, Placement placement, Column x, Column y) : Coordinates(table, placement)
{
    public Column X { get; } = x;

    public Column Y { get; } = y;

    public override Column[] Columns { get; } = [x, y];

    public override (double East, double North)? Read(Row row, NumberReader numbers) =>
        Cell.IsMissing(row[X]) || Cell.IsMissing(row[Y])
            ? null
            : (numbers.Read(row, X, LargestLocalM), numbers.Read(row, Y, LargestLocalM));
}
