namespace MobilitySim.Optimization;

internal readonly record struct Moments(int Count, double Sum, double SumOfSquares)
{
    public double Mean => Sum / Math.Max(1, Count);

    public double Variance => Math.Max(0, (SumOfSquares / Math.Max(1, Count)) - (Mean * Mean));

    public Moments With(double value) => new(Count + 1, Sum + value, SumOfSquares + (value * value));
}
