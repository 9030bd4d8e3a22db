using System.Globalization;
using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim;

/// <summary>A mean across seeds with its 95 % interval. The ends are NaN for a single seed.</summary>
public readonly struct Interval
{
    internal Interval(double mean, double? low, double? high) =>
        (Mean, Low, High) = (mean, low ?? double.NaN, high ?? double.NaN);

    /// <summary>The mean.</summary>
    public double Mean { get; }

    /// <summary>The lower end.</summary>
    public double Low { get; }

    /// <summary>The upper end.</summary>
    public double High { get; }

    internal static Interval Of(Estimate? estimate) =>
        estimate is null ? default : new(estimate.Mean, estimate.Low, estimate.High);

    internal static Interval Of(Measured figure) => new(figure.Mean, figure.Low, figure.High);

    internal static Interval Of(Comparison comparison) => new(comparison.Gain, comparison.Low, comparison.High);

    internal static Interval? IfMatched(Comparison? comparison) =>
        comparison is { Standing: not Standing.Unmatched } ? Of(comparison) : null;

    /// <summary>Such as <c>1.86 (1.64 to 2.08)</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Mean:G4} ({Low:G4} to {High:G4})");
}
