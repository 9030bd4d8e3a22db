using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Heights;
using MobilitySim.Radio;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Settings;

namespace MobilitySim.Simulation.Scenarios;

/// <summary>Settings made concrete and checked: the flights read, the network laid out, the ticks counted.</summary>
internal sealed class Scenario
{
    private readonly Uplink _emptyUplink;

    private Scenario(ScenarioSettings settings, Flights flights)
    {
        Settings = settings;
        Flights = flights;
        UavNames = [.. flights.Trajectories.Select(trajectory => trajectory.Name)];
        Plan = new FlightPlan(flights.Trajectories, settings.Flight);
        Network = new Network(settings, Random, flights.Frame, flights.Sites);

        // Tick n stands for the time from n to n + 1 ticks, so a 60 s flight has 600 ticks of 100 ms.
        TickCount = Math.Max(1, ((settings.Simulation.Duration?.Value ?? Plan.End).Ticks + Tick.Ticks - 1) / Tick.Ticks);
        _emptyUplink = new Uplink(
            new ChannelState(0, 0, 0),
            new EstimationError(settings.Csi.ErrorVariance, settings.Csi.Correlation),
            Decibels.ToLinear(settings.Radio.NoiseDbm()),
            Network.GroundStations,
            settings.Radio.Ground.PowerControl(),
            settings.Radio.Air.PowerControl());
    }

    public ScenarioSettings Settings { get; }

    public Flights Flights { get; }

    public FlightPlan Plan { get; }

    public Network Network { get; }

    /// <summary>The seed's own stream, from which every other is forked.</summary>
    public RandomStream Random => new((ulong)Settings.Simulation.Seed);

    /// <summary>What was assumed or dropped on the way here.</summary>
    public IEnumerable<string> Notes => Network.UndroppedCount == 0 ? Flights.Notes : Flights.Notes.Append(
        $"{Wording.Count(Network.UndroppedCount, "ground user")} found no place, because their stations are the strongest almost nowhere in the square; see Network:GroundAreaM.");

    public long TickCount { get; }

    public TimeSpan Tick => Settings.Simulation.Tick.Value;

    public int GroundCount => Network.GroundUsers.Length;

    public IReadOnlyList<string> UavNames { get; }

    public int FleetSize => UavNames.Count;

    /// <param name="settings">Validated settings.</param>
    /// <param name="flights">The flights that the settings name, if they are read already.</param>
    public static Scenario Resolve(ScenarioSettings settings, Flights? flights = null)
    {
        var scenario = new Scenario(settings, flights ?? Flights.Load(settings));
        scenario.CheckSize();
        return scenario;
    }

    public Scenario WithSeed(int seed) => new(Settings.WithSeed(seed), Flights);

    /// <summary>The band that this scenario makes of a channel, true or estimated.</summary>
    public Uplink UplinkOver(ChannelState channel) => _emptyUplink with { Channel = channel };

    public HeightFreedom HeightFreedomOf(UavState[] flying) => new(
        Settings.Heights.LowestM, Settings.Heights.HighestM, Array.ConvertAll(flying, uav => uav.Position), Network.StationPlaces, Settings.Radio.Air.Exponent, Network.Air);

    /// <summary>A buffer for the links of the whole fleet.</summary>
    public ChannelState NewChannel() => new(Network.AntennaCounts, GroundCount + FleetSize);

    private void CheckSize()
    {
        if (TickCount > Limits.MostTicks)
        {
            throw new SettingException("Simulation:Tick", $"the run would have {TickCount:N0} ticks, more than the limit of {Limits.MostTicks:N0}", "Simulation:Duration");
        }

        (int busiestCount, TimeSpan busiestTime) = Plan.Busiest(Tick, TickCount);
        if (busiestCount == 0)
        {
            throw new SettingException("Flight:From", "no UAV flies at any tick of the run", "Flight:To", "Simulation");
        }

        if (busiestCount > Network.UavCapacity)
        {
            throw new SettingException(
                "Network:Antennas",
                $"{Wording.Count(busiestCount, "UAV")} of {Wording.List(Flights.Sources)} fly at once at {busiestTime.TotalSeconds} s, but "
                + $"{Wording.Count(Network.Stations.Length, "station")} with {Network.AntennaCounts.Sum()} antennas in all and {GroundCount} ground users can serve "
                + $"only {Network.UavCapacity}; add antennas or stations, lower Network:GroundUsersPerStation, or pick UAVs with --track");
        }

        long coefficients = (long)Network.Stations.Length * (GroundCount + FleetSize) * Network.AntennaCounts.Max();

        // Each draw of a forecast takes a fifth of the memory that the run itself does.
        coefficients += Settings.Optimizer.Solver == SolverKind.Predictive ? coefficients * Settings.Predictive.Draws / 5 : 0;
        if (coefficients > Limits.MostChannelCoefficients)
        {
            throw new SettingException(
                "Network", $"stations × users × antennas, forecasts included, is {coefficients:N0}, more than the limit of {Limits.MostChannelCoefficients:N0} (about 4 GB of memory)");
        }

        if (Solvers.Refusal(Settings.Optimizer.Solver, Network.Stations.Length, busiestCount) is string refusal)
        {
            throw new SettingException("Optimizer:Solver", refusal);
        }
    }
}
