using System.Diagnostics;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Safety;

public sealed class StoppingTests : IDisposable
{
    private const string Crowd = "--trajectory crowd.csv --hex 19 --antennas 32 --set Optimizer:PassBudget=1000000";

    private readonly Scratch _scratch = new();

    public StoppingTests()
    {
        IEnumerable<string> rows =
            from uav in Enumerable.Range(0, 200)
            from timeS in (int[])[0, 60]
            select $"{uav},{timeS},{(uav % 15 * 60) - 420 + timeS},{(uav / 15 * 60) - 400},{100 + uav}";
        _scratch.Write("crowd.csv", $"uav,time_s,x_m,y_m,z_m\n{string.Join('\n', rows)}\n");
        _scratch.Write("dozen.csv", $"uav,time_s,x_m,y_m,z_m\n{string.Join('\n', rows.Take(24))}\n");
    }

    // The first decision takes many seconds, so a row would show that it was waited for.
    [Theory]
    [InlineData("run --solver predictive --set Predictive:Draws=200", "INT")]
    [InlineData("run --solver exhaustive", "TERM", "--trajectory dozen.csv --antennas 16")]
    [InlineData("run --heights optimize", "INT")]
    [InlineData("live --no-browser --port 0 --power optimize", "TERM")]
    public void A_search_is_stopped_inside_its_tick(string command, string signal, string world = Crowd)
    {
        using var tool = new Tool(_scratch, $"{command} {world} --out r".Split(' '));
        tool.WaitUntil(() => new FileInfo(_scratch["r/updates.csv"]) is { Exists: true, Length: > 0 });
        Thread.Sleep(500);

        tool.Signal(signal);
        Outcome outcome = tool.Finish();

        outcome.ExitCode.Should().Be(130, outcome.Errors);
        outcome.Errors.Should().Contain("Stopping.").And.NotContain("Exception");
        _scratch.Json("r/summary.json").GetProperty("complete").GetBoolean().Should().BeFalse();
        _scratch.Json("r/summary.json").Number("ticks").Should().Be(0);
        _scratch.Table("r/timeline.csv").Should().BeEmpty();
        File.Exists(_scratch["r/report.html"]).Should().BeTrue();
    }

    // The input never ends, so the command can end only by giving it up.
    [Theory]
    [InlineData("run endless --out r", "INT")]
    [InlineData("run --trajectory endless --out r", "TERM")]
    [InlineData("run --sites endless --out r", "INT")]
    [InlineData("run --set Simulation:Journal=endless --out r", "INT")]
    [InlineData("live --trajectory endless --no-browser --port 0 --out r", "TERM")]
    [InlineData("serve --trajectory endless --out r", "INT")]
    [InlineData("sweep --trajectory endless --out r", "INT")]
    [InlineData("tune --trajectory endless --out r", "INT")]
    [InlineData("solve endless", "INT")]
    [InlineData("inspect endless", "TERM")]
    [InlineData("convert endless --out r", "INT")]
    public void The_first_signal_ends_the_reading_of_an_input(string command, string signal)
    {
        StopWhileReading(command, "endless", signal);

        Path.Exists(_scratch["r"]).Should().BeFalse();
    }

    [Theory]
    [InlineData("report r")]
    [InlineData("export r --origin 47,8")]
    [InlineData("export r --format mahimahi")]
    [InlineData("compare r r --out both")]
    public void The_first_signal_ends_the_reading_of_results_and_leaves_them_as_they_were(string command)
    {
        string[] Entries() => Directory.GetFileSystemEntries(_scratch.Folder, "*", SearchOption.AllDirectories);
        Tool.Run(_scratch, "run --duration 1 --out r").Succeeded();
        string[] before = Entries();
        File.Delete(_scratch["r/timeline.csv"]);

        StopWhileReading(command, "r/timeline.csv", "INT");

        Entries().Should().BeEquivalentTo(before);
    }

    [Fact]
    public void A_second_Ctrl_C_ends_a_command_that_is_stuck()
    {
        // Telling a folder's kind is too brief to be given up, unless the disk hangs.
        Directory.CreateDirectory(_scratch["r"]);
        MakePipe("r/summary.json");
        using var tool = new Tool(_scratch, ["report", "r"]);
        using FileStream silent = AwaitReader(tool, "r/summary.json");

        tool.Signal("INT");
        tool.WaitForLine("Stopping.");
        Thread.Sleep(100);
        tool.Signal("INT");

        tool.Finish().ExitCode.Should().Be(130);
    }

    [Fact]
    public void A_closed_pipe_ends_a_live_run_in_good_order()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "A closed pipe is not noticed on Windows.");
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "mobilitysim.dll"),
            .. "live --json --no-browser --port 0 --out r".Split(' '),
        ];
        using Process live = Process.Start(
            new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
            {
                WorkingDirectory = _scratch.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );

        live.StandardOutput.ReadLine().Should().StartWith("{");
        live.StandardOutput.Close();
        live.WaitForExit();

        live.ExitCode.Should().Be(130);
        _scratch.Json("r/summary.json").GetProperty("complete").GetBoolean().Should().BeFalse();
        _scratch.Table("r/network.csv").Should().NotBeEmpty().And.HaveCount((int)_scratch.Json("r/summary.json").Number("ticks"));
    }

    public void Dispose() => _scratch.Dispose();

    private void StopWhileReading(string command, string pipeName, string signal)
    {
        MakePipe(pipeName);
        using var tool = new Tool(_scratch, command.Split(' '));
        using FileStream silent = AwaitReader(tool, pipeName);

        tool.Signal(signal);
        Outcome outcome = tool.Finish();

        outcome.ExitCode.Should().Be(130, outcome.Errors);
        outcome.Errors.Should().Be("Stopping. Press Ctrl+C again to exit at once.\n");
        outcome.Output.Should().BeEmpty();
    }

    private void MakePipe(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no named pipes among its files.");
        Process.Start("mkfifo", [_scratch[name]]).WaitForExit();
    }

    /// <summary>Opening a pipe waits for its reader, which then waits for data.</summary>
    private FileStream AwaitReader(Tool tool, string pipeName)
    {
        Task<FileStream> opening = Task.Run(() =>
            new FileStream(_scratch[pipeName], FileMode.Open, FileAccess.Write, FileShare.ReadWrite)
        );
        tool.WaitUntil(() => opening.IsCompleted);
        return opening.Result;
    }
}
