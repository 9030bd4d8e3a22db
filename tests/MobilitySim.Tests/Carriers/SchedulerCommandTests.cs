using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Carriers;

public sealed class SchedulerCommandTests : IDisposable
{
    private const string OneCell =
        "run route.csv --standard lte --bandwidth 20MHz --solver a3 --set Network:Stations:0:X=0 --set Network:Stations:0:Y=0";

    private readonly Scratch _scratch = new();

    public SchedulerCommandTests() => _scratch.Write("route.csv", "uav,time_s,x_m,y_m,z_m\nA,0,-20,200,60\nA,2,20,200,60\n");

    [Fact]
    public void Copies_of_a_route_share_its_cell_and_the_report_says_so()
    {
        Outcome run = Tool.Run(_scratch, $"{OneCell} --copies 3 --spacing 0.5s --need 20Mbit/s --out r").Succeeded();

        var rows = _scratch.Table("r/timeline.csv");
        rows.GroupBy(row => row["uav"], (uav, own) => (uav, own.First()["time_s"]))
            .Should()
            .Equal(("A-1", "0"), ("A-2", "0.5"), ("A-3", "1"));
        rows.GroupBy(row => row["time_s"], (_, tick) => tick.Sum(row => row["held_blocks"].Number()))
            .Should()
            .AllBeEquivalentTo(90);
        rows.Where(row => row["time_s"] == "1.5").Should().HaveCount(3).And.OnlyContain(row => row["shortfall"] == "sharedcell");
        run.Output.Should().Contain("its cell being shared by").And.Contain("3 UAVs (");
        run.Errors.Should().Contain("sending flat out").And.Contain("--traffic 20Mbit/s");
        JsonElement page = _scratch.PageData("r/report.html");
        page.GetProperty("cells")[0]
            .GetProperty("uavCount")
            .GetProperty("value")
            .EnumerateArray()
            .Max(count => count.GetDouble())
            .Should()
            .Be(3);

        Tool.Run(_scratch, "report r").Succeeded();
        foreach (string part in (string[])["verdict", "cells"])
        {
            _scratch.PageData("r/report.html").GetProperty(part).ToString().Should().Be(page.GetProperty(part).ToString());
        }

        _scratch.ShouldRepeat("r");
    }

    [Fact]
    public void Traffic_is_the_need_and_takes_only_the_blocks_and_power_that_it_needs()
    {
        Outcome run = Tool.Run(_scratch, $"{OneCell} --traffic 2Mbit/s --own-load 30% --out light --json");
        Tool.Run(_scratch, $"{OneCell} --out full").Succeeded();

        run.Json.Number("needKbps").Should().Be(2000);
        run.Json.Number("needMetFraction").Should().Be(1);
        foreach (var (light, full) in _scratch.Table("light/timeline.csv").Zip(_scratch.Table("full/timeline.csv")))
        {
            double heldBlocks = light["held_blocks"].Number();
            (light["blocks"], light["sent_kbps"], full["sent_kbps"]).Should().Be(("63", "2000", full["rate_kbps"]));
            heldBlocks.Should().BeInRange(3, 8);
            (light["tx_power_dbm"].Number() - full["tx_power_dbm"].Number())
                .Should()
                .BeApproximately(10 * Math.Log10(heldBlocks / 90), 1e-3);
        }
    }

    [Theory]
    [InlineData("--spacing 3s", "--spacing has no effect")]
    [InlineData("--copies 2", "2 copies of 4 tracks make 8 UAVs, of which at most 4 fly at once")]
    public void Copies_that_are_not_the_fleet_are_noted(string flags, string note) =>
        Tool.Run(_scratch, $"run --duration 1 {flags} --out r").Succeeded().Errors.Should().Contain(note);

    [Theory]
    [InlineData("--traffic 5Mbit/s", "*Carrier:TrafficKbps*add --standard*")]
    [InlineData("--standard lte --scheduler none --own-load 10%", "*Carrier:OwnLoad*--scheduler fair*")]
    [InlineData("--standard lte --own-load 100%", "*Carrier:OwnLoad*under 100 %*")]
    [InlineData("--standard lte --traffic 5MB/s", "*Carrier:TrafficKbps*Mbit/s*")]
    [InlineData("--frequency 3500", "*Radio:CarrierGHz*100*")]
    [InlineData("--copies 300", "*Flight:Copies*1,200 UAVs*")]
    public void What_cannot_be_meant_is_refused(string flags, string message) =>
        Tool.Run(_scratch, $"run {flags}").ShouldBeRefused(message);

    [Theory]
    [InlineData(2, "none", 2, -40)]
    [InlineData(3, "fair", 3.5, -33)]
    public void A_scenario_keeps_the_defaults_of_its_format(int format, string scheduler, double carrierGHz, double leastDbm)
    {
        string path = _scratch.Write("s.json", $$"""{ "formatVersion": {{format}}, "Radio": { "Standard": "nr" } }""");

        ScenarioSettings settings = Replay.Stored(path).Settings;

        (SettingNode.Spell(settings.Carrier.Scheduler), settings.Radio.CarrierGHz).Should().Be((scheduler, carrierGHz));
        settings.Carrier.LeastPowerDbm.Should().Be(leastDbm);
    }

    [Theory]
    [InlineData(15, new[] { 5, 10, 15, 20, 25, 30, 40, 50 }, new[] { 25, 52, 79, 106, 133, 160, 216, 270 })]
    [InlineData(
        30,
        new[] { 5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90, 100 },
        new[] { 11, 24, 38, 51, 65, 78, 106, 133, 162, 189, 217, 245, 273 }
    )]
    public void NR_has_the_widths_of_its_specification_and_RSRP_is_that_of_one_element(
        int subcarrierKHz,
        int[] widthsMHz,
        int[] resourceBlocks
    )
    {
        foreach ((int widthMHz, int blocks) in widthsMHz.Zip(resourceBlocks))
        {
            var scenario = Replay.Scenario(
                $"Radio:Standard=nr Carrier:BandwidthMHz={widthMHz} Carrier:SubcarrierKHz={subcarrierKHz}"
            );

            scenario.Settings.CarrierBlocks().Should().Be(blocks * subcarrierKHz / 15);
            (scenario.Band.Downlink.ElementPowerMw * 12 * blocks).Should().BeApproximately(Math.Pow(10, 4.6), 1e-6);
        }
    }

    [Fact]
    public void A_frequency_may_be_given_in_either_unit() =>
        ((string[])["1.8GHz", "1800 MHz", "1.8"])
            .Select(text => SettingLayers.Defaults.With("Radio:CarrierGHz", text, "--frequency").Bind().Radio.CarrierGHz)
            .Should()
            .AllBeEquivalentTo(1.8);

    [Fact]
    public void A_lone_UAV_in_a_busy_cell_is_told_that_ground_traffic_shares_it()
    {
        List<TickResult> ticks = Replay.Collect(scheduler =>
            Replay
                .Scenario("Radio:Standard=lte Carrier:OwnLoad=0.7", Replay.Hover(0, 100, toS: 1))
                .Simulate(scheduler, new() { Explain = Explain.WeakestLink })
        );

        ticks
            .Select(tick => (tick.Limit.Value.Cause, tick.Limit.Value.CellUavs))
            .Should()
            .AllBeEquivalentTo((LimitCause.SharedCell, 1));
    }

    public void Dispose() => _scratch.Dispose();
}
