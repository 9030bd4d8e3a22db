using System.Text;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

public class ResultFileTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(-0.0001, "0")]
    [InlineData(-0.0506, "-0.051")]
    [InlineData(120, "120")]
    [InlineData(9.9996, "10")]
    [InlineData(10.5, "10.5")]
    [InlineData(1e20, "1E+20")]
    [InlineData(double.NegativeInfinity, "-inf")]
    public void Numbers_are_rounded_and_trimmed(double value, string expected) =>
        Encoding.UTF8.GetString(new CsvBuffer("a").Number(value, 3).Bytes).Should().Be("a\n" + expected);

    [Theory]
    [InlineData("scout", "scout")]
    [InlineData("-3", "-3")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@a,\"b\"", "\"'@a,\"\"b\"\"\"")]
    public void Names_stay_text_in_a_spreadsheet(string name, string expected) =>
        Encoding.UTF8.GetString(CsvBuffer.EncodeText(name)).Should().Be(expected);

    [Fact]
    public void A_long_series_keeps_its_dips_and_gaps_in_bounded_memory()
    {
        var series = new Series(mostBuckets: 100, TimeSpan.FromSeconds(1));
        foreach (int tick in Enumerable.Range(0, 100_000).Where(tick => tick is < 60_000 or > 70_000))
        {
            series.Add(tick, tick == 31_337 ? 0.01 : 2 + Math.Sin(tick));
        }

        PageSeries page = series.MeansWithRange(decimals: 2);

        page.Value.Length.Should().BeInRange(50, 100);
        page.Low[(int)(31_337 / page.StepS)].Should().Be(0.01);
        page.Value[(int)(65_000 / page.StepS)].Should().BeNull();
        (page.Low[0], page.Value[0], page.High[0]).Should().Be((1, 2, 3));
    }

    [Theory]
    [InlineData(RunTables.Timeline, 700_000)]
    [InlineData(RunTables.Network, 70_000)]
    [InlineData(RunWriter.ReportName, 1000)]
    public void A_full_disk_leaves_whole_rows_and_a_summary_that_describes_them(string failingFile, int roomBytes)
    {
        using var scratch = new Scratch();
        Scenario scenario = Replay.Scenario("Simulation:Tick=10ms");
        using (var writer = new RunWriter(scenario, new FillingFolder(scratch.Folder, failingFile, roomBytes)))
        {
            FluentActions
                .Invoking(() =>
                {
                    scenario.Events().ForEach(writer.Add);
                    writer.Finish(complete: true);
                })
                .Should()
                .Throw<IOException>();
        }

        int ticks = (int)scratch.Json("summary.json").Number("ticks");
        ticks.Should().BePositive();
        scratch.Json("summary.json").GetProperty("complete").GetBoolean().Should().BeFalse();
        scratch.Table("network.csv").Should().HaveCount(ticks);
        scratch.Table("timeline.csv").Should().HaveCount(4 * ticks);
        File.ReadAllText(scratch["timeline.csv"]).Should().EndWith("\n");
        Directory.GetFiles(scratch.Folder, "report*").Should().BeEmpty();
    }

    private sealed class FillingFolder(string location, string failingFile, int roomBytes) : ResultFolder(location)
    {
        public override Stream Open(string fileName) =>
            fileName.StartsWith(failingFile, StringComparison.Ordinal)
                ? new FillingFile(PathOf(fileName), roomBytes)
                : base.Open(fileName);
    }

    /// <summary>Takes part of the last write, as a real disk does.</summary>
    private sealed class FillingFile(string path, int roomBytes)
        : FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 0)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            int fitting = (int)Math.Min(count, roomBytes - Position);
            base.Write(buffer, offset, fitting);
            if (fitting < count)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
