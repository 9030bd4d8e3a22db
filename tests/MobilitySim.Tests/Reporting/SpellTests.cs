using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

/// <summary>Spells under the need, in the summary and in the report.</summary>
public sealed class SpellTests : IDisposable
{
    private const string Run = "run --standard lte --bandwidth 20MHz --need 14Mbit/s --solver a3 --out r";
    private const double NeedKbps = 14_000;
    private const double TickS = 0.1;
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("__-___-_", 0.3)]
    [InlineData("-_____", 0.5)]
    [InlineData("__ ___", 0.3)]
    [InlineData("___---|---__-", 0.3)]
    [InlineData("-____-|-- ---", 0.4)]
    [InlineData("----", 0.0)]
    [InlineData("    ", null)]
    public void A_spell_is_one_UAVs_unbroken_ticks_under_the_need(string fleet, double? longestS)
    {
        var statistics = new RunStatistics(Replay.Scenario("Simulation:NeedKbps=100").Settings);

        Ticks(fleet).ForEach(statistics.Add);

        statistics.Summarise(complete: true, TimeSpan.Zero).LongestUnderNeedS.Should().Be(longestS);
    }

    [Fact]
    public void Without_a_need_there_is_no_longest_spell() =>
        Replay.Summary("Simulation:Duration=1").LongestUnderNeedS.Should().BeNull();

    [Fact]
    public void The_summary_and_the_verdicts_give_the_timelines_longest_spell()
    {
        Outcome run = Tool.Run(_scratch, Run).Succeeded();

        double longestS = SpellsInTimeline().Max(spell => spell.ForS);
        longestS.Should().BeGreaterThan(10);
        _scratch.Json("r/summary.json").Number("longestUnderNeedS").Should().Be(longestS);
        run.Output.ReplaceLineEndings(" ").Should().Contain($"spell under the need lasts {longestS} s.");
        Verdict().Should().EndWith($"spell under the need lasts {longestS} s.");
    }

    [Fact]
    public void A_summary_without_the_longest_spell_gets_it_from_the_rows()
    {
        Tool.Run(_scratch, $"{Run} --duration 10").Succeeded();
        string verdict = Verdict();
        JsonObject summary = JsonNode.Parse(File.ReadAllText(_scratch["r/summary.json"])).AsObject();
        summary.Remove("longestUnderNeedS").Should().BeTrue();
        _scratch.Write("r/summary.json", summary.ToJsonString());

        Tool.Run(_scratch, "report r").Succeeded();

        Verdict().Should().Be(verdict).And.Contain("spell");
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>A letter for each tick of each UAV: <c>_</c> is under 100 kbit/s, <c>-</c> is at it, and a space has no row.</summary>
    private static List<TickResult> Ticks(string fleet)
    {
        string[] uavs = fleet.Split('|');
        UavResult[] RowsAt(int tick) =>
            [
                .. uavs.Index()
                    .Where(uav => uav.Item[tick] != ' ')
                    .Select(uav => new UavResult { Uav = uav.Index, RateKbps = uav.Item[tick] == '_' ? 99 : 100 }),
            ];

        return
        [
            .. Enumerable
                .Range(0, uavs[0].Length)
                .Select(tick => new TickResult(new Tick(tick, tick * TimeSpan.FromSeconds(TickS)), RowsAt(tick), default)),
        ];
    }

    private string Verdict() => _scratch.PageData("r/report.html").GetProperty("verdict")[0].GetString();

    private IEnumerable<(string Uav, double FromS, double ForS)> SpellsInTimeline()
    {
        foreach (var flight in _scratch.Table("r/timeline.csv").GroupBy(row => row["uav"]))
        {
            string marks = string.Concat(flight.Select(row => row["rate_kbps"].Number() < NeedKbps ? '_' : '-'));
            foreach (Match spell in Regex.Matches(marks, "_+"))
            {
                double fromS = flight.ElementAt(spell.Index)["time_s"].Number();
                yield return (flight.Key, fromS, Math.Round(spell.Length * TickS, 7));
            }
        }
    }
}
