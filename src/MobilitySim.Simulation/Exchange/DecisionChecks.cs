using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Exchange;

/// <summary>Takes in a user's lists, or refuses them with an <see cref="ArgumentException"/>.</summary>
internal static class DecisionChecks
{
    public const double WidestLevelDb = 200;

    public static int[] Stations(IReadOnlyList<int> association, int uavCount, IReadOnlyList<int> capacities)
    {
        bool Fits(KeyValuePair<int, int> load) =>
            load.Key >= 0 && load.Key < capacities.Count && load.Value <= capacities[load.Key];

        return association.Count == uavCount && association.CountBy(station => station).All(Fits)
            ? [.. association]
            : throw new ArgumentException(
                $"{Listed(association)} does not give {uavCount} UAVs a station each within the capacities {Listed(capacities)}.",
                nameof(association)
            );
    }

    /// <summary>Returns them as linear ratios.</summary>
    public static double[] Levels(IReadOnlyList<double> levelsDb, int uavCount) =>
        levelsDb.Count == uavCount && levelsDb.All(levelDb => Math.Abs(levelDb) <= WidestLevelDb)
            ? [.. levelsDb.Select(Decibels.ToLinear)]
            : throw new ArgumentException(
                $"{Listed(levelsDb)} does not give {uavCount} UAVs a level each from -{WidestLevelDb} to {WidestLevelDb} dB.",
                nameof(levelsDb)
            );

    public static void Heights(IReadOnlyList<double?> heightsM, int uavCount, HeightSettings range)
    {
        bool IsAllowed(double? heightM) => heightM is null || (heightM >= range.LowestM && heightM <= range.HighestM);

        if (heightsM.Count != uavCount || !heightsM.All(IsAllowed))
        {
            throw new ArgumentException(
                $"{Listed(heightsM)} does not give {uavCount} UAVs a height each from {range.LowestM} to {range.HighestM} m; "
                    + "see Heights:LowestM and Heights:HighestM.",
                nameof(heightsM)
            );
        }
    }

    private static string Listed<T>(IEnumerable<T> items) =>
        $"[{string.Join(", ", items.Select(item => item is null ? "null" : FormattableString.Invariant($"{item}")))}]";
}
