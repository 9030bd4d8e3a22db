using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>A row of a table of stations. What the table does not give is null.</summary>
internal sealed record Site(
    double East,
    double North,
    double? HeightM,
    double? BearingDeg,
    double? TiltDeg,
    int? Antennas,
    int Line
)
{
    /// <summary>Or its cell id.</summary>
    public string? Name { get; init; }
}

/// <summary>A table or a map of stations, or a register of cells.</summary>
internal sealed class SiteTable
{
    // An "altitude" beyond this is the ground's.
    private const double TallestUsualMastM = 150;

    private static readonly string[] AllRound = ["omni", "omnidirectional", "nd", "all"];

    private readonly Table _table;
    private readonly Coordinates _place;
    private readonly Column? _height;
    private readonly Column? _bearing;
    private readonly Column? _antennas;
    private readonly int? _nameIndex;

    // The downtilt is the sum of these, each with its sign.
    private readonly (Column Column, int Sign)[] _tilts;
    private readonly List<string> _warnings = [];
    private int _unplacedCount;

    public SiteTable(InputFile file, TableOptions options)
    {
        _table = SiteMaps.Open(file, options);
        _place = Coordinates.AreNamedBy(_table.Header, loosely: true)
            ? Coordinates.Of(_table)
            : throw _table.RefuseHeader(HeaderSearch.NoCoordinates(_table.Header));
        _height = FindHeight();
        _bearing = Find(SiteRoles.Bearing);
        _antennas = _table.Find(SiteRoles.Antennas);
        _tilts = FindTilts();
        _nameIndex = FindName();
    }

    public bool IsGeographic => _place.IsGeographic;

    /// <summary>Whether the rows are cells, which may lie all over the world, rather than the user's own stations.</summary>
    public bool ListsCells => _table.Header.Has(SiteRoles.Country) is not null && IsGeographic;

    public bool ListsBands => _table.Header.Has(SiteRoles.Band, loosely: true) is not null;

    public string Source => "columns " + string.Join(", ", Used.Select(column => Wording.Quote(column.Title)));

    public IEnumerable<string> UnusedTitles =>
        _table.Header.Row.Cells.Where(
            (title, index) => title.Length > 0 && index != _nameIndex && !Used.Any(column => column.Index == index)
        );

    /// <summary>What was assumed or skipped in the last pass.</summary>
    public IEnumerable<string> Warnings =>
        [
            .. _warnings,
            .. _place.Assumptions,
            .. _unplacedCount > 0 ? new[] { $"skipped {Wording.Count(_unplacedCount, "row")} with no position" } : [],
        ];

    private IEnumerable<Column> Used =>
        [
            .. _place.Columns,
            .. new[] { _height, _bearing }.OfType<Column>(),
            .. _tilts.Select(tilt => tilt.Column),
            .. new[] { _antennas }.OfType<Column>(),
        ];

    public bool HasMoreRowsThan(int count) => _table.Read(rows => rows.Skip(count).Any());

    public string PlaceOf(Site site) => $"{_table.File.Name}, {_table.RowNoun} {site.Line}";

    /// <param name="visit">Gets each row that has a position.</param>
    /// <param name="isWanted">Asked with east and north, so that a flaw in a far row of a register does no harm.</param>
    public void ForEach(Action<Site> visit, Func<double, double, bool>? isWanted = null)
    {
        var numbers = new NumberReader(_table, Used);
        _unplacedCount = 0;
        _table.ForEachRow(row =>
        {
            if (_place.Read(row, numbers) is not (double east, double north) || (IsGeographic && east == 0 && north == 0))
            {
                _unplacedCount++;
            }
            else if (isWanted?.Invoke(east, north) != false)
            {
                visit(Read(row, east, north, numbers));
            }
        });
    }

    private Site Read(Row row, double east, double north, NumberReader numbers)
    {
        double? Optional(Column? column, double least, double most)
        {
            if (column is null || Cell.IsMissing(row[column]))
            {
                return null;
            }

            double value = numbers.Read(row, column, most);
            bool isCount = column == _antennas;
            string wanted = $"{(isCount ? "a whole number " : "")}from {least} to {most}";
            return value >= least && (!isCount || double.IsInteger(value))
                ? value
                : throw _table.Refuse(row, column, $"{Wording.Quote(row[column])} is not {wanted}");
        }

        bool isAllRound = _bearing is not null && AllRound.Contains(Title.Squeeze(row[_bearing]));
        double?[] tiltsDeg = Array.ConvertAll(_tilts, tilt => tilt.Sign * Optional(tilt.Column, -90, 90));
        return new Site(
            east,
            north,
            Optional(_height, 0, 1000),
            isAllRound ? null : Optional(_bearing, -360, 360),
            tiltsDeg.Any(tilt => tilt is not null) ? Math.Clamp(tiltsDeg.Sum() ?? 0, -90, 90) : null,
            (int?)Optional(_antennas, 1, 128),
            row.Line
        )
        {
            Name = NameIn(row),
        };
    }

    private Column? Find(Role role) => _table.Find(role, _place.Context);

    private string? NameIn(Row row) =>
        _nameIndex is int index && row.Cells.ElementAtOrDefault(index) is { Length: > 0 } name ? Wording.Printable(name) : null;

    /// <summary>A table may well have several names and ids, and a wrong guess changes no figure. So the best is taken.</summary>
    private int? FindName()
    {
        if (_table.Options.Columns.ContainsKey(SiteRoles.Name.Name))
        {
            return _table.Find(SiteRoles.Name)?.Index;
        }

        string[] titles = Array.ConvertAll(_table.Header.Titles, title => Title.Squeeze(title.Text));
        return SiteRoles.Name.Headers.Select(header => (int?)Array.IndexOf(titles, header)).FirstOrDefault(index => index >= 0);
    }

    private Column? FindHeight()
    {
        Column? height = Find(SiteRoles.Height);
        if (height is null || height.Match.Closeness == Closeness.Named || !SiteRoles.DoubtfulHeights.Contains(height.Meaning))
        {
            return height;
        }

        string title = Wording.Quote(height.Title);
        bool isTooHigh = _table.Read(rows =>
            rows.Any(row => PlainText.NumberOrNaN(row[height]) * height.Factor is > TallestUsualMastM or < 0)
        );
        _warnings.Add(
            isTooHigh
                ? $"{title} seems to be above sea level, and is not used (use it with --site-column height=HEADER)"
                : $"{title} is taken as the antenna's height above the ground (change with --site-column height=none)"
        );
        return isTooHigh ? null : height;
    }

    private (Column, int)[] FindTilts()
    {
        if (_table.Options.Declines(SiteRoles.Tilt.Name))
        {
            return [];
        }

        if (Find(SiteRoles.Tilt) is Column total)
        {
            return [(total, 1)];
        }

        Column[] parts = [.. new[] { Find(SiteRoles.MechanicalTilt), Find(SiteRoles.ElectricalTilt) }.OfType<Column>()];
        if (parts.Length > 0 || Find(SiteRoles.Elevation) is not Column upwards)
        {
            return Array.ConvertAll(parts, part => (part, 1));
        }

        _warnings.Add($"{Wording.Quote(upwards.Title)} is taken as counting upwards (change with --site-column tilt=HEADER)");
        return [(upwards, -1)];
    }
}
