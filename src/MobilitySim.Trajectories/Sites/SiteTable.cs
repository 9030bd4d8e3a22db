using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.DriveTests;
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

    public SiteTraits? Traits { get; init; }

    /// <summary>As the table has it.</summary>
    public Row Row { get; init; }
}

/// <summary>A table or a map of stations, or a register of cells.</summary>
internal sealed class SiteTable
{
    // An "altitude" beyond this is the ground's.
    private const double TallestUsualMastM = 150;

    // Hardly a table has nothing but masts as high as this.
    private const double TallestTowerM = 300;

    private static readonly string[] AllRound = ["omni", "omnidirectional", "nd", "all"];

    private static readonly Role[] TiltRoles =
    [
        SiteRoles.Tilt,
        SiteRoles.MechanicalTilt,
        SiteRoles.ElectricalTilt,
        SiteRoles.AddedTilt,
    ];

    private readonly Table _table;
    private readonly Sample _sample;
    private readonly Coordinates _place;
    private readonly SectorValues? _height;
    private readonly SectorValues? _bearing;
    private readonly SectorValues? _antennas;
    private readonly int? _nameIndex;
    private readonly SiteTraitReader _traits;
    private readonly TiltSum _tilt;
    private readonly List<string> _warnings = [];
    private int _unplacedCount;

    public SiteTable(InputFile file, TableOptions options)
    {
        _table = SiteMaps.Open(file, options);
        _sample = Sample.HeadOf(_table);
        _place = SitePlaces.Choose(_table, _sample, _warnings);
        if (SignalRoles.IsDriveTest(_table, _place, hasBearings: _table.Header.Titled("azimuth") is not null))
        {
            throw file.Refuse(
                "holds levels that were heard, and no stations. Fit a radio map to it with 'mobilitysim map', and give that with --map"
            );
        }

        _height = FindHeight();
        _bearing = SectorValues.FindAngles(_sample, SiteRoles.Bearing, _place.Context, _warnings);
        _antennas = _table.Find(SiteRoles.Antennas) is Column antennas ? new SectorValues([antennas]) : null;
        _tilt = new SiteTilts(_sample, _place.Context, _warnings).Find();
        _nameIndex = FindName();
        _traits = new SiteTraitReader(_table.Header);
        _warnings.AddRange([
            .. SiteAngles.OfBearings(_sample, _bearing),
            .. SiteAngles.OfTilts(_sample, _tilt),
            .. SiteAngles.OfUnused(_sample, Without(TiltRoles), [.. Used]),
        ]);
    }

    public bool IsGeographic => _place.IsGeographic;

    /// <summary>Whether the rows are cells, which may lie all over the world, rather than the user's own stations.</summary>
    public bool ListsCells => _table.Header.Has(SiteRoles.Country) && IsGeographic;

    public SiteRows Rows =>
        new(
            _table.Header.Candidates(SiteRoles.Band, context: []),
            Without([SiteRoles.Name, SiteRoles.Band, SiteRoles.Technology, SiteRoles.RowNumber, .. TiltRoles])
        );

    public string Source => "columns " + string.Join(", ", Used.Select(column => Wording.Quote(column.Title)));

    public IEnumerable<string> UnusedTitles =>
        _table.Header.Row.Cells.Where(
            (title, index) =>
                title.Length > 0
                && index != _nameIndex
                && index != _traits.TechnologyColumn?.Index
                && !Used.Any(column => column.Index == index)
        );

    /// <summary>What was assumed or skipped in the last pass.</summary>
    public IEnumerable<string> Warnings =>
        [
            .. _table.Notes,
            .. _warnings,
            .. _place.Assumptions,
            .. _table.Totals.Warnings,
            .. _unplacedCount > 0 ? new[] { $"skipped {Wording.Count(_unplacedCount, "row")} with no position" } : [],
        ];

    private IEnumerable<Column> Used =>
        [
            .. _place.Columns,
            .. _height?.Columns ?? [],
            .. _bearing?.Columns ?? [],
            .. _tilt.Terms.SelectMany(term => term.Columns),
            .. _antennas?.Columns ?? [],
        ];

    public bool HasMoreRowsThan(int count) => _table.Read(rows => rows.Skip(count).Any());

    public string PlaceOf(Site site) => $"{_table.Name}, {_table.RowNoun} {site.Line}";

    /// <param name="visit">Gets each sector of each row that has a position.</param>
    /// <param name="isWanted">Asked with east and north, so that a flaw in a far row of a register does no harm.</param>
    public void ForEach(Action<Site> visit, Func<double, double, bool>? isWanted = null)
    {
        var numbers = new NumberReader(_table, [.. Used, .. _tilt.Parts.SelectMany(part => part.Columns)]);
        _unplacedCount = 0;
        _table.ForEachRow(row =>
        {
            if (_place.Read(row, numbers) is not (double east, double north) || (IsGeographic && east == 0 && north == 0))
            {
                _unplacedCount++;
            }
            else if (isWanted?.Invoke(east, north) != false)
            {
                Sectors(row, east, north, numbers).ForEach(visit);
            }
        });
    }

