namespace MobilitySim.Radio;

/// <summary>What a UAV measures of its serving station.</summary>
internal sealed record DownlinkLevels(double RsrpDbm, double RsrqDb, double SinrDb);

/// <summary>
/// The stations' reference signals, by the large-scale gains alone. Each method takes a UAV's gain to every station.
/// </summary>
/// <param name="ElementPowerMw">What a station sends on one subcarrier.</param>
/// <param name="NoiseMw">The UAV's, on one subcarrier.</param>
/// <param name="Load">The share of the other stations' blocks that are in use.</param>
/// <param name="OutOfSyncSinr">Q_out, as a linear ratio.</param>
/// <param name="InSyncSinr">Q_in, likewise.</param>
internal sealed record Downlink(double ElementPowerMw, double NoiseMw, double Load, double OutOfSyncSinr, double InSyncSinr)
{
    /// <summary>RSRP_s / (Load · Σ_{i≠s} RSRP_i + N).</summary>
    public double Sinr(ReadOnlySpan<double> gains, int station) =>
        ElementPowerMw * gains[station] / (InterferenceMw(gains, station) + NoiseMw);

    public bool IsLimitedByNoise(ReadOnlySpan<double> gains, int station) => NoiseMw > InterferenceMw(gains, station);

    /// <summary>Two of a block's twelve subcarriers always carry reference signals, and the other ten only under load.</summary>
    public DownlinkLevels Levels(ReadOnlySpan<double> gains, int station)
    {
        double rsrpMw = ElementPowerMw * gains[station];
        double blockMw = ((2 + (10 * Load)) * ElementPowerMw * Sum(gains)) + (12 * NoiseMw);
        return new DownlinkLevels(
            Decibels.FromLinear(rsrpMw),
            Decibels.FromLinear(rsrpMw / blockMw),
            Decibels.FromLinear(Sinr(gains, station))
        );
    }

    /// <summary>Which stations a solver may choose: those over Q_in, and the strongest in any case.</summary>
    public bool[] Holding(ReadOnlySpan<double> gains)
    {
        double sum = Sum(gains);
        double strongest = 0;
        foreach (double gain in gains)
        {
            strongest = Math.Max(strongest, gain);
        }

        var holds = new bool[gains.Length];
        for (int station = 0; station < holds.Length; station++)
        {
            double disturbanceMw = (Load * ElementPowerMw * (sum - gains[station])) + NoiseMw;
            holds[station] =
                !strongest.IsStrongerThan(gains[station]) || ElementPowerMw * gains[station] > InSyncSinr * disturbanceMw;
        }

        return holds;
    }

    private static double Sum(ReadOnlySpan<double> gains)
    {
        double sum = 0;
        foreach (double gain in gains)
        {
            sum += gain;
        }

        return sum;
    }

    private double InterferenceMw(ReadOnlySpan<double> gains, int station) =>
        Load * ElementPowerMw * (Sum(gains[..station]) + Sum(gains[(station + 1)..]));
}
