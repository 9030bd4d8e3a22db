using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Safety;

public sealed class OneWriterTests : IDisposable
{
    private const string InUse = "r: is in use*";
    private const string Sweep = "sweep --duration 1 --periods 1 --seeds 3 --out r";

    private readonly Scratch _scratch = new();

    [Fact]
    public void Every_command_is_refused_a_folder_in_use_until_its_writer_is_killed()
    {
        Tool.Run(_scratch, "sweep --duration 1 --periods 1 --seeds 1 --out part").Succeeded();
        using (var first = new Tool(_scratch, "live --no-browser --port 0 --speed 0.1 --seed 77 --out r".Split(' ')))
        {
            first.WaitForLine("Results");
            string[] commands =
            [
                "run --out r --force",
                "live --no-browser --port 0 --out r --force",
                $"{Sweep} --force",
                $"{Sweep} --shard 0/2 --force",
                "merge part --out r --force",
                "merge r",
                "tune --out r --force",
                "figures --out r --force",
                "report r",
                "export r --origin 47,8",
            ];
            Array.ForEach(commands, command => Tool.Run(_scratch, command).ShouldBeRefused(InUse));
            File.ReadAllText(_scratch["r/scenario.json"]).Should().Contain("\"Seed\": 77");
        }

        Tool.Run(_scratch, "run --duration 1 --out r --force").Succeeded();

        _scratch.Table("r/network.csv").Should().HaveCount(10);
        Directory.GetFiles(_scratch["r"], "*.lock").Should().BeEmpty();
    }

    [Fact]
    public void Only_shards_of_the_same_sweep_share_a_folder()
    {
        Tool.Run(_scratch, $"{Sweep} --shard 0/3").Succeeded();
        using (ClaimedFolder.Take(_scratch["r"], shares: true, _ => { }, CancellationToken.None))
        {
            Tool.RunAsProcess(_scratch, $"{Sweep} --shard 1/3 --force").Succeeded();
            Tool.RunAsProcess(_scratch, $"{Sweep} --shard 2/3 --latency 1 --force").ShouldBeRefused(InUse);
            Tool.RunAsProcess(_scratch, Sweep).ShouldBeRefused(InUse);
            Tool.RunAsProcess(_scratch, "report r").Succeeded();
        }

        Directory.GetFiles(_scratch["r/pieces"]).Should().HaveCount(2);
        Directory.GetFiles(_scratch["r"], "*.lock").Should().BeEmpty();
    }

    [Fact]
    public void Of_two_sweeps_that_start_together_one_gets_the_folder()
    {
        using var first = new Tool(_scratch, $"{Sweep} --shard 0/1".Split(' '));
        using var second = new Tool(_scratch, $"{Sweep} --shard 0/1 --latency 1".Split(' '));

        new[] { first.Finish().ExitCode, second.Finish().ExitCode }.Should().BeEquivalentTo([0, 2]);
        Tool.Run(_scratch, "merge r").Succeeded();
    }

    [Fact]
    public void A_sole_writer_never_meets_another_however_fast_they_come_and_go()
    {
        const int SoleWeight = 1000;
        int inside = 0;
        int entries = 0;
        int clashes = 0;
        void Visit(int turn)
        {
            int weight = turn % 2 == 0 ? 1 : SoleWeight;
            try
            {
                using ClaimedFolder folder = ClaimedFolder.Take(
                    _scratch["r"],
                    shares: weight == 1,
                    _ => { },
                    CancellationToken.None
                );
                Interlocked.Add(ref clashes, Interlocked.Add(ref inside, weight) > SoleWeight ? 1 : 0);
                Interlocked.Increment(ref entries);
                Thread.Sleep(turn % 3);
                Interlocked.Add(ref inside, -weight);
            }
            catch (BadInputException)
            {
                Thread.Sleep(1);
            }
        }

        Parallel.For(0, 1000, new ParallelOptions { MaxDegreeOfParallelism = 4 }, Visit);

        entries.Should().BePositive();
        clashes.Should().Be(0);
    }

    [Fact]
    public void Runs_that_start_in_the_same_second_get_a_new_folder_each()
    {
        using var first = new Tool(_scratch, ["run", "--duration", "1"]);
        using var second = new Tool(_scratch, ["run", "--duration", "1"]);
        first.Finish().Succeeded();
        second.Finish().Succeeded();

        Directory.GetFiles(_scratch["results"], "summary.json", SearchOption.AllDirectories).Should().HaveCount(2);
    }

    [Fact]
    public void A_comparison_is_refused_a_folder_in_use()
    {
        Tool.Run(_scratch, "run --duration 1 --out a").Succeeded();
        using ClaimedFolder held = ClaimedFolder.Take(_scratch["r"], shares: false, _ => { }, CancellationToken.None);

        Tool.RunAsProcess(_scratch, "compare a a --out r --force").ShouldBeRefused(InUse);
    }

    [Fact]
    public void A_command_that_was_told_to_stop_removes_nothing()
    {
        Tool.Run(_scratch, "run --duration 1 --out r").Succeeded();
        var request = new FolderRequest(_scratch["r"], Force: true) { Stopping = new CancellationToken(canceled: true) };

        Action claim = () => ClaimedFolder.ForNewResults(request, "run", []);

        claim.Should().Throw<OperationCanceledException>();
        File.Exists(_scratch["r/summary.json"]).Should().BeTrue();
    }

    [Fact]
    public void The_wait_for_a_folder_can_be_stopped()
    {
        using ClaimedFolder held = ClaimedFolder.ToAmend(_scratch.Folder, [], CancellationToken.None);
        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));

        Action claim = () => ClaimedFolder.Take(_scratch.Folder, shares: true, _ => { }, soon.Token);

        claim.Should().Throw<OperationCanceledException>();
    }

    public void Dispose() => _scratch.Dispose();
}
