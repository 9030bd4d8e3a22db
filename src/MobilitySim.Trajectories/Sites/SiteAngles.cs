using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>Warnings of bearings and tilts whose values belie their titles, or that are not used.</summary>
internal static class SiteAngles
{
    // Hardly a network tilts most of its antennas further down.
    private const double SteepestUsualTiltDeg = 20;

    // Fewer bearings than this may all be close to north by chance.
    private const int FewestBearings = 2;

    private static readonly (Role Role, string[] Words)[] Hints =
    [
        (SiteRoles.Tilt, ["tilt", "downtilt"]),
        (SiteRoles.Bearing, ["azimuth", "azimut", "bearing"]),
    ];

    public static IEnumerable<string> OfBearings(Sample sample, SectorValues? bearings)
    {
        double[] values = [.. bearings?.NumbersIn(sample.Rows).Distinct() ?? []];
        bool areTiny = values.Length >= FewestBearings && values.All(value => Math.Abs(value) <= Math.Tau + 0.01);
        if (areTiny && bearings?.Columns[0] is { Unit: null } column)
        {
            string remedy = values.All(double.IsInteger)
                ? "if it numbers the sectors, add --site-column bearing=none"
                : "if it is in radians, add --site-unit bearing=rad";
            yield return $"{Wording.Quote(column.Title)} is taken as degrees, so all sectors face north; {remedy}";
        }
    }

    public static IEnumerable<string> OfTilts(Sample sample, IEnumerable<SectorValues> downwards)
    {
        foreach (SectorValues tilts in downwards)
        {
            double[] tiltsDeg = tilts.NumbersIn(sample.Rows);
            string title = Wording.Quote(tilts.Columns[0].Title);
            double usualDeg = Series.Median(tiltsDeg);
            if (usualDeg > SteepestUsualTiltDeg && tilts.Columns[0].Unit is null)
            {
                yield return $"{title} is taken as degrees, though {usualDeg:0}° is steep; if it counts tenths, divide it by 10";
            }
            else if (usualDeg < 0 && tiltsDeg.Max() <= 0 && tilts.Columns[0].Match.Closeness != Closeness.Named)
            {
                string flags = $"{sample.Table.Header.FlagFor(SiteRoles.Elevation, tilts.Columns[0])}";
                yield return $"{title} is negative, so it tilts the antennas up; if it means down, add {flags}";
            }
        }
    }

    /// <summary>Those that speak of a tilt or a bearing, and hold numbers that no column in use has.</summary>
    public static IEnumerable<string> OfUnused(Sample sample, Column[] unused, Column[] used) =>
        from column in unused
        from hint in Hints
        let words = sample.Table.Header.Titles[column.Index].Words
        where words.Intersect(hint.Words).Any() && !words.Intersect(SiteRoles.Subject.ForeignWords).Any()
        where !sample.Table.Options.Columns.ContainsKey(hint.Role.Name)
        where sample.Rows.Any(row => Math.Abs(SectorValues.NumberIn(row, column)) > 0)
        where used.All(other => SectorValues.Differ(sample, column, other))
        select $"{Wording.Quote(column.Title)} is not used, though it may give the {hint.Role.Name} or a part of it "
            + $"(use it with {sample.Table.Header.FlagFor(hint.Role, column)})";
}
