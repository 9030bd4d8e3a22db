using System.Text.RegularExpressions;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Safety;

public sealed class MemoryTests : IDisposable
{
    private const string City = "--hex 19 --antennas 64 --set Network:GroundUsersPerStation=16 --duration 0.2";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("run")]
    [InlineData("live --no-browser --port 0")]
    [InlineData("sweep")]
    [InlineData("tune")]
    public void A_job_that_cannot_fit_is_refused_before_it_makes_a_folder(string command)
    {
        Run($"{command} {City} --out r", limitMb: 64).ShouldBeRefused("*: needs about * of memory, and 6? MB is available*");

        Directory.Exists(_scratch["r"]).Should().BeFalse();
    }

    [Theory]
    [InlineData("run", "")]
    [InlineData("run --solver predictive", "")]
    [InlineData("sweep --periods 1,2 --seeds 2 --threads 2", "Running on 1 thread, not 2: each needs about")]
    public void A_job_runs_in_the_memory_that_it_says_it_needs(string command, string warning)
    {
        string refusal = Run($"{command} {City}", limitMb: 64).Errors;
        int neededMb = int.Parse(Regex.Match(refusal, @"needs about (\d+) MB").Groups[1].Value);

        Outcome outcome = Run($"{command} {City}", neededMb + 5).Succeeded();

        Regex.Match(outcome.Errors, "Running on .* each needs about").Value.Should().Be(warning);
    }

    [Fact]
    public void Memory_that_runs_out_all_the_same_is_put_into_words()
    {
        _scratch.Write("huge.json", new string(' ', 60_000_000));

        Outcome outcome = Run("solve huge.json", limitMb: 64);

        outcome.ExitCode.Should().Be(1);
        outcome.Errors.Should().StartWith("error: the job ran out of memory, of which it may use 6");
    }

    public void Dispose() => _scratch.Dispose();

    private Outcome Run(string command, int limitMb) =>
        Tool.Run(_scratch, command, new() { ["DOTNET_GCHeapHardLimit"] = $"{limitMb * 1_000_000L:X}" });
}
