using System.Runtime.InteropServices;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Release;

public class BorderTests
{
    // From 49.8 s on, as release bbb7cc3 gave them.
    private const string Stations = "0020020000022000000000000000220200002002022020000000000000000020000000022000002000000000002";

    [Fact]
    public void A_flight_along_the_border_of_two_sectors_keeps_the_stations_that_rounding_gave_it()
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64,
            "Other systems' maths libraries round differently."
        );
        Waypoint[] dueNorth = [new(0, 0, -900, 120), new(90, 0, 900, 120)];

        var ticks = Replay.Run(
            "Network:HexSites=7 Network:Sectors=3 Radio:Propagation=rma Optimizer:Solver=nearest Optimizer:Period=tick "
                + "Simulation:Seed=2 Simulation:Duration=58.9",
            dueNorth
        );

        string.Concat(ticks.Skip(498).Select(tick => tick.Uavs[0].Station)).Should().Be(Stations);
    }
}
