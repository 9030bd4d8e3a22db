namespace MobilitySim.Benchmarks;

/// <summary>Times things that take turns, so that a busy spell hits them all alike.</summary>
internal static class Turns
{
    /// <summary>The median of each.</summary>
    public static double[] Medians(int repeats, params Func<double>[] measures)
    {
        double[][] rounds = [.. Enumerable.Range(0, repeats).Select(_ => Array.ConvertAll(measures, measure => measure()))];
        return [.. measures.Select((_, index) => rounds.Select(round => round[index]).Order().ElementAt(repeats / 2))];
    }
}
