using System.Diagnostics;
using System.Formats.Tar;

namespace MobilitySim.Benchmarks;

/// <summary>The released program, built from the repository's history and kept beside the benchmarks.</summary>
internal static class Release
{
    public const string Commit = "9b71431";

    public static string Repository => Run("git", "-C", AppContext.BaseDirectory, "rev-parse", "--show-toplevel").Trim();

    /// <summary>The path of its <c>mobilitysim.dll</c>.</summary>
    public static string Build()
    {
        string built = Path.Combine(AppContext.BaseDirectory, "release-" + Commit);
        string tool = Path.Combine(built, "mobilitysim.dll");
        if (File.Exists(tool))
        {
            return tool;
        }

        // Outside the repository, so that today's build settings do not reach it.
        DirectoryInfo source = Directory.CreateTempSubdirectory("mobilitysim-");
        string archive = Path.Combine(source.FullName, "source.tar");
        Run("git", "-C", Repository, "archive", "--output", archive, Commit);
        TarFile.ExtractToDirectory(archive, source.FullName, overwriteFiles: false);
        Run("dotnet", "build", "-c", "Release", Path.Combine(source.FullName, "src", "MobilitySim.Cli"), "--output", built);
        source.Delete(recursive: true);
        return tool;
    }

    private static string Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {output}");
    }
}
