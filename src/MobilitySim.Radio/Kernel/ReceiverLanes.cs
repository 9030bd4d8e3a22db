using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// Which receiver each lane of a narrow-band block is, and the copying of their links. A receiver is a station in one draw, and
/// they are numbered station by station. A spare lane repeats the last receiver, and is never read.
/// </summary>
internal sealed class ReceiverLanes<TLanes>(NarrowBand band, int firstReceiver)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int FewestAntennasToPrefetch = 16;

    private readonly ChannelState[] _channels = new ChannelState[TLanes.Count];

    // Reading these is faster than reading a faint link's own zeros.
    private readonly Complex[] _zeros = new Complex[band.AntennaCounts.Max()];
    private int _drawCount;

    public int[] Stations { get; } = new int[TLanes.Count];

    public int[] Draws { get; } = new int[TLanes.Count];

    /// <summary>Without the spare ones.</summary>
    public int Count { get; private set; }

    /// <summary>Takes the band's present draws. Says whether their number has changed, and with it the receivers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Follow()
    {
        bool hasChanged = _drawCount != band.DrawCount;
        if (hasChanged)
        {
            _drawCount = band.DrawCount;
            Count = Math.Min(TLanes.Count, band.ReceiverCount - firstReceiver);
            for (int lane = 0; lane < TLanes.Count; lane++)
            {
                (Stations[lane], Draws[lane]) = Math.DivRem(firstReceiver + Math.Min(lane, Count - 1), _drawCount);
            }
        }

        Span<ChannelState> channels = _channels;
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            channels[lane] = band.Draws[Draws[lane]].Channel;
        }

        return hasChanged;
    }

    /// <summary>A user's place in the band's tables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LinkOf(int lane, int user) => (user * _drawCount) + Draws[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GainPerNoiseMw(int lane, int user) => _channels[lane].Gain(Stations[lane], user) * band.PerNoiseMw;

    /// <summary>w, at the band's present powers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Received(int lane, int user) => GainPerNoiseMw(lane, user) * band.PowersMw[LinkOf(lane, user)];

    /// <summary>Copies one user's estimates and stale variances into a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(int user, LaneCovariance<TLanes> covariance, int column)
    {
        Span<ComplexLanes<TLanes>> estimates = covariance.Estimates(column);
        ref TLanes staleVariance = ref covariance.StaleVariance(column);
        for (int lane = 0; lane < Count; lane++)
        {
            Lanes.Set(ref staleVariance, lane, _channels[lane].StaleVariance(Stations[lane], user));
        }

        if (estimates.Length >= FewestAntennasToPrefetch && user + 1 < _channels[0].UserCount)
        {
            for (int lane = 0; lane < Count; lane++)
            {
                Prefetch.All<Complex>(Estimate(lane, user + 1));
            }
        }

        Span<int> users = stackalloc int[4] { user, user, user, user };
        for (int lane = 0; lane < Count; lane += LaneCopy<TLanes>.LanesAtOnce)
        {
            CopyFrom(lane, users, estimates);
        }
    }

    /// <summary>Copies the estimates of a different user for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(ReadOnlySpan<int> users, Span<ComplexLanes<TLanes>> estimates)
    {
        for (int lane = 0; lane < Count; lane += LaneCopy<TLanes>.LanesAtOnce)
        {
            CopyFrom(lane, users[lane..], estimates);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CopyFrom(int lane, ReadOnlySpan<int> users, Span<ComplexLanes<TLanes>> estimates)
    {
        if (LaneCopy<TLanes>.LanesAtOnce == 1)
        {
            LaneCopy<TLanes>.One(Estimate(lane, users[0]), estimates, lane);
            return;
        }

        LaneCopy<TLanes>.Four(
            Estimate(lane, users[0]),
            Estimate(lane + 1, users[1]),
            Estimate(lane + 2, users[2]),
            Estimate(lane + 3, users[3]),
            estimates,
            lane
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Complex> Estimate(int lane, int user)
    {
        (ChannelState channel, int station) = (_channels[lane], Stations[lane]);
        return channel.IsMeanOnly(station, user) ? _zeros : channel.Estimate(station, user);
    }
}
