using System.Text.Json;
using MobilitySim.Cli.Live;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Logs;

public class TickPrinterTests
{
    [Theory]
    [InlineData(0.1, 0)]
    [InlineData(1, 6)]
    public void A_reader_that_stalls_for_over_two_seconds_is_told_how_many_lines_it_skipped(double tickS, int skipped)
    {
        var wall = new SteppedWall();
        using var stalled = new ManualResetEventSlim();
        using var resume = new ManualResetEventSlim();
        List<JsonElement> lines = [];
        bool Write(byte[] line)
        {
            stalled.Set();
            resume.Wait();
            lines.Add(JsonElement.Parse(line));
            return true;
        }

        var printer = new TickPrinter(wall, Write, readerLeft: () => { });
        for (int tick = 0; tick < 10; tick++)
        {
            wall.Now = TimeSpan.FromSeconds(tick * tickS);
            printer.Add($$"""{"tick":{{tick}}}""");
            stalled.Wait(TestContext.Current.CancellationToken);
        }

        resume.Set();
        printer.Finish(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);

        lines
            .Select(line => line.Number("tick"))
            .Should()
            .Equal([0, .. Enumerable.Range(skipped + 1, 9 - skipped).Select(tick => (double)tick)]);
        lines.Select(line => line.Number("skipped")).Should().Equal([0, skipped, .. new double[8 - skipped]]);
    }

    private sealed class SteppedWall : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
