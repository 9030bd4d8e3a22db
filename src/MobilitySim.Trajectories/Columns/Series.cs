namespace MobilitySim.Trajectories.Columns;

/// <summary>A column's values on the rows of a sample, and their shape.</summary>
internal sealed class Series
{
    private const int FewestForNoise = 10;

    // Steps of white noise are about a quarter of its span, and those of a recorded flight far less.
    private const double NoisyStepInSpans = 0.15;

    // A few wild values must not make a still column move.
    private const int RowsPerOutlier = 50;

    public Series(IEnumerable<double?> values)
    {
        Values = [.. values.Select(value => value is double known && double.IsFinite(known) ? value : null)];
        Known = [.. Values.OfType<double>()];
        double[] sorted = [.. Known.Order()];
        int outliers = sorted.Length / RowsPerOutlier;
        (Low, High) = sorted is [] ? (0, 0) : (sorted[outliers], sorted[^(1 + outliers)]);
        Steps = [.. Known.Zip(Known.Skip(1), (from, to) => to - from)];
        IsNoise = Known.Length >= FewestForNoise && Median(Steps.Select(Math.Abs)) > NoisyStepInSpans * Span;
    }

    public double?[] Values { get; }

    public double[] Known { get; }

    public double[] Steps { get; }

    public double Low { get; }

    public double High { get; }

    public double Span => High - Low;

    public bool IsNoise { get; }

    /// <summary>Whether at least half of the rows have a value.</summary>
    public bool IsFilled => Known.Length > 0 && 2 * Known.Length >= Values.Length;

    /// <summary>Whether at least half of the rows lie between the first value and the last, however few come between.</summary>
    public bool IsSpread =>
        Known.Length > 0
        && 2 * (Array.FindLastIndex(Values, value => value is not null) - Array.FindIndex(Values, value => value is not null) + 1)
            >= Values.Length;

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : 0;

    public Series Select(Func<double, double> change) =>
        new(Values.Select(value => value is double known ? change(known) : value));

    /// <summary>Whether the two agree on nine in ten of the rows that both have. They do if there are none.</summary>
    public bool IsWithin(double tolerance, Series other)
    {
        double[] gaps = [.. Values.Zip(other.Values, (own, others) => own - others).OfType<double>()];
        return 10 * gaps.Count(gap => Math.Abs(gap) > tolerance) <= gaps.Length;
    }
}
