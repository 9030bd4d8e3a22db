namespace MobilitySim.Tests.Support;

/// <summary>Where tests find things outside their own folder.</summary>
internal static class Places
{
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static string Vector(string name) => Path.Combine(AppContext.BaseDirectory, "Vectors", name);

    /// <summary>The rows of a table of vectors, by header.</summary>
    public static List<Dictionary<string, string>> VectorRows(string name)
    {
        string[][] lines = [.. File.ReadLines(Vector(name)).Select(line => line.Split(','))];
        lines.Length.Should().BeGreaterThan(1);
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    /// <summary>A real flight file. These belong to other people, so the test skips where they are not at hand.</summary>
    public static string RealFlight(string name)
    {
        string folder = Environment.GetEnvironmentVariable("REAL_FLIGHTS");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "REAL_FLIGHTS does not name the folder of real flight files.");
        return Path.Combine(folder, name);
    }

    public static string OnPath(params string[] programs) => AllOnPath(programs).FirstOrDefault();

    public static IEnumerable<string> AllOnPath(params string[] programs) =>
        Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .SelectMany(folder => programs.Select(program => Path.Combine(folder, program)))
            .Where(File.Exists);

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "MobilitySim.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder));
}
