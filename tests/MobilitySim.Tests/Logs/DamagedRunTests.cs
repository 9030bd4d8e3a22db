using MobilitySim.Input;
using MobilitySim.Reporting.Runs;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Logs;

public sealed class DamagedRunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public DamagedRunTests() => _scratch.Record(Replay.Scenario("Simulation:Duration=2"), "r");

    [Theory]
    [InlineData("timeline.csv", 1, "1.9")]
    [InlineData("timeline.csv", 1500, "1.*")]
    [InlineData("network.csv", 1, "1.9")]
    public void A_finished_run_whose_table_is_cut_short_is_refused(string table, int bytes, string endS)
    {
        Cut(table, bytes);

        ShouldBeRefused($"*{table}: is cut short: it ends at {endS} s of 2 s*");
    }

    [Theory]
    [InlineData("Simulation:Seed=2", "timeline.csv")]
    [InlineData("Flight:From=1", "timeline.csv")]
    [InlineData("Simulation:Duration=3", "timeline.csv")]
    [InlineData("Simulation:Tick=0.2", "timeline.csv")]
    [InlineData("Simulation:Seed=2", "timeline.csv network.csv")]
    public void Tables_of_another_run_are_refused(string other, string tables)
    {
        _scratch.Record(Replay.Scenario($"Simulation:Duration=2 {other}"), "other");
        Array.ForEach(tables.Split(' '), table => File.Copy(_scratch[$"other/{table}"], _scratch[$"r/{table}"], overwrite: true));

        ShouldBeRefused("*timeline.csv*belongs to another run*");
    }

    [Theory]
    [InlineData("timeline.csv")]
    [InlineData("network.csv")]
    public void A_killed_run_opens_up_to_its_last_whole_tick(string table)
    {
        _scratch.Write(
            "r/summary.json",
            File.ReadAllText(_scratch["r/summary.json"]).Replace("\"complete\": true", "\"complete\": false")
        );
        Cut(table, bytes: 5);

        var (summary, _, _) = new StoredRun(_scratch["r"]).Read();

        (summary.Complete, summary.Ticks).Should().Be((false, 19));
    }

    [Fact]
    public void Export_refuses_it_too_and_writes_nothing()
    {
        Cut("timeline.csv", 1500);

        Tool.Run(_scratch, "export r --origin 47,8").ShouldBeRefused("r/timeline.csv: is cut short*");
        Directory.GetFiles(_scratch["r"], "rates.*").Should().BeEmpty();
    }

    public void Dispose() => _scratch.Dispose();

    private void Cut(string table, int bytes) =>
        File.WriteAllBytes(_scratch[$"r/{table}"], File.ReadAllBytes(_scratch[$"r/{table}"])[..^bytes]);

    private void ShouldBeRefused(string message) =>
        FluentActions
            .Invoking(() => new StoredRun(_scratch["r"]).Read())
            .Should()
            .Throw<BadInputException>()
            .WithMessage(message);
}
