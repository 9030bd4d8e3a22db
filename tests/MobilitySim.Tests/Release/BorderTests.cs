using System.Runtime.InteropServices;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Release;

public class BorderTests
{
    // The stations are those that release bbb7cc3 gave from 49.8 s on, one for each period.
    [Theory]
    [InlineData("nearest", 1, "0020020000022000000000000000220200002002022020000000000000000020000000022000002000000000002")]
    [InlineData("predictive", 10, "0000000200")]
    public void A_flight_along_the_border_of_two_sectors_keeps_the_stations_that_rounding_gave_it(
        string solver,
        int periodInTicks,
        string stations
    )
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64,
            "Other systems' maths libraries round differently."
        );
        Waypoint[] dueNorth = [new(0, 0, -900, 120), new(90, 0, 900, 120)];

        var ticks = Replay.Run(
            $"Network:HexSites=7 Network:Sectors=3 Radio:Propagation=rma Optimizer:Solver={solver} "
                + $"Optimizer:Period={100 * periodInTicks}ms Simulation:Seed=2 Simulation:Duration=58.9",
            dueNorth
        );

        string.Concat(ticks.Skip(498).Chunk(periodInTicks).Select(period => period[0].Uavs[0].Station)).Should().Be(stations);
    }
}
