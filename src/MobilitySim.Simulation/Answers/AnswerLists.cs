using MobilitySim.Input;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Answers;

/// <summary>The lists of an answer, each of which follows the observation's UAVs.</summary>
internal static class AnswerLists
{
    /// <summary>Null if it is left out, or if all its entries are null.</summary>
    public static T?[]? Read<T>(JsonField list, Observation observation, Func<JsonField, T> read)
        where T : struct
    {
        if (list.IsMissing)
        {
            return null;
        }

        int count = observation.Now.Flying.Length;
        JsonField[] entries = list.ItemsOrOne(count, "one for each UAV in the message");
        T?[] values = Array.ConvertAll(entries, entry => entry.IsMissing ? null : (T?)read(entry));
        return count > 0 && Array.TrueForAll(values, value => value is null) ? null : values;
    }

    /// <summary>They must fit the capacities, together with the UAVs that hold theirs.</summary>
    public static int?[]? Stations(JsonField list, Observation observation)
    {
        IReadOnlyList<int> capacities = observation.Capacities;
        int Station(JsonField entry) =>
            entry.Number() is var number && (number < 0 || number >= capacities.Count)
                ? throw entry.Refuse($"there is no station {number}; they count from 0 to {capacities.Count - 1}")
                : entry.Integer(0, capacities.Count - 1);

        int?[]? stations = Read(list, observation, Station);
        IEnumerable<int?> taken = (stations ?? []).Select((given, index) => given ?? observation.Now.StationOf(index));
        GivenStations.RefuseOverfilled(list, taken.OfType<int>(), capacities);
        return stations;
    }

    public static double?[]? LevelsDb(JsonField list, Observation observation) =>
        Read(list, observation, entry => entry.Number(-DecisionChecks.WidestLevelDb, DecisionChecks.WidestLevelDb));
}
