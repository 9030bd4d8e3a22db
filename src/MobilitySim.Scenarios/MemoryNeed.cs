using System.Numerics;
using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios;

/// <summary>The peak memory of simulating, counted in copies of the channel and in kernels, which dwarf the rest.</summary>
internal static class MemoryNeed
{
    /// <summary>The result files' buffers, the report and the collector's slack, once for each process.</summary>
    public const long ProcessBytes = 40_000_000;

    private const int ComplexBytes = 16;

    // A link's gain, its variance and the like, whatever the number of antennas.
    private const int LinkBytes = 24;

    // The fading's waves, and up to four instants with their scatter.
    private const int WorldChannels = 2 + (4 * 2);

    /// <summary>One world, and these controls side by side in it.</summary>
    public static long Of(IReadOnlyList<Scenario> controls) =>
        OfWorld(controls[0]) + controls.Sum(control => OfControl(control, control.Settings.Optimizer.Solver));

    public static long OfWorld(Scenario scenario) => (WorldChannels * ChannelBytes(scenario)) + KernelBytes(scenario);

    /// <summary>What <c>nearest</c> at open-loop power adds to a world.</summary>
    public static long OfBaseline(Scenario scenario)
    {
        long designerBytes = scenario.Settings.HasIdealBeams() ? 0 : KernelBytes(scenario);

        // The soundings with their scatter, and the estimate that is aged from them.
        long trackerBytes = scenario.Settings.Csi.Period.Length is null ? 0 : 3 * ChannelBytes(scenario);
        return KernelBytes(scenario) + designerBytes + trackerBytes;
    }

    /// <summary>What a control with this solver adds to a world.</summary>
    public static long OfControl(Scenario scenario, SolverKind solver)
    {
        int draws = ForecastDraws(scenario, solver);
        int forecastCopies = draws == 0 ? 0 : draws + 2;
        int heightCopies = scenario.Settings.Heights.Control == HeightControl.Optimize ? 2 : 0;
        int backgroundCopies = scenario.Settings.Optimizer.Latency.IsMeasured ? 1 : 0;
        int copies = forecastCopies + heightCopies + backgroundCopies;
        return OfBaseline(scenario) + (copies * (ChannelBytes(scenario) + KernelBytes(scenario)));
    }

    public static long Coefficients(Scenario scenario) =>
        (long)scenario.Network.Stations.Length * UserCount(scenario) * scenario.Network.AntennaCounts.Max();

    /// <summary>How many drawn channels are held at once.</summary>
    public static int ForecastDraws(Scenario scenario, SolverKind solver)
    {
        ScenarioSettings settings = scenario.Settings;
        if (!settings.Power.IsPlanned())
        {
            return solver == SolverKind.Predictive ? settings.Predictive.Draws : 0;
        }

        int forecasterCount = settings.Power.Period is null ? 1 : 2;
        return forecasterCount * settings.Power.DrawCount(scenario.GroundCount, TimeSpan.MaxValue);
    }

    private static int UserCount(Scenario scenario) =>
        scenario.GroundCount + (scenario.HasPlan ? scenario.FleetSize : scenario.MostFlying);

    private static long ChannelBytes(Scenario scenario) =>
        BytesOf(scenario.Network.Stations.Length, UserCount(scenario), scenario.Network.AntennaCounts.Max());

    /// <summary>A kernel pads the stations to whole vectors, and keeps a covariance and its factor beside the users.</summary>
    private static long KernelBytes(Scenario scenario)
    {
        int laneCount = Vector<double>.Count;
        int paddedStations = (scenario.Network.Stations.Length + laneCount - 1) / laneCount * laneCount;
        int antennaCount = scenario.Network.AntennaCounts.Max();
        return BytesOf(paddedStations, UserCount(scenario) + (2 * antennaCount), antennaCount);
    }

    private static long BytesOf(long stationCount, int columnCount, int antennaCount) =>
        stationCount * columnCount * ((antennaCount * ComplexBytes) + LinkBytes);
}
