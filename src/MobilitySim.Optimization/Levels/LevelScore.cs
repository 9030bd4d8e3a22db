namespace MobilitySim.Optimization.Levels;

/// <summary>What an association and levels give over a forecast. Slopes are against each UAV's log level.</summary>
internal sealed class LevelScore(int[] association, double[] logLevels, int groundCount)
{
    public int[] Association => association;

    public double[] LogLevels => logLevels;

    /// <summary>The mean of the least UAV rate, in bit/s/Hz. Under a scheduler, each rate counts times its share of the grant.</summary>
    public double LeastRate { get; set; }

    /// <summary>The same on one block. This and the next are null without a scheduler.</summary>
    public double? LeastRateOnABlock { get; set; }

    /// <summary>The share of the grant that each UAV could have, over the draws in which it is on the air.</summary>
    public Moments[]? Shares { get; set; }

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
