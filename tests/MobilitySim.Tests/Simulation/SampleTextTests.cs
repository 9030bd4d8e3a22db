using MobilitySim.Simulation.Scoring;
using MobilitySim.Simulation.Time;

namespace MobilitySim.Tests.Simulation;

public class SampleTextTests
{
    [Fact]
    public void Samples_print_their_values()
    {
        var uav = new UavResult(
            3,
            new(10, -20, 100),
            Station: 2,
            TransmitPowerMw: 1,
            Sinr: 10,
            RateBpsHz: 3.459,
            default,
            default
        );
        var result = new TickResult(new Tick(15, TimeSpan.FromSeconds(1.5)), [uav], new GroundResult(2, TargetMet: true));

        var sample = new RateSample(result, warnings: []);

        $"{sample}".Should().Be("1.5 s: least rate 3.459 bit/s/Hz, 1 flying, ground target met");
        $"{sample.Uavs[0]}".Should().Be("UAV 3 at (10.0, -20.0, 100.0) m: station 2, SINR 10.0 dB, 3.459 bit/s/Hz");
    }
}
