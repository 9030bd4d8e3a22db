using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Sites;

/// <summary>Warnings of bearings and tilts whose values belie their titles, or that are not used.</summary>
internal static class SiteAngles
{
    // Hardly a network tilts most of its antennas further down.
    public const double SteepestUsualTiltDeg = 20;

    // Fewer bearings than this may all be close to north by chance.
    private const int FewestBearings = 2;

    private static readonly (Role Role, string[] Words)[] Hints =
    [
        (SiteRoles.Tilt, ["tilt", "downtilt"]),
        (SiteRoles.Bearing, ["azimuth", "azimut", "bearing"]),
    ];

    // A beam's width, or the span that a tilt may have, is no direction.
    private static readonly string[] SpanWords = Role.Words("beamwidth width bw hpbw range");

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

    public static IEnumerable<string> OfTilts(Sample sample, TiltSum tilt)
    {
        SectorValues[] downwards = tilt.Sign > 0 ? tilt.Terms : [];
        foreach (SectorValues term in downwards.Where(term => term.Columns[0].Unit is null))
        {
            if (Series.Median(term.NumbersIn(sample.Rows)) is double usualDeg and > SteepestUsualTiltDeg)
            {
                string title = Wording.Quote(term.Columns[0].Title);
                yield return $"{title} is taken as degrees, though {usualDeg:0}° is steep; if it counts tenths, divide it by 10";
            }
        }

        // One part may well point up, so only the sum counts.
        Column[] columns = Array.ConvertAll(downwards, term => term.Columns[0]);
        double[] sumsDeg =
        [
            .. sample
                .Rows.Where(row => !downwards.All(term => term.IsMissingIn(row)))
                .Select(row => downwards.Sum(term => term.FirstIn(row))),
        ];
        if (Series.Median(sumsDeg) < 0 && sumsDeg.Max() <= 0 && columns.All(column => column.Match.Closeness != Closeness.Named))
        {
            string titles = string.Join(" plus ", columns.Select(column => Wording.Quote(column.Title)));
            string remedy = columns is [Column only]
                ? $"add {sample.Table.Header.FlagFor(SiteRoles.Elevation, only)}"
                : "turn the signs in the file";
            yield return $"{titles} is negative, so it tilts the antennas up; if it means down, {remedy}";
        }
    }

    /// <summary>Those that speak of a tilt or a bearing, and hold numbers that no column in use has.</summary>
    public static IEnumerable<string> OfUnused(Sample sample, Column[] unused, Column[] used) =>
        from column in unused
        from hint in Hints
        let words = sample.Table.Header.Titles[column.Index].Words
        where words.Intersect(hint.Words).Any() && !words.Intersect([.. SiteRoles.Subject.ForeignWords, .. SpanWords]).Any()
        where !sample.Table.Options.Columns.ContainsKey(hint.Role.Name)
        where sample.Rows.Any(row => Math.Abs(SectorValues.NumberIn(row, column)) > 0)
        where used.All(other => SectorValues.Differ(sample, column, other))
        select $"{Wording.Quote(column.Title)} is not used, though it may give the {hint.Role.Name} or a part of it "
            + $"(use it with {sample.Table.Header.FlagFor(hint.Role, column)})";
}
