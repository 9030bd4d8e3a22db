using System.Diagnostics;

namespace MobilitySim.Benchmarks;

/// <summary>One run of the real program, in a folder of its own.</summary>
internal sealed record ToolRun(double Seconds, double PeakMegabytes, long ReportBytes, string Output)
{
    public static readonly string BuiltTool = Path.Combine(AppContext.BaseDirectory, "mobilitysim.dll");

    public static Process Start(DirectoryInfo folder, string[] arguments, string tool = null) =>
        Process.Start(StartOf(folder, arguments, tool));

    /// <summary>What the program says when its heap is limited so.</summary>
    public static string RefusalInHeapOf(long bytes, string[] arguments)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        ProcessStartInfo start = StartOf(folder, arguments, tool: null);
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{bytes:X}";
        using Process process = Process.Start(start);
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        folder.Delete(recursive: true);
        return errors;
    }

    public static ToolRun Measure(params string[] arguments) => MeasureOther(BuiltTool, arguments);

    public static ToolRun MeasureOther(string tool, string[] arguments)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mobilitysim-");
        var clock = Stopwatch.StartNew();
        using Process process = Start(folder, arguments, tool);
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        long peakBytes = 0;
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }

        var run = new ToolRun(
            clock.Elapsed.TotalSeconds,
            peakBytes / 1e6,
            folder.GetFiles("report.html", SearchOption.AllDirectories).Sum(file => file.Length),
            output.Result
        );
        folder.Delete(recursive: true);
        return process.ExitCode == 0 ? run : throw new InvalidOperationException(errors.Result);
    }

    private static ProcessStartInfo StartOf(DirectoryInfo folder, string[] arguments, string tool) =>
        new("dotnet", [tool ?? BuiltTool, .. arguments])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardInput = arguments.Contains("--feed"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
}
