using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>Finds the columns whose sum, each with its sign, is a station's downtilt.</summary>
internal sealed class SiteTilts(Sample sample, string[] context, List<string> warnings)
{
    private const double RoundingErrorDeg = 0.5;

    private readonly Header _header = sample.Table.Header;

    public (SectorValues Values, int Sign)[] Find()
    {
        if (_header.Options.Declines(SiteRoles.Tilt.Name))
        {
            return [];
        }

        if (_header.Options.Columns.ContainsKey(SiteRoles.Elevation.Name) && Filled(SiteRoles.Elevation) is SectorValues named)
        {
            return [(named, -1)];
        }

        SectorValues? mechanical = Filled(SiteRoles.MechanicalTilt);
        SectorValues? electrical = Filled(SiteRoles.ElectricalTilt);
        SectorValues? added = Filled(SiteRoles.AddedTilt);
        SectorValues[] parts = [.. new[] { mechanical, electrical, added }.OfType<SectorValues>().DistinctBy(FirstIndex)];
        SectorValues? plain = Filled(SiteRoles.Tilt);
        if (plain is not null && (IsNamed(plain) || !parts.Any(part => FirstIndex(part) == FirstIndex(plain))))
        {
            // Beside both parts, a plain tilt cannot be one of them.
            Role? lacking =
                mechanical is null ? SiteRoles.MechanicalTilt
                : electrical is null ? SiteRoles.ElectricalTilt
                : null;
            return [.. Weigh(plain, parts, lacking).Select(part => (part, 1))];
        }

        if (parts.Length > 0 || Filled(SiteRoles.Elevation) is not SectorValues upwards)
        {
            return Array.ConvertAll(parts, part => (part, 1));
        }

        warnings.Add($"{Titles([upwards])} is taken as counting upwards (change with --site-column tilt=HEADER)");
        return [(upwards, -1)];
    }

    private static int FirstIndex(SectorValues values) => values.Columns[0].Index;

    private static bool IsNamed(SectorValues values) => values.Columns[0].Match.Closeness == Closeness.Named;

    private static string Titles(SectorValues[] all) =>
        Wording.Series(all.Select(values => Wording.Quote(values.Columns[0].Title)));

    private SectorValues? Filled(Role role) =>
        SectorValues.Find(sample, role, context) is SectorValues found && (sample.IsHead || IsFilled(found)) ? found : null;

    private bool IsFilled(SectorValues values) =>
        sample.Rows.Any(row => values.Columns.Any(column => !Cell.IsMissing(row[column])));

    /// <summary>A plain "tilt" beside a part is the total, unless it is the smaller: then it is the other part.</summary>
    private SectorValues[] Weigh(SectorValues plain, SectorValues[] parts, Role? lacking)
    {
        if (parts is [] || IsNamed(plain))
        {
            return [plain];
        }

        double FirstIn(SectorValues values, Row row) => values.NumbersIn([row]).FirstOrDefault();
        (double PlainDeg, double PartsDeg)[] rows =
        [
            .. sample.Rows.Select(row => (FirstIn(plain, row), parts.Sum(part => FirstIn(part, row)))),
        ];
        Column column = plain.Columns[0];
        string asTotal = _header.FlagFor(SiteRoles.Tilt, column);
        bool isCalledTotal = column.Meaning?.Contains("total", StringComparison.Ordinal) == true;
        if (lacking is null || isCalledTotal)
        {
            bool isSum = rows.All(row => Math.Abs(row.PlainDeg - row.PartsDeg) <= RoundingErrorDeg);
            warnings.AddRange(
                isSum || isCalledTotal
                    ? []
                    : [$"{Titles([plain])} is taken as the whole tilt, though it is not the sum of {Titles(parts)}"]
            );
            return [plain];
        }

        // A few antennas are tilted upwards, so a few totals may be less than their part.
        if (2 * rows.Count(row => Math.Abs(row.PlainDeg) < Math.Abs(row.PartsDeg)) > rows.Length)
        {
            warnings.Add(
                $"{Titles([plain])} is less than {Titles(parts)}, so it is taken as the other part of the tilt, and they are "
                    + $"added (if it is the total, add {asTotal})"
            );
            return [plain, .. parts];
        }

        if (rows.Any(row => row.PartsDeg != 0))
        {
            warnings.Add(
                $"{Titles([plain])} is taken as the whole tilt, which includes {Titles(parts)} "
                    + $"(to add them, give {_header.FlagFor(lacking, column)})"
            );
        }

        return [plain];
    }
}
