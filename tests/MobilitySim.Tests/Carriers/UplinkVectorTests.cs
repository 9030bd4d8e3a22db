using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Carriers;

/// <summary>The rate curve and power control, against ns-3 and a measured drone.</summary>
public class UplinkVectorTests
{
    private static readonly RateModel Curve = Replay.Scenario("Radio:Standard=lte").Band.Rate;

    [Theory]
    [InlineData(-10.01, 0)]
    [InlineData(-9.99, 0.0551)]
    [InlineData(0, 0.4)]
    [InlineData(22, 2.9269)]
    [InlineData(40, 2.9269)]
    public void The_curve_has_a_floor_and_a_ceiling(double sinrDb, double rateBpsHz) =>
        Curve.RateBpsHz(Decibels.ToLinear(sinrDb)).Should().BeApproximately(rateBpsHz, 1e-4);

    [Fact]
    public void The_curve_lies_between_the_scheduler_of_ns3_and_its_ideal()
    {
        foreach (Dictionary<string, string> row in Places.VectorRows("lte-uplink-ns3.csv"))
        {
            (double sinrDb, double schedulerKbps) = (row["sinr_db"].Number(), row["scheduler_kbps"].Number());
            Kbps(row["blocks"], sinrDb)
                .Should()
                .BeInRange((sinrDb <= 20 ? 0.95 : 0.69) * schedulerKbps, row["ideal_kbps"].Number(), "at {0} dB", sinrDb);
        }
    }

    [Fact]
    public void The_curve_is_at_most_two_fifths_over_a_measured_drone_from_8_dB() =>
        Places
            .VectorRows("lte-uplink-measured.csv")
            .Where(row => row["snr_db"].Number() >= 8)
            .Select(row => Kbps(row["blocks"], row["snr_db"].Number()) / row["median_kbps"].Number())
            .Should()
            .HaveCount(8)
            .And.OnlyContain(ratio => ratio >= 1 && ratio <= 1.4);

    [Theory]
    [InlineData("lena_sinr_db")]
    [InlineData("sionna_sinr_db")]
    public void The_curve_is_near_the_thresholds_of_NR_from_4_dB(string column) =>
        Places
            .VectorRows("nr-thresholds.csv")
            .Where(row => row[column] != "" && row[column].Number() >= 4)
            .Select(row => Curve.RateBpsHz(Decibels.ToLinear(row[column].Number())) / (0.72 * row["bits_per_symbol"].Number()))
            .Should()
            .HaveCountGreaterThan(15)
            .And.OnlyContain(ratio => ratio >= 0.6 && ratio <= 1.1);

    /// <summary>ns-3 never shrinks a grant, so its rows under 0 dB are another rule's.</summary>
    [Fact]
    public void Power_and_SNR_are_those_of_ns3()
    {
        var rows = Places.VectorRows("uplink-power-ns3.csv").FindAll(row => row["snr_db"].Number() >= 0);
        rows.Should().HaveCountGreaterThan(15);
        foreach (Dictionary<string, string> row in rows)
        {
            UavResult uav = Alone(
                row["loss_db"].Number(),
                $"Carrier:GrantBlocks={row["blocks"]} Carrier:P0Dbm={row["p0_dbm"]} Carrier:Alpha={row["alpha"]}"
            );

            Decibels.FromLinear(uav.TransmitPowerMw).Should().BeApproximately(row["power_dbm"].Number(), 0.05);
            Decibels.FromLinear(uav.Sinr).Should().BeApproximately(row["snr_db"].Number(), 0.05);
        }
    }

    // The noise on a block is −116.45 dBm, so 23 dBm keep 0 dB on 10^((139.45 − loss) / 10) blocks.
    [Theory]
    [InlineData(110, 90)]
    [InlineData(125, 27)]
    [InlineData(135, 2)]
    [InlineData(145, 1)]
    public void A_grant_shrinks_to_what_full_power_can_fill(double lossDb, int blocks)
    {
        UavResult uav = Alone(lossDb, "");

        uav.Blocks.Should().Be(blocks);
        uav.TransmitPowerMw.Should().BeLessThanOrEqualTo(Decibels.ToLinear(23.0001));
        uav.RateKbps.Should().BeApproximately(blocks * 180 * 0.4 * Math.Log2(1 + uav.Sinr), 1e-6);
    }

    [Fact]
    public void The_total_power_never_goes_under_the_least() =>
        Decibels.FromLinear(Alone(lossDb: 45, "Carrier:P0Dbm=-120").TransmitPowerMw).Should().BeApproximately(-40, 1e-9);

    [Theory]
    [InlineData("lte", 50, 45 * 180)]
    [InlineData("lte Carrier:BandwidthMHz=1.4", 6, 5 * 180)]
    [InlineData("nr", 546, 491 * 36)]
    [InlineData("nr Carrier:BandwidthMHz=20", 102, 91 * 36)]
    [InlineData("nr Carrier:BandwidthMHz=20 Carrier:SubcarrierKHz=15 Carrier:UplinkShare=1", 106, 95 * 180)]
    public void A_carrier_has_its_standards_blocks(string standard, int blocks, double grantKHz)
    {
        ScenarioSettings settings = Replay.Layers($"Radio:Standard={standard}").Bind();

        settings.CarrierBlocks().Should().Be(blocks);
        settings.GrantKHz().Should().BeApproximately(grantKHz, 1e-9);
    }

    private static double Kbps(string blocks, double sinrDb) =>
        blocks.Number() * 180 * Curve.RateBpsHz(Decibels.ToLinear(sinrDb));

    /// <summary>One UAV, 100 m over a station of one antenna, with nothing else on the air.</summary>
    private static UavResult Alone(double lossDb, string settings)
    {
        Scenario scenario = Replay.Scenario(
            "Radio:Standard=lte Carrier:BandwidthMHz=20 Radio:Propagation=powerlaw Radio:RicianKDb=100 Csi:ErrorVariance=0 "
                + "Network:Antennas=1 Network:GroundUsersPerStation=0 Network:Stations:0:X=0 Network:Stations:0:Y=0 "
                + $"Radio:Air:Exponent=2 Radio:Air:GainAt1m={Decibels.ToLinear(40 - lossDb)} {settings}",
            Replay.Hover(0, 0, toS: 0.1, z: 125)
        );
        return Replay.Collect(scenario.Simulate)[0].Uavs[0];
    }
}
