using System.Text.RegularExpressions;

namespace MobilitySim.Reporting.Files;

/// <summary>What a file is called until it is complete. Each writer has a name of its own.</summary>
internal static partial class PartialFiles
{
    public static string NameFor(string fileName) => $"{fileName}.{Guid.NewGuid():N}.partial";

    /// <summary>The name that a partial file is to get. Any other name is returned as it is.</summary>
    public static string FinalName(string fileName) => Ending().Replace(fileName, "");

    [GeneratedRegex(@"\.[0-9a-f]{32}\.partial$")]
    public static partial Regex Ending();
}
