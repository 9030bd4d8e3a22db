namespace MobilitySim.Trajectories.Tables;

/// <summary>How sure a match is, best first.</summary>
internal enum Closeness
{
    /// <summary>The user or a known export names the column.</summary>
    Named,
    Exact,
    AmongKnownWords,
    AmongUnknownWords,
}

/// <summary>How a title has a role.</summary>
/// <param name="Meaning">The entry of the role's headers that it holds, if any.</param>
/// <param name="Unit">As the title gives it.</param>
/// <param name="Closeness">How sure that is.</param>
/// <param name="OtherWords">The title's words beside the meaning and the unit.</param>
internal sealed record TitleMatch(string? Meaning, string? Unit, Closeness Closeness, string[] OtherWords)
{
    /// <summary>Matches "Height (ft)", "height_ft" or "HeightFt".</summary>
    public static TitleMatch? Exact(Title title, Role role) =>
        role.Interpret(title.Name) is (string meaning, var unit)
            ? new TitleMatch(meaning, title.Unit ?? unit, Closeness.Exact, [])
            : null;

    /// <summary>Matches "field.latitude" or "GPS_Alt_m", by the longest run of words that is one of the role's headers.</summary>
    public static TitleMatch? Loose(Title title, Role role, string[] ownWords, string[] foreignWords)
    {
        string[] words = title.Words;
        string? unit = title.Unit;
        if (words is [_, _, .., string last] && role.Factor(last) is not null)
        {
            unit ??= last;
            words = words[..^1];
        }

        bool IsOwn(string word) => ownWords.Contains(word) || char.IsAsciiDigit(word[0]);
        TitleMatch? guess = null;
        for (int length = words.Length - 1; length > 0; length--)
        {
            for (int first = 0; first + length <= words.Length; first++)
            {
                if (role.Interpret(string.Concat(words.AsSpan(first, length))) is not (string meaning, var suffix))
                {
                    continue;
                }

                string[] others = [.. words[..first], .. words[(first + length)..]];
                var match = new TitleMatch(meaning, unit ?? suffix, Closeness.AmongKnownWords, others);
                if (others.All(IsOwn))
                {
                    return match;
                }

                // Of single letters, only an axis's says enough beside unknown words.
                bool isTelling = role.TakesAnyWords && (meaning.Length > 1 || meaning is "x" or "y" or "z");
                if (isTelling && !others.Any(word => !IsOwn(word) && foreignWords.Contains(word)))
                {
                    guess ??= match with { Closeness = Closeness.AmongUnknownWords };
                }
            }
        }

        return Glued(title, role, ownWords) ?? guess;
    }

    /// <summary>For a column that was named outright, whatever its title says of its meaning and unit.</summary>
    public static TitleMatch Named(Title title, Role role, string[] ownWords)
    {
        TitleMatch? match = Exact(title, role) ?? Loose(title, role, ownWords, foreignWords: []);
        string? unit = title.Unit
            ?? Array.Find(role.Units, known => title.Text.EndsWith("_" + known.Name, StringComparison.OrdinalIgnoreCase))?.Name;
        return new TitleMatch(match?.Meaning, match?.Unit ?? unit, Closeness.Named, match?.OtherWords ?? []);
    }

    /// <summary>Matches "Sitelat", where nothing marks the end of the first word.</summary>
    private static TitleMatch? Glued(Title title, Role role, string[] ownWords)
    {
        foreach (string word in ownWords.Where(word => word.Length > 2 && title.Name.StartsWith(word, StringComparison.Ordinal)))
        {
            if (role.Interpret(title.Name[word.Length..]) is ({ Length: > 1 } meaning, var unit))
            {
                return new TitleMatch(meaning, title.Unit ?? unit, Closeness.AmongKnownWords, [word]);
            }
        }

        return null;
    }
}
