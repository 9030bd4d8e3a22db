using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace MobilitySim.Studies.Statistics;

/// <summary>The mean of independent samples, such as one figure per seed, with Student's t intervals.</summary>
internal sealed record Estimate(double Mean, double StandardError, int Count)
{
    /// <summary>The ends of the 95 % interval; null for a single sample.</summary>
    public double? Low => Mean - Margin(0.975);

    public double? High => Mean + Margin(0.975);

    public static Estimate Of(IEnumerable<double> samples)
    {
        var statistics = new RunningStatistics(samples);
        return new Estimate(statistics.Mean, statistics.StandardDeviation / Math.Sqrt(statistics.Count), (int)statistics.Count);
    }

    /// <summary>How far above the mean the true mean lies at most, with this one-sided confidence.</summary>
    public double? Margin(double confidence) => Count < 2 ? null : StandardError * StudentT.InvCDF(0, 1, Count - 1, confidence);
}
