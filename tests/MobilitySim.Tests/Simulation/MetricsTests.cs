using MathNet.Numerics.Statistics;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class MetricsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(5000)]
    [InlineData(40_000)]
    public void Quantiles_are_within_half_a_bin_of_the_exact_ones(int count)
    {
        var random = new Random(count);
        double[] rates = [.. Enumerable.Range(0, count).Select(_ => 9 * Math.Pow(random.NextDouble(), 3))];
        var histogram = new RateHistogram();
        Array.ForEach(rates, histogram.Add);

        foreach (double share in new[] { 0, 0.05, 0.5, 1 })
        {
            histogram
                .Quantile(share)
                .Should()
                .BeApproximately(rates.QuantileCustom(share, QuantileDefinition.R7), 0.51 * RateUnit.SpectralStep);
        }
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("Beams:Period=never Radio:Fading=frozen", null)]
    [InlineData("Beams:Period=never Radio:DopplerScale=0", null)]
    [InlineData("Beams:Period=2ms Simulation:Tick=1ms Simulation:Duration=0.2", null)]
    [InlineData("Beams:Period=1", "*coherence times*")]
    [InlineData("Csi:Period=1", "*coherence times*")]
    [InlineData("Flight:Files:0=builtin:delivery", "*height of 0 m*100 to 300 m*")]
    [InlineData(
        "Flight:Files:0=builtin:city Network:HexSites=7 Network:Sectors=3 Radio:Propagation=uma Simulation:Duration=25",
        "*falls back to nearest*raise --antennas*"
    )]
    [InlineData("Radio:BandwidthKHz=10000", "*The cause is noise*Radio:Ground:TargetReceiveDbm=-91.8*")]
    [InlineData("Radio:BandwidthKHz=10000 Radio:Ground:TargetReceiveDbm=-91.8 Radio:Air:TargetReceiveDbm=-92.6", null)]
    [InlineData(
        "Network:Stations:0:X=100000 Network:Stations:0:Y=0 Network:GroundUsersPerStation=0",
        "*km from its station*--sites*"
    )]
    [InlineData("Optimizer:PassBudget=1", "*ran out of passes*")]
    public void Leaving_the_models_ground_warns_once(string settings, string expected)
    {
        Scenario scenario = Replay.Scenario(settings);
        List<string> warnings = [];

        Replay.Collect(scenario.Simulate).ForEach(new ModelWatch(scenario, warnings.Add).Add);

        if (expected is null)
        {
            warnings.Should().BeEmpty();
        }
        else
        {
            warnings.Should().ContainSingle().Which.Should().Match(expected);
        }
    }
}
