using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MobilitySim.Radio;

/// <summary>
/// What is known of every station–user link: the gain β, the estimate h̄, and the link's own part of the error's covariance. That
/// is the white variance v that ageing has added and, in a channel that is given by mode, a variance e for each mode.
/// </summary>
/// <remarks>Storage is by user, so that one buffer serves a run whose UAVs come and go.</remarks>
internal sealed class ChannelState
{
    private readonly double[] _gains;
    private readonly double[] _staleVariances;
    private readonly double[] _modeErrors;
    private readonly Complex[] _estimates;

    public ChannelState(int stationCount, int antennaCount, int maxUserCount)
        : this([.. Enumerable.Repeat(antennaCount, stationCount)], maxUserCount) { }

    public ChannelState(int[] antennaCounts, int maxUserCount, AntennaModes[]? modes = null)
    {
        (AntennaCounts, StationCount, AntennaCount, UserCount) = (
            antennaCounts,
            antennaCounts.Length,
            antennaCounts.DefaultIfEmpty().Max(),
            maxUserCount
        );
        HasEqualArrays = !antennaCounts.ContainsAnyExcept(AntennaCount);
        Modes = modes;
        _gains = new double[maxUserCount * StationCount];
        _staleVariances = new double[maxUserCount * StationCount];
        _estimates = new Complex[maxUserCount * StationCount * AntennaCount];
        _modeErrors = modes is null ? [] : new double[_estimates.Length];
    }

    private ChannelState(ChannelState shape, double[] gains, double[] staleVariances, double[] modeErrors, Complex[] estimates)
    {
        (AntennaCounts, StationCount, AntennaCount, UserCount) = (
            shape.AntennaCounts,
            shape.StationCount,
            shape.AntennaCount,
            shape.UserCount
        );
        (_gains, _staleVariances, _modeErrors, _estimates) = (gains, staleVariances, modeErrors, estimates);
        (HasEqualArrays, Deferred, Modes) = (shape.HasEqualArrays, shape.Deferred, shape.Modes);
    }

    public int StationCount { get; }

    /// <summary>The largest array's size. A smaller array's estimates are padded with zeros.</summary>
    public int AntennaCount { get; }

    public int[] AntennaCounts { get; }

    public bool HasEqualArrays { get; }

    public int UserCount { get; set; }

    /// <summary>Each station's, if the estimates are given by mode. Null if they are given by antenna.</summary>
    public AntennaModes[]? Modes { get; }

    public bool HasModeErrors => _modeErrors.Length > 0;

    /// <summary>Null where every link is stored. Those users are read link by link, and never copied.</summary>
    public IDeferredLinks? Deferred { get; set; }

    /// <summary>The user's linear gain to each station.</summary>
    public Span<double> Gains(int user) => _gains.AsSpan(user * StationCount, StationCount);

    /// <summary>The same for the first users, one after another.</summary>
    public ReadOnlySpan<double> GainsOfFirst(int userCount) => _gains.AsSpan(0, userCount * StationCount);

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

    public bool HasStaleLinks() =>
        MemoryMarshal.Cast<double, long>(_staleVariances.AsSpan(0, UserCount * StationCount)).ContainsAnyExcept(0);

    /// <summary>The link's error variance in each mode. Empty in a channel that has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> ModeErrors(int station, int user) =>
        HasModeErrors ? _modeErrors.AsSpan(((user * StationCount) + station) * AntennaCount, AntennaCounts[station]) : [];

    /// <summary>The sum of those.</summary>
    public double ModeErrorPower(int station, int user)
    {
        double sum = 0;
        foreach (double error in ModeErrors(station, user))
        {
            sum += error;
        }

        return sum;
    }

    /// <summary>The link's own error at one antenna, against unit channel power.</summary>
    public double MeanError(int station, int user) =>
        StaleVariance(station, user) + (ModeErrorPower(station, user) / AntennaCounts[station]);

    /// <summary>The link's estimate at each antenna that the station has, however it is stored.</summary>
    public ReadOnlySpan<Complex> EstimateByAntenna(int station, int user) =>
        Modes?[station].ToAntennas(Estimate(station, user)) ?? Estimate(station, user)[..AntennaCounts[station]];

    /// <summary>The user's estimates at all stations, one station after another.</summary>
    public Span<Complex> Estimates(int user) =>
        _estimates.AsSpan(user * StationCount * AntennaCount, StationCount * AntennaCount);

    /// <summary>The same for the first users, one after another.</summary>
    public Span<Complex> EstimatesOfFirst(int userCount) => _estimates.AsSpan(0, userCount * StationCount * AntennaCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex> Estimate(int station, int user)
    {
        Span<Complex> stored = Stored(station, user);
        if (Deferred is { } deferred && user < deferred.UserCount)
        {
            deferred.Complete(station, user, stored);
        }

        return stored;
    }

    /// <summary>The same for one reading. A deferred link is put in the scratch, which is as long as an estimate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex> Peek(int station, int user, Span<Complex> scratch)
    {
        if (Deferred is { } deferred && user < deferred.UserCount)
        {
            deferred.Fill(station, user, scratch);
            return scratch;
        }

        return Stored(station, user);
    }

    /// <summary>A hint that a link will be read soon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int station, int user)
    {
        if (Deferred is { } deferred && user < deferred.UserCount)
        {
            deferred.Prefetch(station, user);
        }
        else
        {
            Vectors.Prefetch.All<Complex>(Stored(station, user));
        }
    }

    public bool IsMeanOnly(int station, int user) => user < Deferred?.UserCount && Deferred.IsMeanOnly(station, user);

    public ChannelState Copy() => new(this, [.. _gains], [.. _staleVariances], [.. _modeErrors], [.. _estimates]);

    /// <summary>Shares the estimates, and has gains that can be changed without touching these.</summary>
    public ChannelState WithOwnGains() => new(this, [.. _gains], _staleVariances, _modeErrors, _estimates);

    /// <summary>Shares the gains and the estimates, and leaves out the links' own errors.</summary>
    public ChannelState WithoutErrors() => new(this, _gains, new double[_staleVariances.Length], modeErrors: [], _estimates);

    /// <summary>Shares everything, and leaves out the later users.</summary>
    public ChannelState FirstUsers(int count) =>
        new(this, _gains, _staleVariances, _modeErrors, _estimates) { UserCount = count };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Complex> Stored(int station, int user) =>
        _estimates.AsSpan(((user * StationCount) + station) * AntennaCount, AntennaCount);
}
