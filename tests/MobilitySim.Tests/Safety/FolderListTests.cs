using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Files;
using MobilitySim.Tests.Release;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Safety;

public sealed class FolderListTests : IDisposable
{
    private const string List = "r/" + ListFile.Name;
    private const string Run = "run --duration 1 --out r";
    private const string Sweep = "sweep --duration 1 --periods 1 --seeds 2 --out r";

    private readonly Scratch _scratch = new();

    [Fact]
    public void A_new_kind_of_file_goes_without_being_known_anywhere()
    {
        using (ClaimedFolder folder = Force())
        {
            Directory.CreateDirectory(folder.PathOf("deep"));
            folder.Overwrite("new.bin", "ours");
            folder.Below("deep").WriteWhole("newer.bin", "ours");
        }

        Listed().Should().Equal("new.bin", "deep/newer.bin");
        ShouldLeave();
    }

    [Fact]
    public void A_name_is_listed_before_its_file_appears_and_covers_what_a_kill_leaves()
    {
        string[] listedMidway = [];
        using (ClaimedFolder folder = Force())
        {
            folder.WriteWhole("late.csv", _ => listedMidway = Listed());
            folder.Open(PartialFiles.NameFor("never.csv")).Dispose();
        }

        string own = PartialFiles.NameFor("mine.csv");
        _scratch.Write($"r/{own}", "mine");
        _scratch.Write(PartialFiles.NameFor(List), "{");

        listedMidway.Should().Equal("late.csv");
        ShouldLeave(own);
    }

    [Fact]
    public void Writing_a_file_again_does_not_touch_the_list()
    {
        using ClaimedFolder folder = Force();
        folder.Overwrite("summary.json", "first");
        File.SetLastWriteTimeUtc(_scratch[List], DateTime.UnixEpoch);

        folder.Overwrite("summary.json", "second");
        folder.WriteWhole("summary.json", "third");

        Listed().Should().Equal("summary.json");
        File.GetLastWriteTimeUtc(_scratch[List]).Should().Be(DateTime.UnixEpoch);
    }

    [Fact]
    public void Writers_that_share_a_folder_lose_none_of_each_others_names()
    {
        Parallel.For(0, 4, writer =>
        {
            using ClaimedFolder folder = ClaimedFolder.Take(_scratch["r"], shares: true, _ => { }, CancellationToken.None);
            for (int file = 0; file < 20; file++)
            {
                folder.WriteWhole($"{writer}-{file}.txt", "ours");
            }
        });

        Listed().Should().HaveCount(80).And.OnlyHaveUniqueItems();
        ShouldLeave();
    }

    [Fact]
    public void All_that_shards_and_their_merge_wrote_goes()
    {
        using var first = new Tool(_scratch, $"{Sweep} --shard 0/2".Split(' '));
        using var second = new Tool(_scratch, $"{Sweep} --shard 1/2".Split(' '));
        first.Finish().Succeeded();
        second.Finish().Succeeded();
        Tool.Run(_scratch, "merge r").Succeeded();

        Listed().Should().BeEquivalentTo(Files().Except([ListFile.Name]));
        ShouldLeave();
    }

