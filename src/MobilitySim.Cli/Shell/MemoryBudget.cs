using MobilitySim.Input;
using MobilitySim.Scenarios;

namespace MobilitySim.Cli.Shell;

/// <summary>Holds a job's need of memory against what this process can have, before the job starts.</summary>
internal static class MemoryBudget
{
    private const string Advice = "use fewer stations, antennas, users or forecast draws, or allow more memory";
    private const string LinuxMemoryFile = "/proc/meminfo";

    /// <summary>What to say when the memory ran out all the same.</summary>
    public static string Exhausted =>
        $"the job ran out of memory, of which it may use {Size(LimitBytes)}; lower --threads, {Advice}";

    /// <summary>The machine's memory, or less in a container, a cluster's job or under DOTNET_GCHeapHardLimit.</summary>
    private static long LimitBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static bool IsExhaustion(Exception failure) =>
        failure is OutOfMemoryException || (failure.InnerException is Exception cause && IsExhaustion(cause));

    /// <summary>Refuses a job that does not fit.</summary>
    public static void Require(string command, long bytes) => FitThreads(command, bytes, wantedThreads: 1);

    /// <summary>As many of the wanted threads as fit, with a warning if that is fewer. Refuses a job that fits on none.</summary>
    public static int FitThreads(string command, long bytesPerThread, int wantedThreads)
    {
        long availableBytes = Math.Min(LimitBytes, UnusedBytes());
        long heldBytes = MemoryNeed.ProcessBytes + GC.GetGCMemoryInfo().PromotedBytes;
        int threadCount = (int)Math.Min(wantedThreads, (availableBytes - heldBytes) / bytesPerThread);
        if (threadCount < 1)
        {
            string need = Size(heldBytes + bytesPerThread);
            throw new BadInputException(
                command,
                $"needs about {need} of memory, and {Size(availableBytes)} is available; {Advice}"
            );
        }

        if (threadCount < wantedThreads)
        {
            Terminal.Warn(
                $"Running on {Wording.Count(threadCount, "thread")}, not {wantedThreads}: "
                    + $"each needs about {Size(bytesPerThread)} of memory, and {Size(availableBytes)} is available."
            );
        }

        return threadCount;
    }

    private static string Size(long bytes) => bytes < 1e9 ? $"{bytes / 1e6:0} MB" : $"{bytes / 1e9:0.0} GB";

    /// <summary>What other programs leave. Linux would kill a process that takes more, with no word of why.</summary>
    private static long UnusedBytes()
    {
        string[] lines = File.Exists(LinuxMemoryFile) ? File.ReadAllLines(LinuxMemoryFile) : [];
        long? Kibibytes(string label) =>
            Array.Find(lines, line => line.StartsWith(label, StringComparison.Ordinal)) is string found
                ? long.Parse(found[label.Length..^"kB".Length])
                : null;

        return Kibibytes("MemAvailable:") is long free ? 1024 * (free + (Kibibytes("SwapFree:") ?? 0)) : long.MaxValue;
    }
}
