using System.Text.RegularExpressions;

namespace MobilitySim.Trajectories.Tables;

/// <summary>What stands in a title's brackets or in a row of units: "m AGL" holds a unit and a part of the name.</summary>
/// <param name="Unit">In lower case; null if there is none.</param>
/// <param name="NameWords">The words that say what is measured.</param>
internal sealed partial record UnitText(string? Unit, string[] NameWords)
{
    private static readonly string[] Qualifiers = Role.Words("agl msl amsl asl ato electrical elec mechanical mech total");

    public bool IsKnown => Unit is null ? NameWords.Length > 0 : Tables.Unit.IsKnown(Unit);

    public static UnitText Of(string text)
    {
        string lower = text.ToLowerInvariant();
        lower = AboveSea().Replace(lower, " msl ");
        lower = AboveGround().Replace(lower, " agl ");
        lower = AboveTakeoff().Replace(lower, " ato ");
        string[] words = lower.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        string written = string.Join(' ', words.Except(Qualifiers));

        // "N" alone may be newtons, so such words are dropped only from beside a unit.
        string bare = Padding().Replace(written, "").Trim(' ', '.', '_');
        bare = DegreesSouth().Replace(bare, "degrees_south");
        bare = DegreesWest().Replace(bare, "degrees_west");
        string unit = Tables.Unit.IsKnown(bare) ? bare : written;
        return new UnitText(unit.Length > 0 ? unit : null, [.. words.Intersect(Qualifiers)]);
    }

    [GeneratedRegex(@"\babove (mean )?sea[ -]?level\b|(?<=\bm)[ .]?a\.?(m\.?)?s\.?l\b\.?|\ba\.(m\.)?s\.l\b\.?")]
    private static partial Regex AboveSea();

    [GeneratedRegex(@"\babove (the )?ground( level)?\b|(?<=\bm)[ .]?a\.?g\.?l\b\.?|\ba\.g\.l\b\.?")]
    private static partial Regex AboveGround();

    [GeneratedRegex(@"\babove (take[ -]?off|launch|home)\b")]
    private static partial Regex AboveTakeoff();

    // "degs" is a plural.
    [GeneratedRegex(@"^([°º]|deg(?!s$)|degrees)[ _.]*s(outh)?$")]
    private static partial Regex DegreesSouth();

    [GeneratedRegex(@"^([°º]|deg|degrees)[ _.]*w(est)?$")]
    private static partial Regex DegreesWest();

    // South and west are no padding, since they turn the sign.
    [GeneratedRegex(
        @"^(in|dec(imal)?\.?)[ _]| (since .*|from (start|north))$"
            + @"|[ _](decimal|north|east|true|wgs ?-?84)$|(?<=°|deg|degrees)[ _]?[ne]$"
    )]
    private static partial Regex Padding();
}
