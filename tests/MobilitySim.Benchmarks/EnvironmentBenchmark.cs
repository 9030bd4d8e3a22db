using System.Diagnostics;

namespace MobilitySim.Benchmarks;

/// <summary>The Gymnasium environments, timed from Python. The python3 on the PATH must have NumPy and Gymnasium.</summary>
internal static class EnvironmentBenchmark
{
    public static void Run()
    {
        string script = Path.Combine(Release.Repository, "tests", "MobilitySim.Benchmarks", "environment_speed.py");
        var start = new ProcessStartInfo("python3", [script]);
        string package = Path.Combine(Release.Repository, "src", "python");
        start.Environment["PYTHONPATH"] = package + Path.PathSeparator + Environment.GetEnvironmentVariable("PYTHONPATH");
        start.Environment["MOBILITYSIM"] = ToolRun.BuiltTool;
        using Process python = Process.Start(start);
        python.WaitForExit();
        if (python.ExitCode != 0)
        {
            throw new InvalidOperationException("The Python benchmark failed; it needs NumPy and Gymnasium.");
        }
    }
}
