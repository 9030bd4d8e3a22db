using MobilitySim.Radio;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Trajectories;

namespace MobilitySim.Reporting.Runs;

/// <summary>When and where on Earth a row is, as far as the run knows.</summary>
internal sealed class RowStamps(Scenario scenario)
{
    // A run that goes on after its flights, at a high speed factor, could leave the calendar.
    private const double LongestFlightS = 1e10;

    private readonly DateTime? _sharedZero = SharedZero(scenario);
    private LocalFrame? _frame = scenario.Flights.Frame;

    /// <summary>Whether any UAV's rows can be dated.</summary>
    public bool HasUtc { get; } =
        scenario.Flights.StartUtc is not null || scenario.Flights.Trajectories.Any(flight => flight.UtcAtZero is not null);

    /// <summary>Whether all UAVs are on one clock, so that a tick has a date too.</summary>
    public bool HasSharedUtc => Utc(TimeSpan.Zero) is not null;

    /// <summary>A feed's place on Earth may come only with its first position.</summary>
    public bool HasPlaces { get; } = scenario.Flights.Frame is not null || !scenario.HasPlan;

    public void Follow(TickResult result)
    {
        if (result.Events.Length == 0)
        {
            return;
        }

        scenario.Flights.UtcSteps.Follow(result.Tick.Time, result.Events);
        _frame ??= result.Events.OfType<PositionReceived>().FirstOrDefault(position => position.Place is not null)?.Place
            is GeoPoint first
            ? new LocalFrame(first)
            : null;
    }

    /// <summary>For a recorded flight, it is when the UAV really was at that place, at any speed factor.</summary>
    public DateTime? Utc(TimeSpan time, int? uav = null)
    {
        if (scenario.Flights.StartUtc is DateTime start)
        {
            return start + time + scenario.Flights.UtcSteps.TotalAt(time);
        }

        DateTime? zero = uav is int index && scenario.HasPlan ? scenario.Flights.Trajectories[index].UtcAtZero : _sharedZero;
        double fleetTimeS = scenario.Plan.FleetTimeS(scenario.Start + time);
        return fleetTimeS < LongestFlightS ? zero?.AddSeconds(fleetTimeS) : null;
    }

    public GeoPoint? Place(Position position) => _frame?.ToGeographic(position.X, position.Y);

    private static DateTime? SharedZero(Scenario scenario) =>
        scenario.Flights.Trajectories.Select(flight => flight.UtcAtZero).Distinct().ToArray() is [var only] ? only : null;
}