    [Fact]
    public void Slurms_scripts_and_logs_go_and_another_jobs_log_stays()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The stand-in for sbatch is a shell script.");
            return;
        }

        File.SetUnixFileMode(
            _scratch.Write("bin/sbatch", "#!/bin/sh\necho 7\n"),
            UnixFileMode.UserRead | UnixFileMode.UserExecute
        );
        string path = $"{_scratch["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";
        Tool.Run(_scratch, $"{Sweep} --slurm", new() { ["PATH"] = path }).Succeeded();
        foreach (string log in (string[])["task-7-0", "task-7-1", "merge-7", "task-8-0"])
        {
            _scratch.Write($"r/slurm/{log}.log", "log");
        }

        ShouldLeave("slurm/task-8-0.log");
    }

    [Fact]
    public void A_users_copy_of_a_result_is_neither_replaced_nor_removed()
    {
        const string Map = "<name>UAV rates</name>";
        Tool.Run(_scratch, Run).Succeeded();
        _scratch.Write("r/rates.kml", Map);
        _scratch.Write("r/runs.csv", "solver,period_s,seed,rate");

        Tool.Run(_scratch, "export r --origin 47,8").ShouldBeRefused("r: *replace your rates.kml*");
        ShouldLeave("rates.kml", "runs.csv", ListFile.Name);
        Tool.Run(_scratch, $"{Sweep} --force").ShouldBeRefused("r: *replace your runs.csv*");

        File.ReadAllText(_scratch["r/rates.kml"]).Should().Be(Map);
    }

    [Fact]
    public void A_file_that_the_user_adds_midway_is_not_replaced()
    {
        using ClaimedFolder folder = Force();
        _scratch.Write("r/new.bin", "mine");

        Action write = () => folder.WriteWhole("new.bin", "ours");

        write.Should().Throw<BadInputException>().WithMessage("*replace your new.bin*");
        File.ReadAllText(_scratch["r/new.bin"]).Should().Be("mine");
    }

    [Fact]
    public void A_scenario_in_a_folder_that_was_emptied_by_hand_is_the_users()
    {
        Tool.Run(_scratch, Run).Succeeded();
        Array.ForEach(Listed(), name => File.Delete(_scratch[$"r/{name}"]));
        Tool.Run(_scratch, "init r").Succeeded();

        Tool.Run(_scratch, $"{Run} r/scenario.json --force").ShouldBeRefused("r: *replace your scenario.json*");
    }

    [Theory]
    [InlineData("22d8684/live", "report r")]
    [InlineData("22d8684/live", "export r --origin 47,8")]
    [InlineData("22d8684/merged", "report r")]
    [InlineData("22d8684/merged", "merge r")]
    public void The_list_that_starts_in_a_released_folder_has_its_older_files(string fixture, string command)
    {
        _scratch.CopyFixture(fixture, "r");
        _scratch.Write("r/notes.txt", "mine");
        _scratch.Write(PartialFiles.NameFor("r/notes.txt"), "left by a killed convert");

        Tool.Run(_scratch, command).Succeeded();

        Listed().Should().BeEquivalentTo(Files().Except([ListFile.Name, "notes.txt"]));
        ShouldLeave("notes.txt");
    }

    [Fact]
    public void A_file_that_cannot_be_listed_is_not_written()
    {
        using ClaimedFolder folder = Force();
        folder.Overwrite("first.csv", "ours");
        Directory.CreateDirectory(_scratch["r/.list.lock"]);

        Action write = () => folder.Overwrite("second.csv", "ours");

        write.Should().Throw<UnauthorizedAccessException>();
        File.Exists(_scratch["r/second.csv"]).Should().BeFalse();
        Listed().Should().Equal("first.csv");
    }

    [Fact]
    public void Init_and_convert_write_no_list()
    {
        Tool.Run(_scratch, "init r").Succeeded();
        Tool.Run(_scratch, "convert r/flight.csv --out r/plain.csv").Succeeded();

        Files().Should().Contain("plain.csv").And.NotContain(ListFile.Name);
    }

    public void Dispose() => _scratch.Dispose();

    private ClaimedFolder Force() => ClaimedFolder.ForNewResults(new FolderRequest(_scratch["r"], Force: true), "run", []);

    private string[] Listed() => [.. _scratch.Json(List).GetProperty("files").EnumerateArray().Select(name => name.GetString())];

    private IEnumerable<string> Files() =>
        Directory
            .GetFiles(_scratch["r"], "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(_scratch["r"], path).Replace('\\', '/'));

    private void ShouldLeave(params string[] names)
    {
        Force().Dispose();
        Files().Should().BeEquivalentTo(names);
    }
}
