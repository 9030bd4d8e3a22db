namespace MobilitySim.Optimization.Levels;

/// <summary>What an association and levels give over a forecast. Slopes are against each UAV's log level.</summary>
internal sealed class LevelScore(int[] association, double[] logLevels, int groundCount)
{
    public int[] Association => association;

    public double[] LogLevels => logLevels;

    /// <summary>The mean of the least UAV rate, in bit/s/Hz.</summary>
    public double LeastRate { get; set; }

    /// <summary>The same with the corner of the minimum rounded, which is what the slopes belong to.</summary>
    public double SmoothLeastRate { get; set; }

    /// <summary>The expected share of ground users who miss only because of the UAVs.</summary>
    public double Harm { get; set; }

    /// <summary>The slope of the least rate through the UAV's own signal.</summary>
    public double[] Benefit { get; } = new double[association.Length];

    /// <summary>The slope, downwards, of the least rate through its interference.</summary>
    public double[] Interference { get; } = new double[association.Length];

    public double[] HarmSlope { get; } = new double[association.Length];

    /// <summary>Over the draws in which each UAV is on the air.</summary>
    public Moments[] UavLogSinr { get; } = new Moments[association.Length];

    public double[] MeanGroundSinr { get; } = new double[groundCount];

    public double Worth(double price) => SmoothLeastRate - (price * Harm);
}

internal readonly record struct Moments(int Count, double Sum, double SumOfSquares)
{
    public double Mean => Sum / Math.Max(1, Count);

    public double Variance => Math.Max(0, (SumOfSquares / Math.Max(1, Count)) - (Mean * Mean));

    public Moments With(double value) => new(Count + 1, Sum + value, SumOfSquares + (value * value));
}
