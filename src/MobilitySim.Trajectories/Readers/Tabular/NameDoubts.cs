using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Finds names that may be one UAV's. A stored run may have two such UAVs, so they are never joined.</summary>
internal static partial class NameDoubts
{
    private const int MostTypos = 2;
    private const int MostStrayFixes = 2;
    private const double ScatterM = 5;

    // From "！" to "～", these are ASCII's characters at the width of an ideograph.
    private const int FullWidthOffset = '！' - '!';

    /// <param name="tracks">With their names as written.</param>
    /// <param name="title">The header of the column of names.</param>
    public static IEnumerable<string> Of(IReadOnlyList<Track> tracks, string title)
    {
        string Doubt(string[] names, string finding) =>
            $"{Wording.Series(names.Select(Wording.Quote))} {finding}, and are flown as {names.Length} UAVs; "
            + $"if they are one, spell the name alike in {Wording.Quote(title)}";

        IEnumerable<string> alike =
            from name in tracks.Select(NameOf)
            group name by Folded(name) into names
            where names.Key.Length > 0 && names.Count() > 1
            select Doubt([.. names], $"differ only in {Difference(names)}");
        IEnumerable<string> mistyped =
            from stray in tracks
            from whole in tracks
            where IsPartOf(stray, whole) && Folded(NameOf(stray)) != Folded(NameOf(whole))
            select Doubt([NameOf(whole), NameOf(stray)], "take turns on one path");
        IEnumerable<string> decomposed =
            from apart in tracks.Select(NameOf).Where(name => Accent().IsMatch(name))
            from whole in tracks.Select(NameOf).Where(name => !Accent().IsMatch(name))
            where IsComposedOf(whole, apart)
            select Doubt([whole, apart], "may differ only in their Unicode form");
        return alike.Concat(decomposed.Any() ? decomposed : mistyped);
    }

    private static string NameOf(Track track) => track.Name ?? "";

    private static string Difference(IEnumerable<string> names) =>
        names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == 1
            ? "letter case"
            : "punctuation, spacing or the form of a character";

    /// <summary>Its letters and numbers. "A-1-11" and "A-11-1" stay apart, but "uav01" and "UAV 1" do not.</summary>
    private static string Folded(string name)
    {
        string narrow = string.Concat(
            name.Select(letter => letter is >= '！' and <= '～' ? (char)(letter - FullWidthOffset) : letter)
        );
        string joined = BetweenLetters().Replace(ZeroFraction().Replace(narrow, ""), "");
        return string.Join(
            ' ',
            Part().Matches(joined).Select(part => part.Value.TrimStart('0').PadLeft(1, '0').ToUpperInvariant())
        );
    }

    /// <summary>
    /// Whether one name has an accented letter wherever the other has a letter and its accent apart, as macOS writes them.
    /// Without the system's globalization data, which the program does not load, the letters cannot be compared.
    /// </summary>
    private static bool IsComposedOf(string whole, string apart)
    {
        string[] letters = [.. LetterWithAccents().Matches(apart).Select(letter => letter.Value)];
        bool Fits(char composed, string letter) =>
            letter.Length == 1 ? composed == letter[0] : !char.IsAscii(composed) && char.IsLetter(composed);

        return letters.Length == whole.Length && whole.Zip(letters, Fits).All(fits => fits);
    }

    /// <summary>Whether a position or two under a like name lie on the other track, at times that it lacks.</summary>
    private static bool IsPartOf(Track stray, Track whole) =>
        stray.Fixes.Count is > 0 and <= MostStrayFixes
        && whole.Fixes.Count > MostStrayFixes
        && Wording.Distance(NameOf(stray), NameOf(whole)) <= MostTypos
        && stray.Fixes.TrueForAll(fix => FillsGap(fix, whole));

    private static bool FillsGap(Fix fix, Track track)
    {
        IReadOnlyList<Fix> timed = track.TimedFixes();
        if (timed.Count < 2 || timed.Any(other => other.TimeS == fix.TimeS))
        {
            return false;
        }

        int next = Math.Clamp(timed.Count(other => other.TimeS < fix.TimeS), 1, timed.Count - 1);
        (Fix before, Fix after) = (timed[next - 1], timed[next]);
        double share = (fix.TimeS - before.TimeS) / (after.TimeS - before.TimeS);
        Fix expected = fix with
        {
            East = double.Lerp(before.East, after.East, share),
            North = double.Lerp(before.North, after.North, share),
        };
        double toleranceM = ScatterM + (track.HorizontalDistanceM(before, after) / 4);
        return share is > -2 and < 3 && track.HorizontalDistanceM(fix, expected) < toleranceM;
    }

    [GeneratedRegex(@"(?<=^[0-9]+)\.0+$")]
    private static partial Regex ZeroFraction();

    [GeneratedRegex(@"(?<=\p{L})[\p{P}\p{Z}\p{C}]+(?=\p{L})")]
    private static partial Regex BetweenLetters();

    [GeneratedRegex(@"^-(?=[0-9])|[0-9]+|[^0-9\p{P}\p{Z}\p{Cc}\p{Cf}]+")]
    private static partial Regex Part();

    [GeneratedRegex(@"\p{Mn}")]
    private static partial Regex Accent();

    [GeneratedRegex(@"\P{Mn}\p{Mn}*")]
    private static partial Regex LetterWithAccents();
}
