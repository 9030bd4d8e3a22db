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

    private readonly Complex[] _scratch = new Complex[4 * band.AntennaCounts.Max()];
    private int _drawCount;

    public int[] Stations { get; } = new int[TLanes.Count];

    public int[] Draws { get; } = new int[TLanes.Count];

    /// <summary>Without the spare ones.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Whether the lanes are one station's in consecutive draws, so that a user's links are one vector of a table.
    /// </summary>
    public bool IsOneRow { get; private set; }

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

            IsOneRow = TLanes.Precision == Precision.Double && Count == TLanes.Count && Stations[0] == Stations[^1];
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

    /// <summary>Copies one user's estimates and errors into a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(int user, LaneCovariance<TLanes> covariance, int column)
    {
        Span<ComplexLanes<TLanes>> estimates = covariance.Estimates(column);
        ref TLanes staleVariance = ref covariance.StaleVariance(column);
        for (int lane = 0; lane < Count; lane++)
        {
            Lanes.Set(ref staleVariance, lane, _channels[lane].StaleVariance(Stations[lane], user));
        }

        for (int lane = 0; covariance.ModeErrors is { } errors && lane < Count; lane++)
        {
            errors.Set(column, lane, _channels[lane].ModeErrors(Stations[lane], user));
        }

        if (estimates.Length >= FewestAntennasToPrefetch || _channels[0].Deferred is not null)
        {
            int next = Math.Min(user + 1, _channels[0].UserCount - 1);
            LaneCopy<TLanes>.Fill(estimates, Count, new LookingAhead(this, user, next));
            return;
        }

        Span<int> users = stackalloc int[TLanes.Count];
        users.Fill(user);
        Copy(users, estimates);
    }

    /// <summary>Copies the estimates of a user for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(ReadOnlySpan<int> users, Span<ComplexLanes<TLanes>> estimates) =>
        LaneCopy<TLanes>.Fill(estimates, Count, new OfUsers(this, users));

    private readonly ref struct OfUsers(ReceiverLanes<TLanes> lanes, ReadOnlySpan<int> users) : ILaneLinks
    {
        private readonly ReadOnlySpan<int> _users = users;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<Complex> Estimate(int lane) => lanes._channels[lane].Estimate(lanes.Stations[lane], _users[lane]);
    }

    /// <summary>Asks for the next user's links between one user's, so that memory is never idle for long.</summary>
    private readonly struct LookingAhead(ReceiverLanes<TLanes> lanes, int user, int nextUser) : ILaneLinks
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Span<Complex> Estimate(int lane)
        {
            (ChannelState channel, int station) = (lanes._channels[lane], lanes.Stations[lane]);
            channel.Prefetch(station, nextUser);
            return channel.Peek(station, user, lanes._scratch.AsSpan(lane % 4 * channel.AntennaCount, channel.AntennaCount));
        }
    }
}
