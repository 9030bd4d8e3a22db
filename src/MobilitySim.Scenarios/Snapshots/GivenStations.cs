using MobilitySim.Input;

namespace MobilitySim.Scenarios.Snapshots;

/// <summary>The stations that a user gives in JSON, to be scored or flown.</summary>
internal static class GivenStations
{
    public static void RefuseOverfilled(JsonField list, IEnumerable<int> stations, IReadOnlyList<int> capacities)
    {
        foreach ((int station, int load) in stations.CountBy(station => station))
        {
            if (load > capacities[station])
            {
                throw list.Refuse(
                    $"overfills station {station} with {Wording.Count(load, "UAV")}; its capacity is {capacities[station]}"
                );
            }
        }
    }
}
