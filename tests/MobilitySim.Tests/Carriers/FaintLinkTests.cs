using System.Numerics;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Reference;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Carriers;

public class FaintLinkTests
{
    /// <summary>The plain channel has every link, and the run's leaves out the faint ones.</summary>
    [Theory]
    [InlineData("Radio:Standard=lte")]
    [InlineData("Radio:Standard=nr Radio:Propagation=rma Carrier:Load=1")]
    public void Leaving_them_out_moves_no_SINR_by_a_thirtieth_of_a_dB(string settings)
    {
        Scenario scenario = Replay.Scenario(
            $"Network:HexSites=19 Network:Sectors=3 Simulation:Duration=0.5 {settings}",
            Replay.Hover(120, 40)
        );

        foreach (TickResult tick in Replay.Collect(scenario.Simulate))
        {
            double[] plain = PlainCarrier.Sinrs(WithEveryLink(scenario, tick), [tick.Uavs[0].Station]);

            Decibels.FromLinear(tick.Uavs[0].Sinr / plain[^1]).Should().BeInRange(0, 0.033);
            Decibels.FromLinear(tick.Ground.MinSinr.Value / plain[..^1].Min()).Should().BeInRange(0, 0.033);
        }
    }

    [Fact]
    public void A_kernel_notices_that_the_load_has_changed()
    {
        var kernel = new VectorKernel();
        foreach (string load in (string[])["0.25", "1"])
        {
            Scenario scenario = Replay.Scenario(
                $"Radio:Standard=lte Simulation:Duration=0.1 Carrier:Load={load}",
                Replay.Hover(120, 40)
            );
            Uplink uplink = WithEveryLink(scenario, Replay.Collect(scenario.Simulate)[0]);

            kernel.Load(uplink);
            kernel.Factor(uplink.TransmitPowersMw([0]).AsSpan(uplink.GroundCount), [0]);

            uplink.GroundStations.Append(0).Select(kernel.Sinr).ShouldMatch(PlainCarrier.Sinrs(uplink, [0]), 1e-8);
        }
    }

    private static Uplink WithEveryLink(Scenario scenario, TickResult tick)
    {
        (Network network, var radio) = (scenario.Network, scenario.Settings.Radio);
        var models = new FadingModels(radio, network, scenario.Random);
        ChannelState channel = scenario.Band.NewChannel();
        for (int user = 0; user < channel.UserCount; user++)
        {
            bool isGround = user < scenario.GroundCount;
            Position place = isGround ? network.GroundUsers[user].Position : tick.Uavs[0].Position;
            (isGround ? network.Ground : network.Air).Gains(place, channel.Gains(user));

            var scatter = new Complex[channel.Estimates(user).Length];
            var powers = new double[channel.StationCount];
            var fading = models.Create(user);
            fading.Describe(place, network.Air, channel.Estimates(user), powers);
            fading.Scatter(isGround ? radio.GroundPathM(tick.ScoredAt) * radio.WavelengthsPerM() : 0, scatter);
            for (int element = 0; element < scatter.Length; element++)
            {
                channel.Estimates(user)[element] += Math.Sqrt(powers[element / channel.AntennaCount]) * scatter[element];
            }
        }

        return scenario.Band.Over(channel);
    }
}
