using MobilitySim.Optimization;
using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios;

/// <summary>The peak memory of simulating, counted in copies of the channel and in kernels, which dwarf the rest.</summary>
internal static class MemoryNeed
{
    /// <summary>The result files' buffers, the report and the collector's slack, once for each process.</summary>
    public const long ProcessBytes = 40_000_000;

    /// <summary>.NET itself and the compiled code, which lie outside the heap and its limit.</summary>
    public const long RuntimeBytes = 55_000_000;

    private const int ComplexBytes = 16;

    // A link's gain, its variance and the like, whatever the number of antennas.
    private const int LinkBytes = 24;

    // A ground link's gain, and its place in a list of those that are heard.
    private const int HeardLinkBytes = 16;

    // Each control's scenario keeps a network of its own, which is mostly the shadowing's fields.
    private const long StationBytes = 20_000;

    // The most samples of a large channel that a world keeps at once.
    private const int MostInstants = 4;

    // A kernel's scratch, and the solutions that it keeps, in columns.
    private const int SpareColumns = 24;

    /// <summary>One control, and <c>nearest</c> beside it.</summary>
    public static long OfRun(Scenario scenario) =>
        OfWorld([scenario]) + OfControl(scenario) + OfPlanning(scenario) + OfBaseline(scenario);

    /// <summary>
    /// One piece of a study: these controls side by side in one world. They share the buffers for planning powers.
    /// </summary>
    public static long OfPiece(IReadOnlyList<Scenario> controls) =>
        OfWorld(controls) + controls.Sum(OfControl) + (2 * controls.Max(OfPowerForecast));

    public static long Coefficients(Scenario scenario) =>
        (long)scenario.Network.Stations.Length * UserCount(scenario) * scenario.Network.AntennaCounts.Max();

    /// <summary>How many drawn channels count towards the limit on a scenario's size.</summary>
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

    /// <summary>The fading's waves, the instants that are kept, and the kernel that scores them.</summary>
    private static long OfWorld(IReadOnlyList<Scenario> controls)
    {
        Scenario scenario = controls[0];
        double instants = Math.Min(MostInstants, controls.Sum(InstantsPerTick));
        double waves = 1.5 * HeardShare(scenario);
        return (long)((waves + 1 + instants) * ChannelBytes(scenario)) + KernelBytes(scenario) + OfPilots(scenario);
    }

    /// <summary>The soundings that the tracker remembers, and each pilot's tracker with its senders.</summary>
    private static long OfPilots(Scenario scenario)
    {
        if (scenario.Band.Pilots is not PilotPlan plan)
        {
            return 0;
        }

        int pilotCount = Math.Min(plan.Count, UserCount(scenario));
        int antennaCount = scenario.Network.AntennaCounts.Max();
        long stationCount = scenario.Network.Stations.Length;
        long receivedBytes = stationCount * pilotCount * antennaCount * ComplexBytes;
        long amplitudeBytes = 2 * stationCount * UserCount(scenario) * sizeof(double);
        long trackerBytes = (long)pilotCount * plan.Memory * antennaCount * sizeof(double);
        return plan.Memory * (receivedBytes + amplitudeBytes + trackerBytes);
    }

    /// <summary>The most instants of a tick at which a control samples the channel, besides the one that is scored.</summary>
    private static double InstantsPerTick(Scenario scenario)
    {
        ScenarioSettings settings = scenario.Settings;
        bool hasLoops =
            !settings.HasIdealBeams() || settings.Power.Period is not null || settings.Power.FeedbackPeriod() is not null;
        double updates =
            settings.Trigger.Kind == TriggerKind.Period
                ? scenario.Tick.TotalSeconds / settings.Optimizer.Period.Seconds(scenario.Tick)
                : 2;
        return hasLoops ? MostInstants : Math.Max(1, Math.Ceiling(updates));
    }

    /// <summary>What <c>nearest</c> at open-loop power adds to a world.</summary>
    private static long OfBaseline(Scenario scenario)
    {
        long designerBytes = scenario.Settings.HasIdealBeams() ? 0 : KernelBytes(scenario);

        // The soundings with their scatter, and the estimate that is aged from them.
        long trackerBytes = scenario.Settings.AgesFixedEstimates() ? 3 * ChannelBytes(scenario) : 0;
        return designerBytes + trackerBytes + (StationBytes * scenario.Network.Stations.Length);
    }

