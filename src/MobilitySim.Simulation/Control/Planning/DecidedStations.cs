using MobilitySim.Scenarios.Places;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>The stations of a controller's last decision, which may still be on its way.</summary>
internal sealed class DecidedStations
{
    private int[] _uavs = [];
    private int[]? _association;

    /// <summary>Each UAV's entry, or null if one of them has none.</summary>
    public static int[]? Pick(UavState[] flying, IReadOnlyDictionary<int, int> stations) =>
        Array.TrueForAll(flying, uav => stations.ContainsKey(uav.Uav))
            ? Array.ConvertAll(flying, uav => stations[uav.Uav])
            : null;

    public void Remember(UavState[] flying, int[] association) => Remember(Array.ConvertAll(flying, uav => uav.Uav), association);

    public void Remember(int[] uavs, int[] association) => (_uavs, _association) = (uavs, association);

    /// <summary>By fleet index.</summary>
    public Dictionary<int, int> ByUav() => _uavs.Zip(_association ?? []).ToDictionary();

    /// <summary>Null unless that decision covered every one of these UAVs.</summary>
    public int[]? OfAll(UavState[] flying)
    {
        bool isSameFleet = _uavs.Length == flying.Length;
        for (int index = 0; isSameFleet && index < flying.Length; index++)
        {
            isSameFleet = _uavs[index] == flying[index].Uav;
        }

        return _association is null || isSameFleet ? _association : Pick(flying, ByUav());
    }
}
