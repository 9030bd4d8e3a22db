using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Reporting;

/// <summary>Spells under the need, in the summary and in the report.</summary>
public sealed class SpellTests : IDisposable
{
    private const string Run = "run --standard lte --bandwidth 20MHz --need 11Mbit/s --solver a3 --out r";
    private const double NeedKbps = 11_000;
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
        run.Output.ReplaceLineEndings(" ").Should().Contain($"spell of any one UAV under the need lasts {longestS} s.");
        Verdict().Should().EndWith($"spell of any one UAV under the need lasts {longestS} s.");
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

    [Fact]
    public async Task The_page_lists_whole_spells_and_rings_all_of_their_paths()
    {
        Tool.Run(_scratch, Run).Succeeded();
        (string Uav, double FromS, double ForS)[] spells = [.. SpellsInTimeline()];
        (string uav, double fromS, double forS) = spells.MaxBy(spell => spell.ForS);

        await using Browser browser = await Browser.OpenAsync(_scratch["r/report.html"]);

        string[][] rows = await browser.Ask<string[][]>(
            "[...byId('trouble').rows].map(row => [...row.cells].map(cell => cell.textContent))"
        );
        (string Uav, double FromS, double ForS)[] listed =
        [
            .. rows.Where(cells => cells[0] == "Under the need")
                .Select(cells => (cells[4], cells[1].Number(), cells[2].Number())),
        ];
        listed.Should().BeSubsetOf(spells);
        listed.Select(spell => spell.ForS).Should().Equal(spells.Select(spell => spell.ForS).OrderDescending().Take(100));
        string[] rings = await browser.Ask<string[]>("byId('map').data.find(trace => trace.name === 'Under the need').text");
        rings
            .Count(text => text.Contains($"spell here: {forS} s, from {fromS} s<br>UAV {uav},"))
            .Should()
            .BeGreaterThanOrEqualTo((int)Math.Ceiling(forS / 5));
        browser.Errors.Should().BeEmpty();
    }

    [Fact]
    public void The_longest_spell_is_listed_among_thousands_and_where_no_cause_was_recorded()
    {
        Scenario scenario = Replay.Scenario("Simulation:NeedKbps=100");
        var log = new TroubleLog(scenario);
        string flicker = string.Concat(Enumerable.Repeat("__-", 5000));

        Ticks(flicker + new string('_', 614) + "-" + flicker).ForEach(log.Add);

        TroubleSpot[] spells = TroubleSpot.SpellsOf(scenario, log);
        TroubleSpot longest = spells.MaxBy(spell => spell.UnderS);
        spells.Should().HaveCount(TroubleLog.MostListed);
        (longest.FromS, longest.UnderS, longest.Cause).Should().Be((1500, 61.4, "not recorded"));
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>A letter per tick and UAV: <c>_</c> is under 100 kbit/s, <c>-</c> is at it, and a space has no row.</summary>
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
