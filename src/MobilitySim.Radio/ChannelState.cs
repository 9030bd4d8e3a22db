using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>
/// What is known of every station–user link: the gain β, the estimate h̄, and the stale variance v
/// that ageing has added to the error covariance, which is σ_e² R + v I.
/// </summary>
/// <remarks>Storage is by user, so that one buffer serves a run whose UAVs come and go.</remarks>
internal sealed class ChannelState
{
    private readonly double[] _gains;
    private readonly double[] _staleVariances;
    private readonly Complex[] _estimates;
    private bool[]? _isMeanOnly;

    public ChannelState(int stationCount, int antennaCount, int maxUserCount)
        : this([.. Enumerable.Repeat(antennaCount, stationCount)], maxUserCount) { }

    public ChannelState(int[] antennaCounts, int maxUserCount)
    {
        (AntennaCounts, StationCount, AntennaCount, UserCount) = (
            antennaCounts,
            antennaCounts.Length,
            antennaCounts.DefaultIfEmpty().Max(),
            maxUserCount
        );
        _gains = new double[maxUserCount * StationCount];
        _staleVariances = new double[maxUserCount * StationCount];
        _estimates = new Complex[maxUserCount * StationCount * AntennaCount];
    }

    private ChannelState(ChannelState shape, double[] gains, double[] staleVariances, Complex[] estimates)
    {
        (AntennaCounts, StationCount, AntennaCount, UserCount) = (
            shape.AntennaCounts,
            shape.StationCount,
            shape.AntennaCount,
            shape.UserCount
        );
        (_gains, _staleVariances, _estimates) = (gains, staleVariances, estimates);
        _isMeanOnly = shape._isMeanOnly;
    }

    public int StationCount { get; }

    /// <summary>The largest array's size. A smaller array's estimates are padded with zeros.</summary>
    public int AntennaCount { get; }

    public int[] AntennaCounts { get; }

    public int UserCount { get; set; }

    /// <summary>The user's linear gain to each station.</summary>
    public Span<double> Gains(int user) => _gains.AsSpan(user * StationCount, StationCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int station, int user) => _gains[(user * StationCount) + station];

    public double StrongestGain(int user)
    {
        double strongest = 0;
        foreach (double gain in Gains(user))
        {
            strongest = Math.Max(strongest, gain);
        }

        return strongest;
    }

    /// <summary>The white error variance that ageing has added, at each station.</summary>
    public Span<double> StaleVariances(int user) => _staleVariances.AsSpan(user * StationCount, StationCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StaleVariance(int station, int user) => _staleVariances[(user * StationCount) + station];

    /// <summary>The user's estimates at all stations, one station after another.</summary>
    public Span<Complex> Estimates(int user) =>
        _estimates.AsSpan(user * StationCount * AntennaCount, StationCount * AntennaCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex> Estimate(int station, int user) =>
        _estimates.AsSpan(((user * StationCount) + station) * AntennaCount, AntennaCount);

    /// <summary>Leaves a link's fading out for good. Its estimate is zero, and its mean power is white.</summary>
    public void KeepMeanOnly(int station, int user)
    {
        _isMeanOnly ??= new bool[_gains.Length];
        _isMeanOnly[(user * StationCount) + station] = true;
        StaleVariances(user)[station] = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMeanOnly(int station, int user) => _isMeanOnly?[(user * StationCount) + station] == true;

    public ChannelState Copy() => new(this, [.. _gains], [.. _staleVariances], [.. _estimates]);

    /// <summary>Shares the estimates, and has gains that can be changed without touching these.</summary>
    public ChannelState WithOwnGains() => new(this, [.. _gains], _staleVariances, _estimates);

    /// <summary>Shares the gains and the estimates, and takes the estimates as fresh.</summary>
    public ChannelState WithoutStaleness() => new(this, _gains, new double[_staleVariances.Length], _estimates);

    /// <summary>Shares everything, and leaves out the later users.</summary>
    public ChannelState FirstUsers(int count) => new(this, _gains, _staleVariances, _estimates) { UserCount = count };
}
