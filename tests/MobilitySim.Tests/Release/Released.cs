using System.Text.Json;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Release;

/// <summary>What the releases wrote and offered. See the README beside this file.</summary>
internal static class Released
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Release");
    private static readonly string Fixtures = Path.Combine(Folder, "Fixtures");
    private static readonly string[] Commits = ["22d8684", "bbb7cc3", "9b71431"];

    /// <summary>The fixtures of every release that hold such a file, each as <c>commit/name</c>. A log's part is one too.</summary>
    public static IEnumerable<string> FixturesWith(string file) =>
        from commit in Commits
        from path in Directory.GetFiles(Path.Combine(Fixtures, commit), file, SearchOption.AllDirectories).Order()
        select Path.GetRelativePath(Fixtures, Path.GetDirectoryName(path)).Replace('\\', '/');

    /// <summary>Copies a fixture, because commands write into the folders that they open.</summary>
    public static void CopyFixture(this Scratch scratch, string fixture, string copy)
    {
        string source = Path.Combine(Fixtures, fixture);
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            string name = Path.Combine(copy, Path.GetRelativePath(source, file));
            scratch.Write(name, File.ReadAllText(file));
        }
    }

    /// <summary>The lines under a <c>[heading]</c> of a list, from all releases or from those up to one.</summary>
    public static string[] List(string list, string heading, string upTo = null)
    {
        string[] commits = upTo is null ? Commits : Commits[..(Array.IndexOf(Commits, upTo) + 1)];
        string[] entries = [.. commits.SelectMany(commit => Section(Lines(commit, list), heading))];
        entries.Should().NotBeEmpty("{0}.txt should have a section [{1}]", list, heading);
        return entries;
    }

    public static IEnumerable<string> Headings(string list) =>
        Commits
            .SelectMany(commit => Lines(commit, list))
            .Where(line => line.StartsWith('['))
            .Select(line => line[1..^1])
            .Distinct();

    public static void ShouldHaveReleasedColumns(this Scratch scratch, string folder, params string[] tables)
    {
        foreach (string table in tables)
        {
            string header = File.ReadLines(scratch[$"{folder}/{table}"]).First();
            header.Split(',').Should().Contain(List("columns", table), "{0} had them", table);
        }
    }

    public static void ShouldHaveReleasedFields(this JsonElement json, string heading, string upTo = null) =>
        new[] { json }.ShouldHaveReleasedFields(heading, upTo);

    /// <summary>Each released field is in at least one of the values.</summary>
    public static void ShouldHaveReleasedFields(this IEnumerable<JsonElement> values, string heading, string upTo = null) =>
        values.SelectMany(json => FieldPaths(json, "")).Distinct().Should().Contain(List("fields", heading, upTo));

    /// <summary>The stored columns agree row by row: numbers within the tolerance, and anything else to the letter.</summary>
    public static void ShouldMatchStored(
        this Scratch scratch,
        string table,
        Func<string, double> toleranceOf,
        params string[] except
    )
    {
        List<Dictionary<string, string>> stored = scratch.Table($"stored/{table}");
        List<Dictionary<string, string>> again = scratch.Table($"again/{table}");
        stored.Should().NotBeEmpty();
        foreach (string column in stored[0].Keys.Except(except))
        {
            again
                .Select(row => row[column])
                .Should()
                .Equal(
                    stored.Select(row => row[column]),
                    (actual, expected) => AreClose(actual, expected, toleranceOf(column)),
                    "the release wrote that {0} in {1}",
                    column,
                    table
                );
        }
    }

    /// <summary>Each number, flag and null of the stored value is in the same place. Texts and versions may change.</summary>
    public static void ShouldHaveTheFiguresOf(this JsonElement json, JsonElement stored, double tolerance = 1e-9)
    {
        Dictionary<string, string> found = Figures(json, "").ToDictionary();
        Dictionary<string, string> expected = Figures(stored, "").ToDictionary();
        expected.Should().NotBeEmpty();
        found.Should().ContainKeys(expected.Keys);
        foreach ((string path, string figure) in expected)
        {
            AreClose(found[path], figure, tolerance).Should().BeTrue("{0} was {1}, and is {2}", path, figure, found[path]);
        }
    }

    private static IEnumerable<(string Path, string Figure)> Figures(JsonElement json, string path) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject()
                .Where(field => field.Name != "formatVersion")
                .SelectMany(field => Figures(field.Value, $"{path}/{field.Name}")),
            JsonValueKind.Array => json.EnumerateArray().SelectMany((item, index) => Figures(item, $"{path}/{index}")),
            JsonValueKind.String => [],
            _ => [(path, json.GetRawText())],
        };

    private static bool AreClose(string actual, string expected, double tolerance) =>
        actual == expected || Math.Abs(NumberOrNaN(actual) - NumberOrNaN(expected)) <= tolerance;

    private static double NumberOrNaN(string cell) =>
        double.TryParse(cell, System.Globalization.CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private static string[] Lines(string commit, string list) =>
        File.ReadAllLines(Path.Combine(Folder, "Lists", commit, list + ".txt"));

    private static IEnumerable<string> Section(string[] lines, string heading) =>
        lines.SkipWhile(line => line != $"[{heading}]").Skip(1).TakeWhile(line => line != "");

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
