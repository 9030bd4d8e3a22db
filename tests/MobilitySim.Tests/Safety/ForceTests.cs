using MobilitySim.Reporting.Claims;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Safety;

public sealed class ForceTests : IDisposable
{
    private const string Sweep = "sweep --duration 1 --periods 1 --seeds 1";

    private static readonly string[] OwnNames =
    [
        "journal.csv",
        "rates.kml",
        "rates.geojson",
        "snapshot.json",
        "runs.csv",
        "report.html",
        "recommended.json",
        "pieces/notes.txt",
        "rounds/00/notes.txt",
        "slurm/mine.sh",
    ];

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("run --duration 1 --snapshot-at 0 --out r", "export r --origin 47,8")]
    [InlineData("live --duration 0.2 --no-browser --port 0 --out r")]
    [InlineData(Sweep + " --power optimize --out r")]
    [InlineData("tune --duration 0.5 --seeds 5 --solver nearest --power fixed --out r")]
    [InlineData("figures --draws 1 --solver nearest --out r")]
    [InlineData("run --duration 1 --out a", "compare a a --out r")]
    public void All_that_a_command_wrote_goes_and_the_users_files_stay(params string[] commands)
    {
        Array.ForEach(commands, command => Tool.Run(_scratch, command).Succeeded());

        ShouldGoWholly();
    }

    [Theory]
    [InlineData("22d8684/live")]
    [InlineData("22d8684/mavlink")]
    [InlineData("22d8684/snapshot")]
    [InlineData("22d8684/merged")]
    [InlineData("22d8684/shard-0")]
    [InlineData("22d8684/merged", "22d8684/a3")]
    [InlineData("bbb7cc3/live")]
    [InlineData("bbb7cc3/power-exact")]
    [InlineData("bbb7cc3/merged")]
    [InlineData("bbb7cc3/tuned-optimiser")]
    [InlineData("bbb7cc3/comparison")]
    [InlineData("9b71431/register")]
    [InlineData("9b71431/own-controller")]
    [InlineData("9b71431/merged")]
    [InlineData("9b71431/tuned-lte")]
    public void All_that_a_release_wrote_goes_too(params string[] fixtures)
    {
        foreach (string folder in fixtures.Select(name => Path.Combine(AppContext.BaseDirectory, "Release", "Fixtures", name)))
        {
            foreach (string name in FilesIn(folder).Except(["solved.json"]))
            {
                _scratch.Write($"r/{name}", File.ReadAllText(Path.Combine(folder, name)));
            }
        }

        ShouldGoWholly();
    }

    [Fact]
    public void A_run_replaces_a_sweep_only_by_force_and_spares_a_journal_and_a_map_of_the_user()
    {
        Tool.Run(_scratch, $"{Sweep} --shard 0/1 --out r").Succeeded();
        _scratch.Write("r/journal.csv", "mine");
        _scratch.Write("r/rates.kml", "mine");

        Tool.Run(_scratch, "run --duration 1 --out r").ShouldBeRefused("r: already holds *--force");
        Tool.Run(_scratch, "run --duration 1 --out r --force").Succeeded();
        Tool.Run(_scratch, "live --no-browser --port 0 --out r --force").ShouldBeRefused("r: *replace your journal.csv*");
        Tool.Run(_scratch, "export r --origin 47,8").ShouldBeRefused("r: *replace your rates.kml*");

        Directory.GetDirectories(_scratch["r"]).Should().BeEmpty();
        FilesIn(_scratch["r"]).Should().NotContain("sweep.json").And.Contain("timeline.csv");
        File.ReadAllText(_scratch["r/journal.csv"]).Should().Be("mine");
        File.ReadAllText(_scratch["r/rates.kml"]).Should().Be("mine");
    }

    [Fact]
    public void A_sweep_that_replaces_a_run_keeps_the_scenario_that_it_resumes_from()
    {
        Tool.Run(_scratch, "run --duration 1 --out r").Succeeded();

        Tool.Run(_scratch, $"{Sweep} r/scenario.json --out r --force").Succeeded();

        FilesIn(_scratch["r"]).Should().NotContain(["timeline.csv", "network.csv", "updates.csv"]);
        Tool.Run(_scratch, $"{Sweep} r/scenario.json --out r").Succeeded().Errors.Should().Contain("Resuming");
    }

    public void Dispose() => _scratch.Dispose();

    private static string[] FilesIn(string folder) =>
        [
            .. Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/')),
        ];

    private void ShouldGoWholly()
    {
        // The fixtures leave out the page that stands beside every summary.
        string[] ours = [.. FilesIn(_scratch["r"]), File.Exists(_scratch["r/summary.json"]) ? "report.html" : ""];
        string[] own = [.. OwnNames.Except(ours)];
        Array.ForEach(own, name => _scratch.Write($"r/{name}", "mine"));

        ClaimedFolder.ForNewResults(new FolderRequest(_scratch["r"], Force: true), "run", ["summary.json"]).Dispose();

        FilesIn(_scratch["r"]).Should().BeEquivalentTo(own);
    }
}
