using System.Numerics;

namespace MobilitySim.Radio;

/// <summary>
/// What is known of every station–user link: the gain β, the estimate h̄, and the stale variance v
/// that ageing has added to the error covariance, which is σ_e² R + v I.
/// </summary>
/// <remarks>Storage is by user, so that one buffer serves a run whose UAVs come and go.</remarks>
internal sealed class ChannelState(int stationCount, int antennaCount, int maxUserCount)
{
    private readonly double[] _gains = new double[maxUserCount * stationCount];
    private readonly double[] _staleVariances = new double[maxUserCount * stationCount];
    private readonly Complex[] _estimates = new Complex[maxUserCount * stationCount * antennaCount];

    public int StationCount => stationCount;

    public int AntennaCount => antennaCount;

    public int UserCount { get; set; } = maxUserCount;

    /// <summary>The user's linear gain to each station.</summary>
    public Span<double> Gains(int user) => _gains.AsSpan(user * stationCount, stationCount);

    /// <summary>The white error variance that ageing has added, at each station.</summary>
    public Span<double> StaleVariances(int user) => _staleVariances.AsSpan(user * stationCount, stationCount);

    /// <summary>The user's estimates at all stations, one station after another.</summary>
    public Span<Complex> Estimates(int user) => _estimates.AsSpan(user * stationCount * antennaCount, stationCount * antennaCount);

    public Span<Complex> Estimate(int station, int user) =>
        _estimates.AsSpan(((user * stationCount) + station) * antennaCount, antennaCount);
}
