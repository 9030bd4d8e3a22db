namespace MobilitySim.Reporting.Runs;

/// <summary>A quantity over some ticks. The lowest and highest values stay, so no dip is lost.</summary>
internal readonly record struct Spread(double Sum, int Count, float First, float Low, float High) : IBucket<Spread>
{
    public double Mean => Sum / Count;

    public Spread Join(Spread later) =>
        new(Sum + later.Sum, Count + later.Count, First, Math.Min(Low, later.Low), Math.Max(High, later.High));
}

/// <summary>A series as <c>series.js</c> reads it. Entry i covers the time from FromS + i StepS to the next.</summary>
/// <param name="FromS">When the first entry starts.</param>
/// <param name="StepS">How long each is.</param>
/// <param name="Value">Null in a gap.</param>
internal sealed record PageSeries(double FromS, double StepS, double?[] Value)
{
    /// <summary>This and <see cref="High"/> are null where the values say all.</summary>
    public double?[]? Low { get; init; }

    public double?[]? High { get; init; }

    public PageSeries Times(double scale)
    {
        double?[]? Scaled(double?[]? values) => values?.Select(value => scale * value).ToArray();
        return new PageSeries(FromS, StepS, Scaled(Value) ?? []) { Low = Scaled(Low), High = Scaled(High) };
    }
}

/// <summary>One quantity over a run, in bounded memory.</summary>
internal sealed class Series(int mostBuckets, TimeSpan tick)
{
    public Buckets<Spread> Buckets { get; } = new(mostBuckets);

    /// <summary>Null, or a level in dB of no power at all, leaves a gap.</summary>
    public void Add(long tickIndex, double? value)
    {
        if (value is double known && double.IsFinite(known))
        {
            Buckets.Add(tickIndex, new Spread(known, Count: 1, (float)known, (float)known, (float)known));
        }
    }

    public PageSeries Means(int decimals) => ToPage(bucket => bucket.Mean, decimals);

    /// <summary>For what has no meaningful mean, such as a station's number.</summary>
    public PageSeries Samples(int decimals) => ToPage(bucket => bucket.First, decimals);

    public PageSeries Sums() => ToPage(bucket => bucket.Sum, decimals: 0);

    public PageSeries MeansWithRange(int decimals) =>
        Buckets.TicksPerBucket == 1
            ? Means(decimals)
            : Means(decimals) with
            {
                Low = Column(bucket => bucket.Low, decimals),
                High = Column(bucket => bucket.High, decimals),
            };

    private PageSeries ToPage(Func<Spread, double> value, int decimals) =>
        new(Seconds(Buckets.FirstTick), Seconds(Buckets.TicksPerBucket), Column(value, decimals));

    private double Seconds(long ticks) => TimeSpan.FromTicks(ticks * tick.Ticks).TotalSeconds;

    private double?[] Column(Func<Spread, double> value, int decimals) =>
        [.. Buckets.Items.Select(bucket => bucket is Spread known ? Math.Round(value(known), decimals) : (double?)null)];
}
