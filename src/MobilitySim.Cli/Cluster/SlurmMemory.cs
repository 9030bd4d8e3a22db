using System.Diagnostics;
using MobilitySim.Cli.Shell;
using MobilitySim.Scenarios;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Cluster;

/// <summary>
/// Submits a sweep's jobs with the memory that they need, unless the user has said how much. What a user's
/// controller needs is not known, so its jobs get what the cluster gives by default.
/// </summary>
/// <param name="isGiven">Whether a flag says it.</param>
/// <param name="manifest">Every job reads the results of the runs that are done.</param>
internal sealed class SlurmMemory(bool isGiven, SweepManifest manifest)
{
    // .NET keeps its heap to three quarters of a job's limit, and the estimate may be short by a third.
    private const double Margin = 2;
    private const int BytesPerRun = 2_000;

    private static readonly string[] SbatchVariables = ["SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU", "SBATCH_MEM_PER_GPU"];

    // This process has read the same inputs as a task will.
    private readonly long _startBytes = Math.Max(MemoryNeed.RuntimeBytes + MemoryNeed.ProcessBytes, OwnPeakBytes());

    private bool _asks =
        !isGiven
        && Array.TrueForAll(manifest.Cells, cell => cell.Controller is null)
        && Array.TrueForAll(SbatchVariables, name => string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name)));

    /// <summary>Returns the job's id.</summary>
    public string Submit(long simulatingBytes, string[] options, string scriptPath)
    {
        if (!_asks)
        {
            return SlurmClient.Submit(options, scriptPath);
        }

        long resultBytes = (long)BytesPerRun * manifest.Cells.Length * manifest.SeedCount;
        long peakBytes = _startBytes + resultBytes + simulatingBytes;
        string request = $"--mem={Math.Ceiling(Margin * peakBytes / (1 << 20)):0}M";
        try
        {
            return SlurmClient.Submit([.. options, request], scriptPath);
        }
        catch (IOException refusal) when (refusal.Message.Contains("memory", StringComparison.OrdinalIgnoreCase))
        {
            // A cluster that does not count memory gives every node 1 MB.
            Terminal.Warn(
                $"Slurm refused {request}, so the jobs do not ask for memory. "
                    + $"A task that has too little will say so in its log. {refusal.Message}"
            );
            _asks = false;
            return SlurmClient.Submit(options, scriptPath);
        }
    }

    private static long OwnPeakBytes()
    {
        using var process = Process.GetCurrentProcess();
        return process.PeakWorkingSet64;
    }
}