    /// <summary>One for each of the row's bearings.</summary>
    private List<Site> Sectors(Row row, double east, double north, NumberReader numbers)
    {
        List<(Row Row, Column Column)> bearings = _bearing?.In(row) ?? [];
        int count = Math.Max(1, bearings.Count);
        double? Optional(SectorValues? values, int sector, double least, double most)
        {
            List<(Row Row, Column Column)> cells = values?.In(row) ?? [];
            if (cells.Count > 1 && cells.Count != count)
            {
                throw _table.Refuse(row, cells[0].Column, $"has {cells.Count} values for {Wording.Count(count, "bearing")}");
            }

            return cells is [] ? null : Value(cells[sector % cells.Count], numbers, least, most, isCount: values == _antennas);
        }

        double? TiltDeg(SectorValues[] terms, int sector)
        {
            double[] termsDeg = [.. terms.Select(term => _tilt.Sign * Optional(term, sector, -90, 90)).OfType<double>()];
            return termsDeg is [] ? null : Math.Clamp(termsDeg.Sum(), -90, 90);
        }

        Site Sector(int sector)
        {
            bool isAllRound =
                bearings.Count > 0 && AllRound.Contains(Title.Squeeze(bearings[sector].Row[bearings[sector].Column]));
            return new Site(
                east,
                north,
                Optional(_height, sector, 0, 1000),
                isAllRound ? null : Optional(_bearing, sector, -360, 360),
                TiltDeg(_tilt.Terms, sector) ?? TiltDeg(_tilt.Parts, sector),
                (int?)Optional(_antennas, sector, 1, 128),
                row.Line
            )
            {
                Name = NameIn(row) is string name && count > 1 ? $"{name}/{sector + 1}" : NameIn(row),
                Traits = _traits.In(row),
                Row = row,
            };
        }

        // A mast with fewer sectors than the table has columns leaves the others empty.
        List<Site> sectors = [.. Enumerable.Range(0, count).Select(Sector)];
        return sectors.FindAll(sector => sector.BearingDeg is not null) is [_, ..] aimed
            ? aimed
            : [sectors[0] with { Name = NameIn(row) }];
    }

    private double? Value((Row Row, Column Column) cell, NumberReader numbers, double least, double most, bool isCount)
    {
        (Row row, Column column) = cell;
        if (Cell.IsMissing(row[column]))
        {
            return null;
        }

        double value = numbers.Read(row, column, most);
        string wanted = $"{(isCount ? "a whole number " : "")}from {least} to {most}";
        return value >= least && (!isCount || double.IsInteger(value))
            ? value
            : throw _table.Refuse(row, column, $"{Wording.Quote(row[column])} is not {wanted}");
    }

    /// <summary>The columns that are not in use, and whose titles have none of these roles.</summary>
    private Column[] Without(Role[] roles)
    {
        IEnumerable<Column> known = roles.SelectMany(role => _table.Header.Candidates(role, context: [])).Concat(Used);
        return
        [
            .. _table
                .Header.Row.Cells.Select((title, index) => Column.Plain(index, title))
                .ExceptBy(known.Select(column => column.Index), column => column.Index),
        ];
    }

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

    /// <summary>One that seems to be above sea level gives way to the next.</summary>
    private SectorValues? FindHeight()
    {
        if (SectorValues.Find(_sample, SiteRoles.Height, _place.Context) is not SectorValues best)
        {
            return null;
        }

        IEnumerable<Column> others = _table
            .Candidates(SiteRoles.Height, _place.Context)
            .ExceptBy(best.Columns.Select(column => column.Index), column => column.Index);
        return others
            .Where(column => !double.IsNaN(column.Factor))
            .Select(column => new SectorValues([column]))
            .Prepend(best)
            .Select(IfAboveGround)
            .FirstOrDefault(height => height is not null);
    }

    private SectorValues? IfAboveGround(SectorValues found)
    {
        Column height = found.Columns[0];
        if (height.Match.Closeness == Closeness.Named)
        {
            return found;
        }

        string title = Wording.Quote(height.Title);
        double[] heightsM = _table.Read(rows =>
            rows.Select(row => PlainText.NumberOrNaN(row[height]) * height.Factor).Where(double.IsFinite).Order().ToArray()
        );
        if (IsGeographic && heightsM is ([0, .., 0] or [0]))
        {
            _warnings.Add($"{title} is 0 throughout, and is not used (use it with --site-column height=HEADER)");
            return null;
        }

        bool isDoubtful = SiteRoles.DoubtfulHeights.Contains(height.Meaning);
        bool isUnsaid = SiteRoles.BareHeights.Contains(height.Meaning);
        bool isTooHigh = isDoubtful
            ? heightsM is [< 0, ..] or [.., > TallestUsualMastM]
            : isUnsaid && IsGeographic && heightsM is [> TallestTowerM, ..];
        if (isTooHigh)
        {
            _warnings.Add($"{title} seems to be above sea level, and is not used (use it with --site-column height=HEADER)");
            return null;
        }

        double usualM = heightsM.ElementAtOrDefault(heightsM.Length / 2);
        if (isDoubtful || usualM > TallestUsualMastM)
        {
            string doubt = isDoubtful ? "" : $", though {usualM:0} m is more like a height above sea level";
            _warnings.Add(
                $"{title} is taken as the antenna's height above the ground{doubt} (change with --site-column height=none)"
            );
        }

        return found;
    }
}
