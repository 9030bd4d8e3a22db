using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>What the first release wrote and offered. See the README beside this file.</summary>
internal static class Released
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Release");

    /// <summary>Copies a fixture, because commands write into the folders that they open.</summary>
    public static void CopyFixture(this Scratch scratch, string fixture, string copy)
    {
        string source = Path.Combine(Folder, "Fixtures", fixture);
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            string name = Path.Combine(copy, Path.GetRelativePath(source, file));
            scratch.Write(name, File.ReadAllText(file));
        }
    }

    /// <summary>The lines under a <c>[heading]</c> of a list.</summary>
    public static string[] List(string list, string heading)
    {
        string[] entries = [.. Lines(list).SkipWhile(line => line != $"[{heading}]").Skip(1).TakeWhile(line => line != "")];
        entries.Should().NotBeEmpty("{0}.txt should have a section [{1}]", list, heading);
        return entries;
    }

    public static string[] Headings(string list) =>
        [.. Lines(list).Where(line => line.StartsWith('[')).Select(line => line[1..^1])];

    public static void ShouldHaveReleasedColumns(this Scratch scratch, string folder, params string[] tables)
    {
        foreach (string table in tables)
        {
            string header = File.ReadLines(scratch[$"{folder}/{table}"]).First();
            header.Split(',').Should().Contain(List("columns", table), "{0} had them", table);
        }
    }

    public static void ShouldHaveReleasedFields(this JsonElement json, string heading) =>
        new[] { json }.ShouldHaveReleasedFields(heading);

    /// <summary>Each released field is in at least one of the values.</summary>
    public static void ShouldHaveReleasedFields(this IEnumerable<JsonElement> values, string heading) =>
        values.SelectMany(json => FieldPaths(json, "")).Distinct().Should().Contain(List("fields", heading));

    /// <summary>The named columns agree row by row: numbers within the tolerance, and anything else to the letter.</summary>
    public static void ShouldMatchStored(this Scratch scratch, string table, double tolerance, params IEnumerable<string> columns)
    {
        List<Dictionary<string, string>> stored = scratch.Table($"stored/{table}");
        List<Dictionary<string, string>> again = scratch.Table($"again/{table}");
        stored.Should().NotBeEmpty();
        foreach (string column in columns)
        {
            again
                .Select(row => row[column])
                .Should()
                .Equal(
                    stored.Select(row => row[column]),
                    (actual, expected) => AreClose(actual, expected, tolerance),
                    "the release wrote that {0} in {1}",
                    column,
                    table
                );
        }
    }

    private static bool AreClose(string actual, string expected, double tolerance) =>
        actual == expected || Math.Abs(NumberOrNaN(actual) - NumberOrNaN(expected)) <= tolerance;

    private static double NumberOrNaN(string cell) =>
        double.TryParse(cell, System.Globalization.CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private static string[] Lines(string list) => File.ReadAllLines(Path.Combine(Folder, "Lists", list + ".txt"));

    /// <summary>Paths such as <c>uavs[].rate</c>.</summary>
    private static IEnumerable<string> FieldPaths(JsonElement json, string path) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().SelectMany(field => FieldPaths(field, path)),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => FieldPaths(item, path + "[]")),
            _ => [],
        };

    private static IEnumerable<string> FieldPaths(JsonProperty field, string parent)
    {
        string path = parent == "" ? field.Name : $"{parent}.{field.Name}";
        return FieldPaths(field.Value, path).Prepend(path);
    }
}
