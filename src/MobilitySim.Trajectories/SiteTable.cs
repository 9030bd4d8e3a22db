using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories;

/// <summary>A row of a table of stations. What the table does not give is null.</summary>
internal sealed record Site(
    double East,
    double North,
    double? HeightM,
    double? BearingDeg,
    double? TiltDeg,
    int? Antennas,
    int Line
);

/// <summary>A table of stations, or OpenCelliD's table of cells.</summary>
internal sealed class SiteTable
{
    private static readonly Role Height = new("height", Role.Lengths, "height", "antennaheight", "z", "heightagl", "agl");
    private static readonly Role Bearing = new("bearing", Role.Angles, "bearing", "azimuth", "direction", "heading");
    private static readonly Role Tilt = new("tilt", Role.Angles, "tilt", "downtilt");
    private static readonly Role Antennas = new("antennas", Role.NoUnits, "antennas", "antennacount", "numantennas");
    private static readonly Role Cell = new("mcc", Role.NoUnits, "mcc");

    private readonly Table _table;
    private readonly Coordinates _place;
    private readonly Column?[] _optional;

    public SiteTable(InputFile file, TableOptions options)
    {
        _table = Table.Open(file, options);
        _place = Coordinates.Of(_table);
        _optional = [.. new[] { Height, Bearing, Tilt, Antennas }.Select(_table.Find)];
    }

    public static IEnumerable<string> RoleNames =>
        new[] { Role.X, Role.Y, Role.Latitude, Role.Longitude, Height, Bearing, Tilt, Antennas }.Select(role => role.Name);

    public bool IsGeographic => _place.IsGeographic;

    /// <summary>Whether the rows are cells from all over the world, rather than the user's own stations.</summary>
    public bool ListsCells => _table.Header.Has(Cell) && IsGeographic;

    public string Source =>
        "columns "
        + string.Join(
            ", ",
            new[] { _place.East, _place.North }.Concat(_optional).OfType<Column>().Select(column => Wording.Quote(column.Title))
        );

    public void ForEach(Action<Site> visit)
    {
        var numbers = new NumberReader(_table, [_place.East, _place.North, .. _optional]);
        _table.ForEachRow(row =>
        {
            double? Optional(int index, double least, double most) =>
                _optional[index] is not Column column || row[column].Length == 0 ? null
                : numbers.Read(row, column, most) is var value && value >= least && (index != 3 || double.IsInteger(value))
                    ? value
                : throw _table.Refuse(
                    row,
                    column,
                    $"{Wording.Quote(row[column])} is not {(index == 3 ? "a whole number " : "")}from {least} to {most}"
                );

            (double east, double north) = _place.Read(row, numbers);
            visit(
                new Site(
                    east,
                    north,
                    Optional(0, 0, 1000),
                    Optional(1, -360, 360),
                    Optional(2, -90, 90),
                    (int?)Optional(3, 1, 128),
                    row.Line
                )
            );
        });
    }
}
