using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>The columns whose sum is a station's downtilt.</summary>
/// <param name="Terms">What is added up.</param>
/// <param name="Sign">-1 if they count upwards.</param>
internal sealed record TiltSum(SectorValues[] Terms, int Sign = 1)
{
    /// <summary>What is added up instead on a row whose total is empty.</summary>
    public SectorValues[] Parts { get; init; } = [];
}

/// <summary>Finds the columns that give a station's downtilt.</summary>
internal sealed class SiteTilts(Sample sample, string[] context, List<string> warnings)
{
    private const double RoundingErrorDeg = 0.5;

    private readonly Header _header = sample.Table.Header;

    public TiltSum Find()
    {
        if (_header.Options.Declines(SiteRoles.Tilt.Name))
        {
            return new TiltSum([]);
        }

        if (_header.Options.Columns.ContainsKey(SiteRoles.Elevation.Name) && Upwards() is SectorValues named)
        {
            return new TiltSum([named], Sign: -1);
        }

        SectorValues? plain = IfFilled(SectorValues.FindAngles(sample, SiteRoles.Tilt, context, warnings));
        if (plain is not null && IsNamed(plain))
        {
            return new TiltSum([plain]);
        }

        SectorValues? mechanical = Part(SiteRoles.MechanicalTilt, isNeeded: plain is null);
        SectorValues? electrical = Part(SiteRoles.ElectricalTilt, isNeeded: plain is null);
        SectorValues? added = Part(SiteRoles.AddedTilt, isNeeded: plain is null);
        SectorValues[] parts = [.. new[] { mechanical, electrical, added }.OfType<SectorValues>().DistinctBy(FirstIndex)];
        if (plain is not null && !parts.Any(part => FirstIndex(part) == FirstIndex(plain)))
        {
            // Beside both parts, a plain tilt cannot be one of them.
            Role? lacking =
                mechanical is null ? SiteRoles.MechanicalTilt
                : electrical is null ? SiteRoles.ElectricalTilt
                : null;
            return parts is [] ? new TiltSum([plain]) : Weigh(plain, parts, lacking);
        }

        if (parts.Length > 0 || Upwards() is not SectorValues upwards)
        {
            return new TiltSum(parts);
        }

        warnings.Add($"{Titles([upwards])} is taken as counting upwards (change with --site-column tilt=HEADER)");
        return new TiltSum([upwards], Sign: -1);
    }

    private static int FirstIndex(SectorValues values) => values.Columns[0].Index;

    private static bool IsNamed(SectorValues values) => values.Columns[0].Match.Closeness == Closeness.Named;

    private static string Titles(SectorValues[] all) =>
        Wording.Series(all.Select(values => Wording.Quote(values.Columns[0].Title)));

    private SectorValues? Upwards() => IfFilled(SectorValues.Find(sample, SiteRoles.Elevation, context));

    private SectorValues? IfFilled(SectorValues? values) =>
        sample.IsHead || sample.Rows.Any(row => values?.IsMissingIn(row) == false) ? values : null;

    /// <summary>"RET" may only say whether there is a motor, and a digital tilt of 255 that there is none.</summary>
    private SectorValues? Part(Role role, bool isNeeded)
    {
        SectorValues? part = IfFilled(SectorValues.Find(sample, role, context, isNeeded));
        if (part is null || IsNamed(part))
        {
            return part;
        }

        double[] tiltsDeg = part.NumbersIn(sample.Rows);
        bool isRet = part.Columns[0].Meaning == "ret";
        bool isFlag = isRet && tiltsDeg.All(tiltDeg => tiltDeg is 0 or 1);
        bool isCode =
            (isRet || role == SiteRoles.AddedTilt)
            && tiltsDeg.Any(tiltDeg => Math.Abs(tiltDeg) > SiteAngles.SteepestUsualTiltDeg);
        if (!isFlag && !isCode)
        {
            return part;
        }

        warnings.Add($"{Titles([part])} is not used, since its values look like flags or codes, and not like degrees");
        return null;
    }

    /// <summary>A plain "tilt" beside a part is the total, unless it is the smaller: then it is the other part.</summary>
    private TiltSum Weigh(SectorValues plain, SectorValues[] parts, Role? lacking)
    {
        (double PlainDeg, double PartsDeg)[] rows =
        [
            .. sample
                .Rows.Where(row => !plain.IsMissingIn(row))
                .Select(row => (plain.FirstIn(row), parts.Sum(part => part.FirstIn(row)))),
        ];
        if (plain.IsZeroIn(sample) && rows.Any(row => row.PartsDeg > 0))
        {
            warnings.Add(plain.PassedOver(_header, SiteRoles.Tilt));
            return new TiltSum(parts);
        }

        Column column = plain.Columns[0];
        bool isCalledTotal = column.Meaning?.Contains("total", StringComparison.Ordinal) == true;
        Role? mayBePart = isCalledTotal ? null : lacking;

        // A few antennas are tilted upwards, so a few totals may be less than their part.
        if (mayBePart is not null && 2 * rows.Count(row => row.PartsDeg > Math.Max(0, row.PlainDeg)) > rows.Length)
        {
            warnings.Add(
                $"{Titles([plain])} is less than {Titles(parts)}, so it is taken as the other part of the tilt, and they are "
                    + $"added (if it is the total, add {_header.FlagFor(SiteRoles.Tilt, column)})"
            );
            return new TiltSum([plain, .. parts]);
        }

        if (mayBePart is not null && rows.Any(row => row.PartsDeg != 0))
        {
            warnings.Add(
                $"{Titles([plain])} is taken as the whole tilt, which includes {Titles(parts)} "
                    + $"(to add them, give {_header.FlagFor(mayBePart, column)})"
            );
        }
        else if (!isCalledTotal && lacking is null && rows.Any(row => Math.Abs(row.PlainDeg - row.PartsDeg) > RoundingErrorDeg))
        {
            warnings.Add($"{Titles([plain])} is taken as the whole tilt, though it is not the sum of {Titles(parts)}");
        }

        if (sample.Rows.Any(row => plain.IsMissingIn(row) && !parts.All(part => part.IsMissingIn(row))))
        {
            warnings.Add($"where {Titles([plain])} is empty, the tilt is taken from {Titles(parts)}");
        }

        return new TiltSum([plain]) { Parts = parts };
    }
}
