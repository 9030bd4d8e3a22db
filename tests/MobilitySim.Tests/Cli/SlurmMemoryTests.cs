using System.Text.RegularExpressions;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Cli;

public sealed class SlurmMemoryTests : IDisposable
{
    private const string Town = "--hex 19 --antennas 64 --set Network:GroundUsersPerStation=16";

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_task_asks_for_what_its_threads_need_and_the_merge_for_less()
    {
        int[] one = RequestsMb(Submit($"{Town} --out one").Calls);
        int[] two = RequestsMb(Submit($"{Town} --threads 2 --out two").Calls);

        one[0].Should().BeGreaterThan(one[1] + 50);
        (two[0] - two[1]).Should().BeCloseTo(2 * (one[0] - one[1]), 3);
    }

    [Fact]
    public void A_large_flight_raises_the_request()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 400_000).Select(row => $"{row},{row % 7},{row % 5},100\n");
        _scratch.Write("long.csv", "time_s,x_m,y_m,z_m\n" + string.Concat(rows));

        RequestsMb(Submit("long.csv --out long").Calls)[0]
            .Should()
            .BeGreaterThan(RequestsMb(Submit("--out short").Calls)[0] + 50);
    }

    [Theory]
    [InlineData("--mem 3G", "", "--mem=3G")]
    [InlineData("--out r", "2G", "")]
    public void What_the_user_asks_for_stands(string flags, string perCpu, string request)
    {
        string[] calls = Submit(flags, perCpu: perCpu).Calls;

        calls.Select(call => string.Concat(Regex.Matches(call, @"--mem=\S+"))).Should().Equal(request, request);
    }

    [Fact]
    public void A_cluster_that_does_not_count_memory_still_gets_the_jobs()
    {
        (string[] calls, string errors) = Submit(
            "--out r",
            refusal: "case \"$*\" in *--mem=*) echo Memory specification can not be satisfied >&2; exit 1;; esac"
        );

        calls.Should().HaveCount(2).And.NotContainMatch("*--mem=*");
        errors.Should().Contain("Slurm refused --mem=");
    }

    public void Dispose() => _scratch.Dispose();

    private static int[] RequestsMb(string[] calls) =>
        Array.ConvertAll(calls, call => int.Parse(Regex.Match(call, @"--mem=(\d+)M").Groups[1].Value));

    private (string[] Calls, string Errors) Submit(string flags, string perCpu = "", string refusal = "")
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The stand-in for sbatch is a shell script.");
            return default;
        }

        string log = _scratch.Write("calls", "");
        string sbatch = _scratch.Write(
            "bin/sbatch",
            $"#!/bin/sh\n{refusal}\n[ \"$1\" = --version ] || echo \"$*\" >>calls\necho 7\n"
        );
        File.SetUnixFileMode(sbatch, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Dictionary<string, string> environment = new()
        {
            ["PATH"] = $"{_scratch["bin"]}:{Environment.GetEnvironmentVariable("PATH")}",
            ["SBATCH_MEM_PER_CPU"] = perCpu,
        };
        Outcome outcome = Tool.Run(_scratch, $"sweep --duration 1 --periods 1 --seeds 2 --slurm {flags}", environment)
            .Succeeded();
        return (File.ReadAllLines(log), outcome.Errors);
    }
}
