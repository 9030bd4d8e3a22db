using System.ComponentModel;
using System.Diagnostics;
using MobilitySim.Input;

namespace MobilitySim.Cli.Cluster;

/// <summary>Slurm's own commands, started directly, so that no shell sees the user's text.</summary>
internal static class SlurmClient
{
    // Any other state, even one that a later Slurm adds, counts as still to run.
    private static readonly string[] EndedStates = ["BF", "CA", "CD", "CG", "DL", "F", "NF", "OOM", "PR", "TO"];

    public static void CheckInstalled() => Call("sbatch", ["--version"]);

    /// <summary>Returns the job's id.</summary>
    public static string Submit(IEnumerable<string> options, string scriptPath) =>
        Call("sbatch", ["--parsable", .. options, scriptPath]).Trim().Split(';')[0];

    /// <summary>The user's array tasks that are waiting or running, in any partition, hidden ones too.</summary>
    public static List<(string Job, int Task)> ActiveTasks() =>
        [
            .. Call(
                    "squeue",
                    ["--noheader", "--all", "--array", "--user", Environment.UserName, "--states=all", "--format", "%F %t %K"]
                )
                .Split('\n', StringSplitOptions.TrimEntries)
                .Select(line => line.Split(' '))
                .Where(words => words.Length == 3 && !EndedStates.Contains(words[1]))
                .Select(words => (Job: words[0], Task: int.TryParse(words[2], out int task) ? task : -1))
                .Where(entry => entry.Task >= 0),
        ];

    private static ProcessStartInfo StartOf(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // They filter and reshape what squeue lists, and a task that it hides would be submitted again.
        string[] filters = [.. start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal))];
        Array.ForEach(filters, name => start.Environment.Remove(name));
        return start;
    }

    private static string Call(string program, IEnumerable<string> arguments)
    {
        try
        {
            using Process process = Process.Start(StartOf(program, arguments)) ?? throw new Win32Exception();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new IOException($"{program} failed: {errors.Result.Trim().ReplaceLineEndings("; ")}");
        }
        catch (Win32Exception)
        {
            throw new BadInputException(
                "--slurm",
                $"{program} is not on the PATH, so there is no Slurm here; leave --slurm out to run on this machine"
            );
        }
    }
}
