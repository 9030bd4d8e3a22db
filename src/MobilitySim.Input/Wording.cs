using Fastenshtein;

namespace MobilitySim.Input;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    private const int LongestQuote = 60,
        LongestList = 12;

    /// <summary>The user's text in quotes, cut short and with control characters made visible.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}'";

    /// <summary>Text that cannot move a terminal's cursor or change its colours.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));

    public static string Count(long count, string noun, string? plural = null) =>
        $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}";

    /// <summary>A share in per cent. Only the whole is "100.0 %".</summary>
    public static string NeverRoundedUp(double share) => $"{(share < 1 ? Math.Min(100 * share, 99.9) : 100):0.0} %";

    /// <summary>For a sentence: "a, b and c".</summary>
    public static string Series(IEnumerable<string> items) =>
        items.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} and {last}" : string.Concat(items);

    public static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(LongestList))
            + (all.Length > LongestList ? $" and {all.Length - LongestList} more" : "");
    }

    public static string TooNew(double formatVersion, int newestKnown) =>
        $"the file has format version {formatVersion}, and this release reads up to {newestKnown}; upgrade mobilitysim";

    /// <summary>The known word that is fewest edits away, whatever the letter case.</summary>
    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(word, candidate)) ?? "";

    public static int Distance(string word, string other) =>
        Levenshtein.Distance(word.ToUpperInvariant(), other.ToUpperInvariant());
}
