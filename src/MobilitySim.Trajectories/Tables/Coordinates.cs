using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A table's horizontal position, in whichever columns it stands.</summary>
internal abstract class Coordinates
{
    public const double LargestLocalM = 1e7;

    private enum Kind
    {
        Degrees,
        Metres,
        OneColumn,
    }

    public abstract bool IsGeographic { get; }

    public abstract Column[] Columns { get; }

    /// <summary>Words that other titles of the same source may have too, such as "gps".</summary>
    public string[] Context => [.. Columns.SelectMany(column => column.Match.OtherWords).Distinct()];

    public virtual IEnumerable<string> Assumptions => [];

    /// <param name="header">A row that may be the header.</param>
    /// <param name="loosely">Whether a title may have other words beside the coordinate's.</param>
    public static bool AreNamedBy(Header header, bool loosely) => KindOf(header, loosely) is not null;

    public static Coordinates Of(Table table) =>
        KindOf(table.Header, loosely: true) switch
        {
            Kind.Degrees => new DegreeCoordinates(table),
            Kind.Metres => new MetreCoordinates(table),
            Kind.OneColumn => new PairCoordinates(table),
            _ => throw new InvalidOperationException("A table's header names its coordinates."),
        };

    public bool IsBlank(Row row) => Array.TrueForAll(Columns, column => row[column].Length == 0);

    /// <summary>Null where the row has a placeholder instead.</summary>
    public abstract (double East, double North)? Read(Row row, NumberReader numbers);

    protected static double Within(Table table, Row row, Column column, double degrees, double largest) =>
        Math.Abs(degrees) <= largest
            ? degrees
            : throw table.Refuse(
                row,
                column,
                $"{Wording.Quote(row[column])} is out of range (at most ±{largest / column.Factor:G6})"
            );

    /// <summary>The surer pair wins, and degrees where both are as sure.</summary>
    private static Kind? KindOf(Header header, bool loosely)
    {
        bool HasBoth(Role first, Role second, bool loose) =>
            header.Has(first, loose) is not null && header.Has(second, loose) is not null;
        bool IsChosen(Role role) => header.Options.Columns.ContainsKey(role.Name);
        (Kind Kind, Func<bool> Fits)[] order =
        [
            (Kind.Metres, () => IsChosen(Role.X) && HasBoth(Role.X, Role.Y, loosely)),
            (Kind.OneColumn, () => IsChosen(Role.Position) && header.Has(Role.Position) is not null),
            (Kind.Degrees, () => HasBoth(Role.Latitude, Role.Longitude, loosely && IsChosen(Role.Latitude))),
            (Kind.Metres, () => HasBoth(Role.X, Role.Y, loose: false)),
            (Kind.Degrees, () => loosely && HasBoth(Role.Latitude, Role.Longitude, loose: true)),
            (Kind.Degrees, () =>
                loosely
                && AngleColumns.Split(header, Role.Latitude) is not null
                && AngleColumns.Split(header, Role.Longitude) is not null
            ),
            (Kind.Metres, () => loosely && HasBoth(Role.X, Role.Y, loose: true)),
            (Kind.OneColumn, () => loosely && header.Titles.Length > 1 && header.Has(Role.Position) is not null),
        ];
        return order.Where(step => step.Fits()).Select(step => (Kind?)step.Kind).FirstOrDefault();
    }
}

/// <summary>Columns of x and y.</summary>
internal sealed class MetreCoordinates : Coordinates
{
    public MetreCoordinates(Table table)
    {
        X = table.Require(Role.X, []);
        Y = table.Require(Role.Y, X.Match.OtherWords);
        Columns = [X, Y];
    }

    public Column X { get; }

    public Column Y { get; }

    public override bool IsGeographic => false;

    public override Column[] Columns { get; }

    public override (double East, double North)? Read(Row row, NumberReader numbers) =>
        Cell.IsMissing(row[X]) || Cell.IsMissing(row[Y])
            ? null
            : (numbers.Read(row, X, LargestLocalM), numbers.Read(row, Y, LargestLocalM));
}
