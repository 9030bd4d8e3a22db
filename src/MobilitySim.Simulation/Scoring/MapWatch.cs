using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Maps;

namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// Notices a flight of which over a tenth lies outside its radio map's measurements. A planned flight is judged at its end, and one
/// that may never end also as it goes.
/// </summary>
internal sealed class MapWatch(Scenario scenario)
{
    private static readonly TimeSpan FirstLook = TimeSpan.FromMinutes(1);

    private readonly MapCoverage? _coverage = scenario.Flights.Map is StoredMap map ? new MapCoverage(map) : null;
    private long _ticks;

    public string? Check(TickResult result)
    {
        _coverage?.Add(result);
        bool isDue = ++_ticks == scenario.TickCount || (!scenario.HasPlan && result.Tick.Time >= FirstLook);
        if (!isDue || _coverage?.CoveredFraction is not (double covered and < MapTrust.LeastQuietCover))
        {
            return null;
        }

        string heights = MapTrust.Heights(scenario.Flights.Map?.Map.MeasuredHeights ?? default);
        return $"only {Wording.NeverRoundedUp(covered)} of the flight has been within the map's measurements, which are at {heights}. "
            + "Outside them the map holds only its trend.";
    }
}
