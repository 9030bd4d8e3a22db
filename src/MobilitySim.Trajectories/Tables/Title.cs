using System.Text.RegularExpressions;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A column's header, taken apart: "GPS_relAlt (ft)" has the words gps, rel and alt, and the unit ft.</summary>
internal sealed partial class Title
{
    // Anything longer is prose.
    private const int MostWords = 12;

    /// <param name="text">As the file spells it.</param>
    /// <param name="below">From a row of units.</param>
    public Title(string text, UnitText? below = null)
    {
        Text = text;
        text = Range().Replace(text, "");
        text = TiltPart().Replace(text, " $1");
        Match bracketed = Bracketed().Match(text);
        string name = bracketed.Success ? text[..bracketed.Index] : text;
        UnitText inBrackets = UnitText.Of(bracketed.Groups[1].Value);
        Unit = inBrackets.Unit ?? below?.Unit;

        // "alt_msl" over "m MSL" says it only once.
        string[] qualifiers = [.. inBrackets.NameWords.Union(below?.NameWords ?? [])];
        name = string.Join(' ', [name, .. qualifiers.Where(word => !Squeeze(name).Contains(word, StringComparison.Ordinal))]);
        Name = Squeeze(name);
        Words = [.. Word().Matches(name).Take(MostWords + 1).Select(word => word.Value.ToLowerInvariant())];
        Words = Words.Length <= MostWords ? Words : [];
    }

    public string Text { get; }

    /// <summary>In lower case, without punctuation or a unit in brackets.</summary>
    public string Name { get; }

    public string[] Words { get; }

    public string? Unit { get; }

    public static string Squeeze(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether the title is this squeezed name, with or without words before it.</summary>
    public bool EndsIn(string name) =>
        Name.EndsWith(name, StringComparison.Ordinal)
        && Enumerable.Range(0, Words.Length).Any(first => string.Concat(Words[first..]) == name);

    // DatCon follows a unit with its range.
    [GeneratedRegex(@" ?\[-?\d+;\d+\]")]
    private static partial Regex Range();

    // In "Tilt (M)" and "Tilt (E)", the letter is no unit.
    [GeneratedRegex(@"(?<=tilt) ?[(\[]([me])[)\]]", RegexOptions.IgnoreCase)]
    private static partial Regex TiltPart();

    // A number in brackets is an index, as in GPS_coord[0].
    [GeneratedRegex(@"[(\[](?!\d+[)\]])([^()\[\]]+)[)\]]\s*$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+(?!\p{Ll})|\d+")]
    private static partial Regex Word();
}
