using System.Diagnostics;
using MobilitySim.Tests.Protocol;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class ClusterTests : IDisposable
{
    private const string Sweep = "sweep --duration 5 --periods 0.5,2 --seeds 6";
    private readonly Scratch _scratch = new();

    [Fact]
    public void Shards_merge_to_the_local_figures_and_what_is_missing_doubled_or_foreign_is_named()
    {
        foreach (
            string flags in new[]
            {
                "--out whole",
                "--shard 0/2 --out a",
                "--shard 1/2 --out b",
                "--shard 1/3 --out c",
                "--shard 1/2 --latency 1 --out other",
            }
        )
        {
            Tool.Run(_scratch, $"{Sweep} {flags}").Succeeded();
        }

        Tool.Run(_scratch, "merge a")
            .ShouldBeRefused("*3 of 6 pieces are missing: seed-2-world-0, seed-4-world-0, seed-6-world-0*");
        Tool.Run(_scratch, "merge a b c --out m").ShouldBeRefused("*doubled: seed-2-world-0 (b, c), seed-5-world-0 (a, c)*");
        Tool.Run(_scratch, "merge a other --out m").ShouldBeRefused("other: is from other settings or inputs than a*");
        Tool.Run(_scratch, $"{Sweep} --shard 2/2").ShouldBeRefused("--shard: *count from 0*");
        Tool.Run(_scratch, "merge b a --out m").Succeeded();

        SweepCommandTests.Figures(_scratch["m"]).Should().Equal(SweepCommandTests.Figures(_scratch["whole"]));
    }

    [Fact]
    public void Without_Slurm_it_says_so() =>
        Tool.Run(_scratch, $"{Sweep} --slurm", new() { ["PATH"] = _scratch.Folder })
            .ShouldBeRefused("--slurm: sbatch is not on the PATH*");

    [Fact]
    public void On_a_real_cluster_a_cancelled_task_is_submitted_again_alone_and_the_figures_are_the_local_ones()
    {
        RequireCluster();
        const string Folder = "it's a \"$(test)\" 100%j";
        _scratch.Write("a b;c.csv", "time_s,x_m,y_m,z_m\n0,0,0,100\n9,90,0,100\n");
        string[] sweep = [.. Sweep.Split(' '), "--trajectory", "a b;c.csv", "--controller", _scratch.Program("echo {}")],
            submit =

            [
                .. sweep,
                "--slurm",
                "--tasks",
                "3",
                "--partition",
                "test",
                "--time",
                "5",
                "--account",
                "lab",
                "--out",
                Folder,
                "--json",
            ];
        void WaitForQueue() =>
            SpinWait.SpinUntil(() => Slurm("squeue", "-h").Length == 0, TimeSpan.FromMinutes(2)).Should().BeTrue();

        // With the partition down, jobs wait, so the cancellation cannot come too late.
        Slurm("scontrol", "update", "PartitionName=test", "State=DOWN");
        string job = Tool.Run(_scratch, submit).Json.GetProperty("arrayJob").GetString();
        Slurm("squeue", "-h", "-j", job, "-o", "%P %l %a").Should().Be("test 5:00 lab");
        Tool.Run(_scratch, submit).Json.List("tasks").Should().BeEmpty("all are queued already");
        Slurm("scancel", $"{job}_1");
        Slurm("scontrol", "update", "PartitionName=test", "State=UP");
        WaitForQueue();
        File.Exists(_scratch[$"{Folder}/sweep.csv"]).Should().BeFalse();

        Tool.Run(_scratch, submit).Json.List("tasks").Should().Equal(1);
        WaitForQueue();
        Tool.Run(_scratch, [.. sweep, "--out", "local"]).Succeeded();

        SweepCommandTests.Figures(_scratch[Folder]).Should().Equal(SweepCommandTests.Figures(_scratch["local"]));
    }

    [Fact]
    public void Queued_tasks_are_found_in_a_hidden_partition_whatever_squeue_is_set_to_show()
    {
        RequireCluster();
        const string Submit = Sweep + " --slurm --tasks 3 --partition hidden --out s --json";
        Dictionary<string, string> filters = new()
        {
            ["SQUEUE_PARTITION"] = "test",
            ["SQUEUE_NAMES"] = "other",
            ["SQUEUE_ACCOUNT"] = "other",
            ["SQUEUE_FORMAT2"] = "Name",
        };
        string job = Tool.Run(_scratch, Submit).Json.GetProperty("arrayJob").GetString();
        try
        {
            Tool.Run(_scratch, Submit, filters).Json.Number("alreadyQueued").Should().Be(3);
            Tool.Run(_scratch, $"{Submit} --force", filters).ShouldBeRefused($"s: has tasks in the queue*scancel {job}");
        }
        finally
        {
            Slurm("scancel", "--partition=hidden");
        }
    }

    public void Dispose() => _scratch.Dispose();

    private static void RequireCluster() =>
        Assert.SkipUnless(
            Environment.GetEnvironmentVariable("TEST_SLURM") == "1",
            "TEST_SLURM=1 does not say that a Slurm cluster for tests is running; .ci/slurm starts one."
        );

    private static string Slurm(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
        string output = process.StandardOutput.ReadToEnd().Trim();
        process.WaitForExit();
        process.ExitCode.Should().Be(0);
        Thread.Sleep(100);
        return output;
    }
}
