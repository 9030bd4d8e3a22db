using System.Diagnostics;

namespace MobilitySim.Tests.Support;

/// <summary>The first python3 on the PATH that has what a test needs.</summary>
internal static class Python
{
    private static readonly Lazy<(string Program, string[] Modules)[]> Found = new(() =>
        [.. Places.AllOnPath("python3").Select(Probe)]
    );

    /// <summary>Lets Python find the package, also where a command that runs inside the test process starts it.</summary>
    static Python()
    {
        string package = Path.Combine(Places.Repository, "src", "python");
        string others = Environment.GetEnvironmentVariable("PYTHONPATH");
        Environment.SetEnvironmentVariable("PYTHONPATH", package + Path.PathSeparator + others);
        Environment.SetEnvironmentVariable("PYTHONDONTWRITEBYTECODE", "1");
    }

    public static string With(params string[] modules)
    {
        string program = Array.Find(Found.Value, python => modules.All(python.Modules.Contains)).Program;
        Assert.SkipWhen(program is null, $"No python3 on the PATH has {string.Join(", ", modules)}.");
        return program;
    }

    public static Outcome Run(string program, string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["MOBILITYSIM"] = Path.Combine(AppContext.BaseDirectory, "mobilitysim.dll");
        using Process process = Process.Start(start);
        Task<string> output = Tool.ReadOnOwnThread(process.StandardOutput, []);
        Task<string> errors = Tool.ReadOnOwnThread(process.StandardError, []);
        bool hasEnded = process.WaitForExit(TimeSpan.FromMinutes(4));
        process.Kill(entireProcessTree: true);
        hasEnded.Should().BeTrue("Python must not hang");
        return new Outcome(process.ExitCode, output.Result, errors.Result);
    }

    private static (string, string[]) Probe(string program)
    {
        const string Script = "import importlib.util, sys; print(*filter(importlib.util.find_spec, sys.argv[1:]))";
        string[] modules = ["numpy", "pandas", "gymnasium", "pytest"];
        return (program, Run(program, Path.GetTempPath(), ["-c", Script, .. modules]).Output.Split());
    }
}
