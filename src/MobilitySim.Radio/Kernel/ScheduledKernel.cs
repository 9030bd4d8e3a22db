using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// The kernel of a carrier with a scheduler. All users of a station hear the same of the other cells, so that is summed once for
/// each station and draw, and each user adds only its own part. Tables go user by user, and then draw by draw.
/// </summary>
/// <param name="shape">A problem of the size that this kernel is to take.</param>
/// <param name="budget">That problem's.</param>
/// <param name="drawCount">How many draws it is given at once. The ground users have the same gains in all.</param>
internal sealed class ScheduledKernel<TLanes>(Uplink shape, CellBudget budget, int drawCount) : LaneKernel
    where TLanes : unmanaged, ILanes<TLanes>
{
    private const int NoStation = -1;

    private readonly Uplink[] _draws = [.. Enumerable.Repeat(shape, drawCount)];
    private readonly CellShares[] _shares =
    [
        .. Enumerable.Range(0, drawCount).Select(_ => new CellShares(budget, shape.UavCount)),
    ];
    private readonly int[] _association = new int[shape.UavCount];
    private readonly GroundLayout _layout = new();
    private readonly double[] _sinrs = new double[shape.Channel.UserCount * drawCount];

    // A table of the UAVs' powers times their shares, which is what other cells hear.
    private readonly double[] _heardMw = new double[shape.UavCount * drawCount];

    // By draw, and then for every user.
    private readonly double[][] _powersMw = [.. Enumerable.Range(0, drawCount).Select(_ => new double[shape.Channel.UserCount])];

    // For a link that is not served. It is asked for one at a time.
    private readonly UserBlock<TLanes> _other = new(new int[TLanes.Count], new int[TLanes.Count], shape.Channel.AntennaCount);
    private readonly AlignedArray<TLanes> _leaks = new(4 * shape.UavCount);
    private CarrierBlock<TLanes>[] _stations = [];
    private UserBlock<TLanes>[] _ground = [];
    private UserBlock<TLanes>[] _uavs = [];
    private int _servedCount;
    private bool _isStale;

    private Uplink First => _draws[0];

    public override bool Fits(Uplink uplink, Precision precision) =>
        uplink.Access.Cells == budget && HasCarrierShape(uplink, First, mostUavs: _association.Length);

    public override void Load(ReadOnlySpan<Uplink> draws)
    {
        draws.CopyTo(_draws);
        _servedCount = 0;
        _isStale = Array.Exists(_draws, static draw => draw.Channel.HasStaleLinks());
        if (_layout.Follow(First))
        {
            LayOut();
        }

        foreach (UserBlock<TLanes> block in _uavs)
        {
            Array.Fill(block.Stations, NoStation);
        }

        First.Cores.ForEach(First.Channel, _stations.Length, this, static (kernel, block) =>
            kernel._stations[block].Load(kernel._draws, byStation: [], kernel._isStale)
        );
        foreach (UserBlock<TLanes> block in _ground)
        {
            block.LoadGround(_draws);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        Serve(association);
        Divide(uavPowersMw);
        First.Cores.ForEach(First.Channel, _stations.Length, this, static (kernel, block) =>
            kernel
                ._stations[block]
                .Sum(kernel._heardMw.AsSpan(0, kernel.First.UavCount * kernel._draws.Length), kernel._draws.Length)
        );
        Receive(_ground, firstUser: 0, First.GroundCount);
        for (int block = 0; block * TLanes.Count < _servedCount * drawCount; block++)
        {
            LoadUavs(_uavs[block], block);
        }

        Receive(_uavs, First.GroundCount, _servedCount);
        return _sinrs;
    }

    public override CellShares? Shares(int draw) => _shares[draw];

    public override double Sinr(int draw, int station, int user) => SinrIn(BlockOf(draw, station, user, out int lane), lane);

    public override void Beam(int station, int user, Span<Complex> beam) =>
        BlockOf(draw: 0, station, user, out int lane).Beam(lane, beam);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs)
    {
        if (drawCount % TLanes.Count != 0)
        {
            BlameLinkByLink(worths, throughGround, throughUavs);
            return;
        }

        for (int link = 0; link < (First.GroundCount + _servedCount) * drawCount; link += TLanes.Count)
        {
            TLanes sinr = Lanes.At<TLanes>(_sinrs, link);
            TLanes timesForm = TLanes.WhereGreater(sinr, default, Lanes.At<TLanes>(worths, link) * (TLanes.All(1) + sinr));
            if (TLanes.IsZero(timesForm))
            {
                continue;
            }

            (int user, int draw) = Math.DivRem(link, drawCount);
            (int station, int uav) = (First.ServingStation(user, _association), user - First.GroundCount);
            LaneCovariance<TLanes> heard = _stations[((station * drawCount) + draw) / TLanes.Count].Covariance;
            BlockOf(draw, station, user, out _).Blame(heard, timesForm, _leaks.Span, uav < 0 ? throughGround : throughUavs, uav);
        }
    }

    private void BlameLinkByLink(double[] worths, Span<double> throughGround, Span<double> throughUavs)
    {
        Span<Complex> beam = stackalloc Complex[First.Channel.AntennaCount];
        Span<double> shares = stackalloc double[_servedCount];
        for (int link = 0; link < (First.GroundCount + _servedCount) * drawCount; link++)
        {
            if (worths[link] == 0 || _sinrs[link] == 0)
            {
                continue;
            }

            (int user, int draw) = Math.DivRem(link, drawCount);
            Allocation allocation = AllocationIn(draw);
            BlockOf(draw, allocation.ServingStation(user), user, out int lane).Beam(lane, beam);
            InterferenceShares.Of(beam, _sinrs[link], _draws[draw], _powersMw[draw], allocation, user, shares);
            Span<double> slopes = user < First.GroundCount ? throughGround : throughUavs;
            for (int uav = 0; uav < shares.Length; uav++)
            {
                slopes[uav] += worths[link] * shares[uav];
            }
        }
    }

    private Allocation AllocationIn(int draw) => new(_draws[draw], _association, _servedCount, _shares[draw]);

    private IEnumerable<(int[] Receivers, int[] Draws)> BlocksFor(int receiverCount) =>
        ReceiverDraws.Blocks<TLanes>(receiverCount, drawCount);

    private void LayOut()
    {
        UserBlock<TLanes> OfUsers((int[] Receivers, int[] Draws) lanes) =>
            new(lanes.Receivers, lanes.Draws, First.Channel.AntennaCount);

        _stations =
        [
            .. BlocksFor(First.Channel.StationCount)
                .Select(lanes => new CarrierBlock<TLanes>(
                    First,
                    lanes.Draws,
                    lanes.Receivers,
                    ownUsers: [],
                    _association.Length
                )),
        ];
        _uavs = [.. BlocksFor(_association.Length).Select(OfUsers)];
        _ground = [.. BlocksFor(First.GroundCount).Select(OfUsers)];
        foreach (UserBlock<TLanes> block in _ground)
        {
            Array.ConvertAll(block.Users, user => First.GroundStations[user]).CopyTo(block.Stations, 0);
        }

        Array.ForEach(_powersMw, powersMw => First.GroundPowersMw(powersMw));
    }

    /// <summary>Takes each UAV out of its own station's sum, and puts it back into that of a station that it has left.</summary>
    private void Serve(ReadOnlySpan<int> association)
    {
        for (int uav = 0; uav < Math.Max(_servedCount, association.Length); uav++)
        {
            int before = uav < _servedCount ? _association[uav] : NoStation;
            int after = _association[uav] = uav < association.Length ? association[uav] : NoStation;
            if (before != after)
            {
                SetHeard(before, uav, share: 1);
                SetHeard(after, uav, share: 0);
            }
        }

        _servedCount = association.Length;
    }

    private void SetHeard(int station, int uav, double share)
    {
        for (int draw = 0; station != NoStation && draw < drawCount; draw++)
        {
            (int block, int lane) = Math.DivRem((station * drawCount) + draw, TLanes.Count);
            double gain = _draws[draw].Channel.Gain(station, First.GroundCount + uav);
            _stations[block].SetGain(lane, uav, share * gain * (1 / First.NoiseMw));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Divide(ReadOnlySpan<double> uavPowersMw)
    {
        for (int draw = 0; draw < drawCount; draw++)
        {
            Span<double> powersMw = _powersMw[draw].AsSpan(First.GroundCount, First.UavCount);
            for (int uav = 0; uav < powersMw.Length; uav++)
            {
                powersMw[uav] = uavPowersMw[(uav * drawCount) + draw];
            }

            CellShares shares = _shares[draw].Divide(_draws[draw], _association.AsSpan(0, _servedCount), powersMw);
            for (int uav = 0; uav < powersMw.Length; uav++)
            {
                _heardMw[(uav * drawCount) + draw] = powersMw[uav] * (uav < _servedCount ? shares.HeldShare(uav) : 1);
            }
        }
    }

    /// <summary>Its links are copied only if some lane has another UAV or station than before. A spare lane repeats the last UAV.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadUavs(UserBlock<TLanes> block, int index)
    {
        bool hasChanged = false;
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            int uav = Math.Min(((index * TLanes.Count) + lane) / drawCount, _servedCount - 1);
            hasChanged |= (block.Users[lane], block.Stations[lane]) != (First.GroundCount + uav, _association[uav]);
            (block.Users[lane], block.Stations[lane]) = (First.GroundCount + uav, _association[uav]);
        }

        if (hasChanged)
        {
            block.Load(_draws);
        }

        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            block.SetPower(lane, ReceivedIn(block.Draws[lane], block.Stations[lane], block.Users[lane]), summedShare: 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ReceivedIn(int draw, int station, int user) => _draws[draw].Received(station, user, _powersMw[draw][user]);

    /// <summary>Factors the blocks of so many users, and fills in their SINRs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Receive(UserBlock<TLanes>[] blocks, int firstUser, int userCount)
    {
        Span<double> sinrs = _sinrs.AsSpan(firstUser * drawCount, userCount * drawCount);
        for (int first = 0; first < sinrs.Length; first += TLanes.Count)
        {
            UserBlock<TLanes> block = blocks[first / TLanes.Count];
            block.Factor(_stations, drawCount);
            for (int lane = 0; lane < TLanes.Count && first + lane < sinrs.Length; lane++)
            {
                sinrs[first + lane] = SinrIn(block, lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SinrIn(UserBlock<TLanes> block, int lane)
    {
        double share = block.SignalShare(lane);
        return 1 - share >= SignalShare.LeastTrustedRemainder(TLanes.Precision) ? share / (1 - share) : SinrFromBeam(block, lane);
    }

    private double SinrFromBeam(UserBlock<TLanes> block, int lane)
    {
        (int draw, int station, int user) = (block.Draws[lane], block.Stations[lane], block.Users[lane]);
        Span<Complex> beam = stackalloc Complex[First.Channel.AntennaCount];
        block.Beam(lane, beam);
        return EffectiveSinr.Of(_draws[draw], AllocationIn(draw).HeardMw(_powersMw[draw], station, user), station, user, beam);
    }

    /// <summary>A ground user is received only at its own station. A UAV at another meets the shares as they are.</summary>
    private UserBlock<TLanes> BlockOf(int draw, int station, int user, out int lane)
    {
        int uav = user - First.GroundCount;
        if (uav < 0 || (uav < _servedCount && _association[uav] == station))
        {
            (int index, lane) = Math.DivRem(((uav < 0 ? user : uav) * drawCount) + draw, TLanes.Count);
            return uav < 0 ? _ground[index] : _uavs[index];
        }

        Array.Fill(_other.Users, user);
        Array.Fill(_other.Draws, draw);
        Array.Fill(_other.Stations, station);
        _other.Load(_draws);
        lane = 0;
        _other.SetPower(
            lane,
            ReceivedIn(draw, station, user),
            summedShare: uav < _servedCount ? _shares[draw].HeldShare(uav) : 1
        );
        _other.Factor(_stations, drawCount);
        return _other;
    }
}
