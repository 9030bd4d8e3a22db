using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Kernel;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Simulation;

public class LinkLimitTests
{
    [Theory]
    [InlineData("Noise", "Radio:Air:TargetReceiveDbm=-135 Radio:Ground:TargetReceiveDbm=-135")]
    [InlineData("Estimation", "Csi:ErrorVariance=1 Csi:Correlation=0")]
    [InlineData("Beam", "Beams:Period=never Optimizer:Period=never Simulation:Duration=30")]
    [InlineData("Ground", "Radio:Air:TargetReceiveDbm=-135 Csi:ErrorVariance=0 Network:GroundUsersPerStation=6")]
    [InlineData("PilotNoise", "Csi:Source=pilots Csi:PilotReceiveDbm=-140 Radio:RicianKDb=-20")]
    [InlineData("Ageing", "Csi:Source=pilots Csi:Period=100ms")]
    [InlineData("SharedPilot", "Csi:Source=pilots Csi:Period=1ms Csi:Pilots=2")]
    [InlineData("PilotTime", "Csi:Source=pilots Csi:Period=0.15ms")]
    public void A_set_up_with_one_flaw_is_mostly_limited_by_that(string cause, string settings) =>
        Explained(settings).CountBy(result => $"{result.Limit.Value.Cause}").MaxBy(count => count.Value).Key.Should().Be(cause);

    [Fact]
    public void A_handover_is_blamed_exactly_where_it_interrupts_the_link() =>
        Explained("Handover:Interruption=500ms")
            .Should()
            .Contain(result => result.MinUavRateBpsHz == 0)
            .And.OnlyContain(result => (result.Limit.Value.Cause == LimitCause.Handover) == (result.MinUavRateBpsHz == 0));

    [Fact]
    public void Two_UAVs_in_formation_blame_each_other_and_not_the_third()
    {
        using var scratch = new Scratch();
        string[] rows =
        [
            "far,0,-300,-150,100",
            "far,9,-300,-140,100",
            "a,0,20,300,100",
            "a,9,40,300,100",
            "b,0,20,301,100",
            "b,9,40,301,100",
        ];
        string flight = scratch.Write("f.csv", $"uav,time_s,x_m,y_m,z_m\n{string.Join('\n', rows)}\n");

        List<TickResult> results = Explained($"Flight:Files:0={flight} Optimizer:Solver=nearest Radio:RicianKDb=30");

        results.Should().OnlyContain(result => result.Limit == new LinkLimit(LimitCause.Uav, 3 - result.WeakestIndex));
    }

    [Fact]
    public void The_probe_finds_the_interferer_whose_silence_helps_most()
    {
        Scenario scenario = Replay.Scenario("Csi:ErrorVariance=0");
        var world = new SharedWorld(scenario, RunOptions.Default);
        world.Advance(default);
        Uplink uplink = scenario.Band.Over(world.Channels.At(TimeSpan.Zero).Channel);
        double[] powersMw = uplink.TransmitPowersMw([0, 1, 2, 0]);
        (int station, int user) = (1, uplink.GroundCount + 1);
        var kernel = new VectorKernel();
        kernel.Load(uplink with { GroundStations = [] });
        double SinrWithout(int silent)
        {
            kernel.Factor([.. powersMw.Select((powerMw, other) => other == silent ? 0 : powerMw)]);
            return kernel.Sinr(station, user);
        }

        LinkProspect prospect = new LinkProbe().Of(uplink, powersMw, station, user);

        int worst = Enumerable.Range(0, powersMw.Length).MaxBy(SinrWithout);
        prospect.WorstInterferer.Should().Be(worst);
        new[] { prospect.Sinr, prospect.SinrWithoutIt }.ShouldMatch([SinrWithout(-1), SinrWithout(worst)], 1e-8);
    }

    private static List<TickResult> Explained(string settings)
    {
        Scenario scenario = Replay.Scenario($"Simulation:Duration=8 {settings}");
        return Replay.Collect(scheduler =>
            scenario.Worlds(scheduler, RunOptions.Default).Control(scenario, new RunOptions { Explain = Explain.EveryLink })
        );
    }
}
