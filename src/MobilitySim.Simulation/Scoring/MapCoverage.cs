using MobilitySim.Scenarios.Maps;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Counts how much of a flight lies within a radio map's measurements, over all UAVs' ticks.</summary>
internal sealed class MapCoverage(StoredMap map)
{
    private long _uavTicks;
    private long _coveredTicks;

    /// <summary>Null until some UAV flies.</summary>
    public double? CoveredFraction => _uavTicks == 0 ? null : (double)_coveredTicks / _uavTicks;

    public void Add(TickResult result)
    {
        foreach (ref readonly UavResult uav in result.Uavs.AsSpan())
        {
            _uavTicks++;
            _coveredTicks += map.Map.Covers(uav.Position) ? 1 : 0;
        }
    }

    public RunSummary AddTo(RunSummary summary) =>
        summary with
        {
            MapErrorDb = map.Document.ErrorDb,
            MapCoveredFraction = CoveredFraction,
        };
}
