using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Protocol;

public sealed class OtherLanguageTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("strongest.py", 1)]
    [InlineData("strongest.m", 3)]
    public void An_example_equals_nearest_in_a_run_and_in_a_sweep(string example, int threads)
    {
        // The UAVs come and go, so that a message has none, one and several of them.
        _scratch.Write(
            "f.csv",
            "uav,time_s,x_m,y_m,z_m\na,0,-300,-100,100\na,5,100,-100,100\nb,2,0,200,120\nb,5,-100,-100,120\nc,7,0,0,100\n"
                + "c,9,90,90,100\n"
        );
        string[] common = ["f.csv", "--timing", "typical", "--controller", $"{RunnerOf(example)} '{Example(example)}'"];
        _scratch.Record(
            Replay.Scenario(
                $"Flight:Files:0={_scratch["f.csv"]} Simulation:Timing=typical Optimizer:Period=0.5 Optimizer:Solver=nearest"
            ),
            "nearest"
        );

        Tool.Run(_scratch, ["run", .. common, "--period", "0.5", "--out", "own"]).Succeeded();
        Tool.Run(_scratch, ["sweep", .. common, .. $"--periods 0.5,2 --seeds 3 --threads {threads} --out s".Split(' ')])
            .Succeeded();

        File.ReadAllText(_scratch["own/timeline.csv"]).Should().Be(File.ReadAllText(_scratch["nearest/timeline.csv"]));
        _scratch.Json("own/summary.json").Number("handovers").Should().BePositive();
        ILookup<string, string> runs = _scratch
            .Table("s/runs.csv")
            .ToLookup(row => row["solver"], row => $"{row["mean_min_rate"]} {row["p05_min_rate"]}");
        runs["strongest"].Should().HaveCount(6).And.Equal(runs["nearest"]);
    }

    [Theory]
    [InlineData("test_controller.py", "numpy", "pandas")]
    [InlineData("test_environments.py", "numpy", "gymnasium")]
    public void The_Python_package_passes_its_tests(string file, params string[] modules)
    {
        string tests = Path.Combine(Places.Repository, "tests", "python", file);

        Outcome outcome = Python.Run(
            Python.With([.. modules, "pytest"]),
            _scratch.Folder,
            "-m",
            "pytest",
            "-q",
            "-p",
            "no:cacheprovider",
            tests
        );

        outcome.ExitCode.Should().Be(0, "pytest said {0}", outcome.Output + outcome.Errors);
    }

    [Fact]
    public void The_manual_shows_the_tested_example() =>
        File.ReadAllText(Path.Combine(Places.Repository, "docs", "guides", "try-a-controller.md"))
            .Should()
            .Contain(File.ReadAllText(Example("strongest.py")).Split("\n\n", 2)[1]);

    public void Dispose() => _scratch.Dispose();

    private static string Example(string name) => Path.Combine(Places.Repository, "examples", name);

    private static string RunnerOf(string example)
    {
        if (example.EndsWith(".py", StringComparison.Ordinal))
        {
            return $"'{Python.With("numpy")}'";
        }

        Assert.SkipWhen(Places.OnPath("octave-cli") is null, "Octave is not on the PATH.");
        return "octave-cli --quiet";
    }
}
