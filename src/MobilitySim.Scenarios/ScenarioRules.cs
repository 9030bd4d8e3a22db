using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio.Pilots;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Scenarios;

/// <summary>The checks that need the flights and the network as well as the settings.</summary>
internal static class ScenarioRules
{
    public static Scenario Check(Scenario scenario)
    {
        Network network = scenario.Network;
        if (scenario.TickCount > Limits.MostTicks)
        {
            throw new SettingException(
                "Simulation:Tick",
                $"the run would have {scenario.TickCount:N0} ticks, more than the limit of {Limits.MostTicks:N0}",
                "Simulation:Duration"
            );
        }

        if (scenario.MostFlying == 0)
        {
            throw new SettingException("Flight:From", "no UAV flies at any tick of the run", "Flight:To", "Simulation");
        }

        if (scenario.MostFlying > network.UavCapacity)
        {
            string when = scenario.HasPlan
                ? $" of {Wording.List(scenario.Flights.Sources)} fly at once at "
                    + $"{scenario.Plan.Busiest(scenario.Tick, scenario.EndTick).Time.TotalSeconds} s"
                : " may fly";
            throw new SettingException(
                "Network:Antennas",
                $"{Wording.Count(scenario.MostFlying, "UAV")}{when}, "
                    + $"but {Wording.Count(network.Stations.Length, "station")} "
                    + $"with {network.AntennaCounts.Sum()} antennas in all and "
                    + $"{scenario.GroundCount} ground users can serve only {network.UavCapacity}; add antennas or stations, "
                    + (network.UavCapacity < network.AntennaCounts.Sum() ? "lower Network:GroundUsersPerStation, " : "")
                    + "or pick UAVs with --track"
            );
        }

        CheckPilots(scenario);
        return SolverFault(scenario, scenario.Settings.Optimizer.Solver) is var (key, cause)
            ? throw new SettingException(key, cause)
            : scenario;
    }

    /// <summary>Why the pilots cannot be given this period during a run; null if they can.</summary>
    public static string? CsiPeriodFault(this Scenario scenario, Period period) =>
        scenario.Band.Pilots is not PilotPlan plan ? "only pilots can change their period; start the run with --csi pilots"
        : period.Length is not TimeSpan length || length < SettingRules.ShortestTick
            ? $"pilots need a period such as 5ms, of at least {new Duration(SettingRules.ShortestTick)}"
        : (plan with { Period = length }).PeriodFault();

    /// <summary>The solver that a user names during a run. An unknown or too costly one is refused at the field.</summary>
    public static SolverKind SolverNamed(this Scenario scenario, string name, JsonField field)
    {
        SolverKind solver = SettingNode.Find("Optimizer:Solver", field.Place).Fault(name) is string fault
            ? throw field.Refuse(fault)
            : Enum.Parse<SolverKind>(name, ignoreCase: true);
        return SolverFault(scenario, solver) is var (_, cause) ? throw field.Refuse(cause) : solver;
    }

    /// <summary>The pilots must leave time for data at their first period, and at any that a journal gives them.</summary>
    private static void CheckPilots(Scenario scenario)
    {
        if (scenario.Band.Pilots is null)
        {
            return;
        }

        IEnumerable<CsiPeriodChanged> changes = scenario
            .Flights.Journal?.Events.SelectMany(tick => tick)
            .OfType<CsiPeriodChanged>()
            ?? [];
        foreach (Period period in changes.Select(change => change.Period).Prepend(scenario.Settings.Csi.Period))
        {
            if (scenario.CsiPeriodFault(period) is string fault)
            {
                throw new SettingException(CsiSettings.PeriodKey, fault, PilotSettings.CountKey);
            }
        }
    }

    /// <summary>Why the scenario is too large to run with this solver, or null if it is not.</summary>
    private static (string Key, string Cause)? SolverFault(Scenario scenario, SolverKind solver)
    {
        int stationCount = scenario.Network.Stations.Length;

        // Each draw of a forecast takes a fifth of the memory that the run itself does.
        long coefficients = MemoryNeed.Coefficients(scenario);
        coefficients += coefficients * MemoryNeed.ForecastDraws(scenario, solver) / 5;
        return coefficients > Limits.MostChannelCoefficients
                ? (
                    "Network",
                    $"stations × users × antennas, forecasts included, is {coefficients:N0}, "
                        + $"more than the limit of {Limits.MostChannelCoefficients:N0} (about 4 GB of memory)"
                )
            : Solvers.Refusal(solver, stationCount, scenario.MostFlying) is string refusal ? ("Optimizer:Solver", refusal)
            : null;
    }

    /// <summary>Refuses what only the wall clock can supply, unless a live run has recorded it.</summary>
    public static Scenario CheckReplayable(this Scenario scenario) =>
        scenario.Flights.Journal is not null ? scenario
        : scenario.Settings.Optimizer.Latency.IsMeasured
            ? throw new SettingException("Optimizer:Latency", "measured needs the wall clock; use live, or give a time")
        : scenario.Settings.Telemetry.Mavlink is not null
            ? throw new SettingException("Telemetry:Mavlink", "only live can listen for telemetry")
        : scenario.Settings.Telemetry.Feed is not null ? throw new SettingException("Telemetry:Feed", "only live can read a feed")
        : scenario;
}
