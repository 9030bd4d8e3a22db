using System.ComponentModel;
using System.Diagnostics;
using MobilitySim.Input;

namespace MobilitySim.Cli.Cluster;

/// <summary>Slurm's own commands, started directly, so that no shell sees the user's text.</summary>
internal static class SlurmClient
{
    public static void CheckInstalled() => Call("sbatch", ["--version"]);

    /// <summary>Returns the job's id.</summary>
    public static string Submit(IEnumerable<string> options, string scriptPath) =>
        Call("sbatch", ["--parsable", .. options, scriptPath]).Trim().Split(';')[0];

    /// <summary>The user's array tasks that are waiting or running.</summary>
    public static List<(string Job, int Task)> ActiveTasks() =>
        [
            .. Call(
                    "squeue",
                    ["--noheader", "--array", "--user", Environment.UserName, "--states=PD,CF,R,S", "--format", "%F %K"]
                )
                .Split('\n', StringSplitOptions.TrimEntries)
                .Select(line => line.Split(' '))
                .Select(words => (Job: words[0], Task: int.TryParse(words[^1], out int task) ? task : -1))
                .Where(entry => entry.Task >= 0),
        ];

    private static string Call(string program, IEnumerable<string> arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            ) ?? throw new Win32Exception();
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
