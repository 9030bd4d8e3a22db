using System.Text.Json;
using System.Text.RegularExpressions;
using MobilitySim.Tests.Support;
using static MobilitySim.Tests.Maps.MadeUpLogs;

namespace MobilitySim.Tests.Maps;

public sealed class MapCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public MapCommandTests()
    {
        _scratch.Write("low.csv", Plain(Survey(50)));
        _scratch.Write("high.csv", Plain(Survey(70, seed: 2)));
    }

    [Theory]
    [InlineData(nameof(NetworkSurvey), "*mix carriers*of 1300*leaves out 6300*--earfcn*")]
    [InlineData(nameof(Nemo), "*270 readings of neighbours that seem to be on other carriers*")]
    [InlineData(nameof(Modem), "*1 scan with no position*")]
    [InlineData(nameof(GNetTrack), "*270 readings of radios other than 4G and 5G*")]
    public void Every_layout_gives_the_map_of_the_plain_one_and_no_identifier(string layout, string warning)
    {
        _scratch.Write("log.txt", (string)typeof(MadeUpLogs).GetMethod(layout).Invoke(null, [Survey(50)]));

        JsonElement plain = Tool.Run(_scratch, "map low.csv --out plain --json").Json.GetProperty("check");
        Outcome outcome = Tool.Run(_scratch, "map log.txt --out other --json");

        JsonElement check = outcome.Json.GetProperty("check");
        check.Number("rmsErrorDb").Should().BeApproximately(plain.Number("rmsErrorDb"), 1e-9);
        check
            .GetProperty("handovers")
            .Number("measuredPerMin")
            .Should()
            .BeApproximately(plain.GetProperty("handovers").Number("measuredPerMin"), 1e-3);
        _scratch
            .Json("other/map.json")
            .GetProperty("cells")
            .ToString()
            .Should()
            .Be(_scratch.Json("plain/map.json").GetProperty("cells").ToString());
        outcome.Errors.Should().Match(warning);
        Directory.GetFiles(_scratch["other"]).Select(File.ReadAllText).Should().NotContainMatch($"*{Imei}*");
    }

    [Fact]
    public void A_map_is_replaced_only_by_force()
    {
        Tool.Run(_scratch, "map low.csv --out m").Succeeded();
        string first = File.ReadAllText(_scratch["m/map.json"]);

        Tool.Run(_scratch, "map high.csv --out m").Errors.Should().Contain("--force");
        File.ReadAllText(_scratch["m/map.json"]).Should().Be(first);

        Tool.Run(_scratch, "map high.csv --out m --force").Succeeded();
        File.ReadAllText(_scratch["m/map.json"]).Should().NotBe(first);
    }

    [Fact]
    public async Task A_map_of_a_smooth_network_beats_a_constant_and_its_page_shows_each_height()
    {
        _scratch.Write("middle.csv", Plain(Survey(60, seed: 3)));

        string said = Tool.Run(_scratch, "map low.csv high.csv --check middle.csv --out m").Succeeded().Output;
        File.Delete(_scratch["m/report.html"]);
        Tool.Run(_scratch, "report m").Succeeded().Output.Should().Be(said);

        said.Should().Match("The map is ?.? dB off on middle.csv*It beats a constant on every figure.*times a minute*");
        await using Browser page = await Browser.OpenAsync(_scratch["m/report.html"]);
        await page.Page.SelectAsync("#height", "70 m");
        string[] rows = (await page.Save("level", "csv", _scratch)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        rows.Skip(1).Should().OnlyContain(row => row.Split(',', StringSplitOptions.None)[2] == "70");
        rows.Skip(1).Select(row => row.Split(',')[3]).Distinct().Should().BeEquivalentTo("7", "21", "103", "250", "409");
        double inside = await page.Ask<double>(
            "data.checked.filter(scan => Math.abs(scan.measuredDb - scan.predictedDb) <= scan.marginDb).length / data.checked.length"
        );
        inside.Should().BeInRange(0.8, 1);
        page.Errors.Should().BeEmpty();
    }

    [Fact]
    public void Noise_that_only_repeats_is_no_better_than_a_constant()
    {
        // Each reading stands ten times, so held-out rows would be predicted well.
        var random = new Random(1);
        (int, int)[] Noise() => [.. new[] { 1, 2, 3 }.Select(cell => (cell, random.Next(-95, -75)))];
        IEnumerable<MadeUpScan> scans = Survey(50)
            .Select(scan => scan with { Heard = Noise() })
            .SelectMany(scan => Enumerable.Range(0, 10).Select(repeat => scan with { TimeS = (10 * scan.TimeS) + repeat }));
        _scratch.Write("noise.csv", Plain(scans));

        JsonElement summary = Tool.Run(_scratch, "map noise.csv --json").Json;

        summary.GetProperty("check").Number("rmsErrorDb").Should().BeGreaterThan(5.5, "the noise has 5.8 dB");
        summary.GetProperty("text")[0].GetString().Should().Contain("no better");
    }

    [Fact]
    public void A_grid_in_a_file_for_each_cell_gives_the_map_of_one_file_of_losses()
    {
        var rows = (
            from cell in new[] { "north", "south" }
            from x in Enumerable.Range(0, 20)
            from y in Enumerable.Range(0, 20)
            select (Cell: cell, Place: $"{30 * x},{30 * y},60", LossDb: 90 + (cell == "north" ? 20 - y : y))
        ).ToList();
        _scratch.Write(
            "all.csv",
            "x_m,y_m,z_m,cell,path_loss_db\n" + string.Concat(rows.Select(row => $"{row.Place},{row.Cell},{row.LossDb}\n"))
        );
        foreach (var cell in rows.GroupBy(row => row.Cell))
        {
            _scratch.Write(
                $"{cell.Key}.csv",
                "x_m,y_m,z_m,cell,gain_db\n" + string.Concat(cell.Select(row => $"{row.Place},{row.Cell},{-row.LossDb}\n"))
            );
        }

        Tool.Run(_scratch, "map all.csv --out one").Succeeded().Output.Should().Contain("says nothing of how true the grid is");
        Tool.Run(_scratch, "map north.csv south.csv --out two").Succeeded();
        _scratch.Write("hover.csv", "time_s,x_m,y_m,z_m\n0,300,450,60\n1,300,450,60\n");
        Tool.Run(_scratch, "run hover.csv --map one --set Network:MapScatterDb=0 --solver a3 --out r").Succeeded();

        File.ReadAllText(_scratch["two/map.json"]).Should().Be(File.ReadAllText(_scratch["one/map.json"]));
        var first = _scratch.Table("r/timeline.csv").First();
        first["station_name"].Should().Be("north");
        first["rsrp_dbm"].Number().Should().BeApproximately(46 - (10 * Math.Log10(600)) - 95, 0.1);
    }

    [Fact]
    public void A_log_without_heights_takes_one_and_loses_its_take_off()
    {
        Outcome outcome = Tool.Run(_scratch, "map low.csv high.csv --column z=none --log-heights 30,45 --json");

        (outcome.Json.Number("lowestM"), outcome.Json.Number("highestM")).Should().Be((30, 45));
        outcome.Errors.Should().Match("*low.csv: left out ? scans within 50 m of its first place*");
    }

    [Fact]
    public void Altitudes_above_sea_level_become_heights()
    {
        _scratch.Write("phone.csv", NetworkSurvey(Survey(450)));

        Tool.Run(_scratch, "map phone.csv").Errors.Should().Contain("--ground-elevation");
        Tool.Run(_scratch, "map phone.csv --ground-elevation 400 --earfcn 6300 --json").Json.Number("highestM").Should().Be(50);
    }

    [Theory]
    [InlineData("brackets", "seem to be on other carriers")]
    [InlineData("days", "taken as a spreadsheet's days")]
    [InlineData("no first time", "left out 1 scan with no time")]
    public void A_log_as_another_program_saves_it_keeps_its_serving_cell_and_its_clock(string change, string warning)
    {
        string plain = Plain(Survey(50));
        string InDays(Match time) => $"{46156 + (time.Value.Number() / 86_400):0.00000000}";
        _scratch.Write(
            "saved.csv",
            change switch
            {
                "brackets" => Nemo(Survey(50)).Replace(" (LTE pcell)", "_LTE_pcell"),
                "days" => Regex.Replace(plain.Replace("time_s", "time"), @"(?m)^\d+", InDays),
                _ => plain.Replace("rsrp_dbm\n", "rsrp_dbm\nn/a,47.001,8.001,50,7,-80\n"),
            }
        );
        double Handovers(Outcome outcome) => outcome.Json.GetProperty("check").GetProperty("handovers").Number("measuredPerMin");

        Outcome saved = Tool.Run(_scratch, "map saved.csv --json");

        Handovers(saved).Should().BeApproximately(Handovers(Tool.Run(_scratch, "map low.csv --json")), 1e-3);
        saved.Errors.Should().Contain(warning);
    }

    [Theory]
    [InlineData("strange neighbours", "the levels in 'Other1_RSRP'*are not used*each scan has a single cell")]
    [InlineData("serving by its long id", "'CellID' and 'NB1_PCI' may number cells differently")]
    [InlineData("two heights", "'Altitude' is taken as the height, and not 'Height'")]
    [InlineData("two bands", "mix carriers*of 3*leaves out 20")]
    [InlineData("high", "never fall below 590 m")]
    [InlineData("underground", "5 m underground")]
    public void What_a_log_leaves_in_doubt_is_warned_of(string doubt, string warning)
    {
        string log = doubt switch
        {
            "strange neighbours" => Modem(Survey(50)).Replace("NB", "Other"),
            "serving by its long id" => Modem(Survey(50)).Replace(",PCI,", ",Spare,"),
            "two heights" => GNetTrack(Survey(50)).Replace("CellID", "Height"),
            "two bands" => NetworkSurvey(Survey(50))
                .Replace("earfcn", "band")
                .Replace(",1300,", ",B3,")
                .Replace(",6300,", ",B20,"),
            _ => Plain(Survey(doubt == "high" ? 590 : -5)),
        };
        _scratch.Write("log.txt", log);

        Tool.Run(_scratch, "map log.txt").Succeeded().Errors.Should().Match($"*{warning}*");
    }

    [Fact]
    public void Rows_that_are_stamped_as_they_are_written_are_still_one_scan()
    {
        int row = 0;
        _scratch.Write("jitter.csv", Regex.Replace(Plain(Survey(50)), @"(?m)^\d+", time => $"{time}.00{3 * (row++ % 3)}"));

        Tool.Run(_scratch, "map jitter.csv --json").Json.GetProperty("logs")[0].Number("scans").Should().Be(270);
    }

    [Fact]
    public void Cells_that_the_map_lacks_count_against_it()
    {
        MadeUpScan[] scans = Survey(60, seed: 3);
        (int, int)[] Renumbered(MadeUpScan scan) =>
            [.. scan.Heard.Select(heard => (heard.Cell == 103 ? 103 : heard.Cell + 1, heard.RsrpDbm))];
        _scratch.Write("later.csv", Plain(scans.Select(scan => scan with { Heard = Renumbered(scan) })));

        JsonElement summary = Tool.Run(_scratch, "map low.csv --check later.csv --json").Json;

        double mostRight = scans.Average(scan => scan.Heard.Contains((103, scan.Heard[0].RsrpDbm)) ? 1.0 : 0);
        summary.GetProperty("check").Number("strongestCellFraction").Should().BeLessThanOrEqualTo(mostRight);
        summary.GetProperty("text")[1].GetString().Should().Contain("cells that the map lacks");
    }

    [Theory]
    [InlineData("-inf")]
    [InlineData("-300")]
    public void A_grids_dead_zone_stays_dead_and_the_grid_is_no_site_table(string nothing)
    {
        IEnumerable<string> rows =
            from x in Enumerable.Range(0, 30)
            from y in Enumerable.Range(0, 10)
            select $"{30 * x},{30 * y},60,A,{(x is >= 10 and <= 20 ? nothing : "-95")}\n";
        _scratch.Write("grid.csv", "x_m,y_m,z_m,cell,gain_db\n" + string.Concat(rows));
        _scratch.Write("across.csv", "time_s,x_m,y_m,z_m\n0,450,50,60\n3,450,200,60\n");
        Tool.Run(_scratch, "map grid.csv --out m").Succeeded();

        Outcome flown = Tool.Run(_scratch, "run across.csv --map m --solver a3 --need 1Mbit/s --json");

        flown.Json.Number("needMetFraction").Should().Be(0);
        flown.Errors.Should().Contain("not how true they are");
        Tool.Run(_scratch, "run --sites grid.csv").ShouldBeRefused("*no stations*");
    }

    [Fact]
    public void Masts_with_a_gain_and_a_loss_are_still_a_site_table()
    {
        _scratch.Write("masts.csv", "site,x_m,y_m,gain_db,path_loss_db\nA,0,0,17,140\nB,400,0,17,140\n");

        Tool.Run(_scratch, "run --sites masts.csv --duration 1").Succeeded();
    }

    [Fact]
    public void A_stray_fix_far_away_is_left_out()
    {
        _scratch.Write("stray.csv", Plain([Survey(50, eastM: 80_000)[0] with { TimeS = -1 }, .. Survey(50)]));

        Outcome outcome = Tool.Run(_scratch, "map stray.csv --json");

        outcome.Json.GetProperty("logs")[0].Number("scans").Should().Be(270);
        outcome.Errors.Should().Contain("left out 1 scan 80 km from its others");
    }

    [Theory]
    [InlineData("map few.csv", "few.csv: too few scans to fit a map: there are 12*")]
    [InlineData("map hover.csv", "hover.csv: lies within one square*--check")]
    [InlineData("map levelless.csv", "levelless.csv, line 1: no column gives a level*--column level=HEADER*")]
    [InlineData("map positive.csv", "positive.csv: has no scan with both*no level from -156 to -30 dBm")]
    [InlineData("map low.csv --column z=none", "low.csv: no column gives a height*--log-heights 60*")]
    [InlineData(
        "map low.csv --check high.csv --column z=none --log-heights 50",
        "high.csv: no column gives a height*--check-heights*"
    )]
    [InlineData(
        "map low.csv high.csv --column z=none --log-heights 50",
        "--log-heights: gives 1 height, but 2 logs lack heights*"
    )]
    [InlineData("map low.csv --log-heights tall", "--log-heights: 'tall' is not a height*")]
    [InlineData("map low.csv --earfcn 5", "--earfcn: the logs have no reading on 5*--column carrier=HEADER")]
    [InlineData("map low.csv high.csv far.csv", "far.csv, line 2: has 270 scans 60 km from those of low.csv*--out")]
    [InlineData("map low.csv --check low.csv", "low.csv: has the same scans as low.csv*")]
    [InlineData("map low.csv --check part.csv", "part.csv: has the same scans as low.csv*")]
    [InlineData("run --sites low.csv", "low.csv: holds levels that were heard, and no stations*mobilitysim map*")]
    [InlineData("run --map low.csv", "low.csv: is no radio map*")]
    [InlineData("run --map .", ".: holds no map.json*")]
    [InlineData("run --propagation map", "--propagation: Radio:Propagation: map needs --map*")]
    public void What_cannot_give_a_map_is_refused_with_the_cause_and_the_flag(string command, string message)
    {
        _scratch.Write("part.csv", Plain(Survey(50)[100..200]));
        _scratch.Write("few.csv", Plain(Survey(50)[..12]));
        _scratch.Write("hover.csv", Plain(Survey(50).Select(scan => scan with { Place = Frame.Origin })));
        _scratch.Write("levelless.csv", Plain(Survey(50)).Replace("rsrp_dbm", "signal"));
        _scratch.Write("positive.csv", Plain(Survey(50)).Replace(",-", ","));
        _scratch.Write("far.csv", Plain(Survey(50, eastM: 60_000)));

        Tool.Run(_scratch, command).ShouldBeRefused(message);
    }

    [Fact]
    public void A_drive_test_given_as_a_flight_gets_a_pointer_and_a_runs_own_timeline_does_not()
    {
        Tool.Run(_scratch, "run low.csv --standard lte --duration 1 --out r")
            .Succeeded()
            .Errors.Should()
            .Contain("'mobilitysim map'");
        _scratch.Write("flat.csv", Plain(Survey(50)).Replace("alt_m", "note"));
        Tool.Run(_scratch, "run flat.csv").ShouldBeRefused("*looks like a drive test*'mobilitysim map'*");
        Tool.Run(_scratch, "inspect r/timeline.csv").Succeeded().Errors.Should().NotContain("mobilitysim map");
    }

    public void Dispose() => _scratch.Dispose();
}