    /// <summary>What a control adds to a world, but for planning powers.</summary>
    private static long OfControl(Scenario scenario)
    {
        ScenarioSettings settings = scenario.Settings;
        bool predicts = settings.Optimizer.Solver == SolverKind.Predictive && !settings.Power.IsPlanned();
        bool movesUavs = settings.Heights.Control == HeightControl.Optimize;
        bool onlyFollows = settings.Optimizer.Solver == SolverKind.Nearest && !movesUavs;
        int kernels = (onlyFollows ? 0 : 1) + (movesUavs ? 2 : 0);
        int channels = (movesUavs || predicts ? settings.Predictive.Draws : 0) + (settings.Optimizer.Latency.IsMeasured ? 1 : 0);
        long forecastKernelBytes = predicts ? KernelBytes(scenario, settings.Predictive.Draws) : 0;
        return OfBaseline(scenario)
            + (kernels * KernelBytes(scenario))
            + (channels * ChannelBytes(scenario))
            + forecastKernelBytes;
    }

    /// <summary>
    /// A power loop has its own forecast. Beside it, updates need a second only if they choose stations and powers together.
    /// </summary>
    private static long OfPlanning(Scenario scenario) =>
        OfPowerForecast(scenario)
        * (scenario.Settings is { Power.Period: not null, Optimizer.Solver: SolverKind.Predictive } ? 2 : 1);

    private static long OfPowerForecast(Scenario scenario)
    {
        ScenarioSettings settings = scenario.Settings;
        if (!settings.Power.IsPlanned())
        {
            return 0;
        }

        // A longer hold gets more draws.
        TimeSpan longestHold =
            settings.Trigger.Kind == TriggerKind.Period ? settings.Optimizer.Period.Length ?? scenario.Tick : TimeSpan.MaxValue;
        int draws = settings.Power.DrawCount(scenario.GroundCount, longestHold);
        return (draws * ChannelBytes(scenario)) + KernelBytes(scenario, draws);
    }

    /// <summary>The share of the ground links that are not dropped as faint, judged from a few users.</summary>
    private static double HeardShare(Scenario scenario)
    {
        int sampleCount = Math.Min(scenario.GroundCount, 8);
        if (!scenario.Band.DropsFaintLinks || sampleCount == 0)
        {
            return 1;
        }

        var gains = new double[scenario.Network.Stations.Length];
        int heardCount = 0;
        for (int sample = 0; sample < sampleCount; sample++)
        {
            int user = sample * scenario.GroundCount / sampleCount;
            scenario.Network.GroundGains(scenario.Network.GroundUsers[user], gains);
            scenario.Band.DropFaintLinks(user, gains);
            heardCount += gains.Count(gain => gain > 0);
        }

        return (double)heardCount / (sampleCount * gains.Length);
    }

    private static int UserCount(Scenario scenario) =>
        scenario.GroundCount + (scenario.HasPlan ? scenario.FleetSize : scenario.MostFlying);

    private static long ChannelBytes(Scenario scenario) =>
        BytesOf(scenario, scenario.Network.Stations.Length, UserCount(scenario));

    /// <summary>
    /// Each receiver has a covariance, its factor and the UAVs' columns. Unless all hear all, every ground user is a receiver
    /// too, and each station has a list of those that it hears.
    /// </summary>
    private static long KernelBytes(Scenario scenario, int drawCount = 1)
    {
        int antennaCount = scenario.Network.AntennaCounts.Max();
        int columnCount = scenario.MostFlying + antennaCount + SpareColumns;
        bool allHearAll = scenario.Band.Access.AllHearAll;
        long stationCount = scenario.Network.Stations.Length;
        long receiverCount = stationCount + (allHearAll ? 0 : scenario.GroundCount);
        long listBytes = allHearAll ? 0 : stationCount * scenario.GroundCount * HeardLinkBytes;
        return drawCount * (BytesOf(scenario, receiverCount, columnCount) + listBytes);
    }

    /// <summary>Under pilots, each coefficient also has its error.</summary>
    private static long BytesOf(Scenario scenario, long receiverCount, int columnCount)
    {
        int coefficientBytes = ComplexBytes + (scenario.Band.Modes is null ? 0 : sizeof(double));
        return receiverCount * columnCount * ((scenario.Network.AntennaCounts.Max() * coefficientBytes) + LinkBytes);
    }
}
