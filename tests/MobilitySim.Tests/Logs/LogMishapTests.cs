using MobilitySim.Cli.Flags;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Events;
using MobilitySim.Tests.Support;
using static MobilitySim.Tests.Support.LiveLogs;

namespace MobilitySim.Tests.Logs;

/// <summary>What happens to a log's folders and names when things go wrong around it.</summary>
public sealed class LogMishapTests : IDisposable
{
    private const string Feed = "Telemetry:Feed=-";
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_part_that_fails_to_begin_leaves_no_folder()
    {
        void Begin() => new LogFolder(_scratch["log"]).AddPart<bool>(SettableWall.Zero, [RunWriter.SummaryName], (_, folder) =>
            {
                folder.Overwrite(RunWriter.SummaryName, "");
                throw new IOException("No space left on device");
            });

        FluentActions.Invoking(Begin).Should().Throw<IOException>();
        Directory.GetFileSystemEntries(_scratch["log"]).Should().BeEmpty();
    }

    [Fact]
    public void Keeping_removes_the_folders_of_old_starts_that_wrote_no_summary()
    {
        string Old(int days) => LogPart.At("log", SettableWall.Zero.AddDays(-days)).Location;
        Directory.CreateDirectory(_scratch[Old(10)]);
        _scratch.Write($"{Old(11)}/.mobilitysim-files.json", """{"formatVersion": 1, "files": ["summary.json"]}""");
        _scratch.Write($"{Old(12)}/notes.txt", "mine");

        var rotation = new Rotation(TimeSpan.FromHours(1), TimeSpan.FromDays(7));
        _scratch.LogByClock("log", $"{Feed} Simulation:Duration=0.1", rotation, _ => TimeSpan.Zero);

        Directory.GetDirectories(_scratch["log"]).Should().BeEquivalentTo(_scratch[Old(12)], _scratch[Old(0)]);
    }

    [Fact]
    public void A_log_whose_current_part_is_removed_goes_on_in_a_new_one()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not remove open files.");
        string first = LogPart.At(_scratch["log"], SettableWall.Zero).Location;

        // Long enough for a batch of rows, with which the removal is found.
        var rotation = new Rotation(TimeSpan.FromHours(1), Keep: null);
        _scratch.LogByClock("log", $"{Feed} Simulation:Duration=900", rotation, RemoveAfterFirstTick(first));

        string next = _scratch.Parts("log").Should().ContainSingle().Subject;
        Directory.Exists(first).Should().BeFalse();
        File.ReadAllText(_scratch[$"{next}/summary.json"]).Should().Contain("was moved or removed");
        _scratch.Table($"{next}/network.csv")[^1]["utc"].Should().Be("2030-01-01T00:14:59.900Z");
    }

    [Fact]
    public void A_log_goes_on_in_a_new_part_when_one_table_is_removed_and_names_it()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not remove open files.");
        string table = Path.Combine(LogPart.At(_scratch["log"], SettableWall.Zero).Location, RunTables.Network);
        TimeSpan RemoveTable(long ticks)
        {
            if (ticks == 1)
            {
                File.Delete(table);
            }

            return TimeSpan.Zero;
        }

        _scratch.LogByClock(
            "log",
            $"{Feed} Simulation:Duration=900",
            new Rotation(TimeSpan.FromHours(1), Keep: null),
            RemoveTable
        );

        string next = _scratch.Parts("log").Should().HaveCount(2).And.Subject.Last();
        File.ReadAllText(_scratch[$"{next}/summary.json"]).Should().Contain("network.csv was moved or removed");
    }

    [Fact]
    public void A_single_run_whose_folder_is_removed_says_so()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not remove open files.");

        FluentActions
            .Invoking(() =>
                _scratch.LogByClock("r", $"{Feed} Simulation:Duration=1", rotation: null, RemoveAfterFirstTick(_scratch["r"]))
            )
            .Should()
            .Throw<IOException>()
            .WithMessage("*r: the run stopped, because this folder was moved or removed.");
    }

    [Fact]
    public void UAVs_that_were_lost_in_the_part_before_leave_room_for_256_new_names()
    {
        // Each is heard twice, and 8 begin on every other tick.
        IEnumerable<(double, LiveEvent)> Lost(string prefix, double fromS) =>
            from uav in Enumerable.Range(0, 256)
            from repeat in Enumerable.Range(0, 2)
            select (fromS + (uav / 8 * 0.2), (LiveEvent)At($"{prefix}{uav}", uav));

        _scratch.Log(
            "log",
            $"{Feed} Telemetry:Silence=0.1 Simulation:Duration=14",
            new Rotation(TimeSpan.FromSeconds(7), Keep: null),
            [.. Lost("old", 0), .. Lost("new", 7)]
        );

        string second = _scratch.Parts("log")[1];
        string[] Named(string change) =>
            [.. _scratch.Table($"{second}/events.csv").Where(row => row["event"] == change).Select(row => row["uav"])];
        Named("joined").Should().Equal(Enumerable.Range(0, 256).Select(uav => $"new{uav}"));
        Named("left").Should().Equal(Enumerable.Range(0, 256).Select(uav => $"old{uav}"));
        _scratch.Json($"{second}/summary.json").GetProperty("droppedPackets").Number("ignored").Should().Be(0);
        new StoredRun(_scratch[second]).Read().Summary.Ticks.Should().Be(70);
        _scratch.ShouldRepeat(second);
    }

    public void Dispose() => _scratch.Dispose();

    private static Func<long, TimeSpan> RemoveAfterFirstTick(string folder) =>
        ticks =>
        {
            if (ticks == 1)
            {
                Directory.Delete(folder, recursive: true);
            }

            return TimeSpan.Zero;
        };
}
