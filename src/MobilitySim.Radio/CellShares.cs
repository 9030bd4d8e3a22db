using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>
/// The blocks that a scheduler gives each UAV. They depend only on gains, stations and powers. A UAV wants its most blocks or,
/// with traffic, as many as that needs at its planned rate. Its buffers are used again, and belong to one thread.
/// </summary>
internal sealed class CellShares(CellBudget budget, int mostUavs)
{
    // The planned rates depend on the other UAVs' blocks, so wants and shares are worked out in turn, from no blocks held.
    private const int Rounds = 8;

    // The UAVs that send are sorted by cell, and the other arrays are in that order. Only the last two are by UAV.
    private readonly int[] _sorted = new int[mostUavs];
    private readonly int[] _cellStarts = new int[mostUavs + 1];
    private readonly int[] _cellStations = new int[mostUavs];
    private readonly double[] _mostBlocks = new double[mostUavs];
    private readonly double[] _wants = new double[mostUavs];
    private readonly double[] _sortedHeld = new double[mostUavs];
    private readonly double[] _held = new double[mostUavs];
    private readonly double[] _available = new double[mostUavs];
    private PlannedRates? _planned;
    private int _cellCount;

    public CellBudget Budget => budget;

    public int MostUavs => mostUavs;

    /// <summary>Null under an access rule that divides no cell.</summary>
    public static CellShares? Of(Uplink uplink, ReadOnlySpan<int> association, ReadOnlySpan<double> uavPowersMw) =>
        uplink.Access.Cells is CellBudget budget
            ? new CellShares(budget, association.Length).Divide(uplink, association, uavPowersMw)
            : null;

    /// <summary>M.</summary>
    public double HeldBlocks(int uav) => _held[uav];

    /// <summary>Those that the UAV would get if it alone wanted all that it can use.</summary>
    public double AvailableBlocks(int uav) => _available[uav];

    /// <summary>This and the next are shares of the grant.</summary>
    public double HeldShare(int uav) => _held[uav] / budget.GrantBlocks;

    public double AvailableShare(int uav) => _available[uav] / budget.GrantBlocks;

    /// <summary>The share of each station's grant that its UAVs hold.</summary>
    public double[] Loads(int[] association, int stationCount)
    {
        var loads = new double[stationCount];
        foreach ((int uav, int station) in association.Index())
        {
            loads[station] += HeldShare(uav);
        }

        return loads;
    }

    /// <summary>Keeps the blocks past the next division, in an earlier copy if that is large enough.</summary>
    public CellShares Copy(CellShares? spent)
    {
        CellShares copy = spent?.MostUavs == mostUavs && spent.Budget == budget ? spent : new CellShares(budget, mostUavs);
        _held.CopyTo(copy._held, 0);
        _available.CopyTo(copy._available, 0);
        return copy;
    }

    /// <param name="uplink">Has the gains.</param>
    /// <param name="association">Each UAV's station.</param>
    /// <param name="uavPowersMw">On one block. A UAV that is silent, or has no gain, wants nothing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellShares Divide(Uplink uplink, ReadOnlySpan<int> association, ReadOnlySpan<double> uavPowersMw)
    {
        int count = SortByCell(uplink, association, uavPowersMw);
        _mostBlocks.CopyTo(_wants, 0);
        if (budget.TrafficKbps is double trafficKbps)
        {
            PlannedRates planned = _planned ??= new PlannedRates(mostUavs);
            planned.Load(uplink, _sorted.AsSpan(0, count), _cellStarts, _cellStations.AsSpan(0, _cellCount), uavPowersMw);
            Array.Clear(_sortedHeld);
            for (int round = 0; round < Rounds; round++)
            {
                ReadOnlySpan<double> ratesBpsHz = planned.RatesBpsHz(_sortedHeld, budget.GrantBlocks);
                for (int place = 0; place < count; place++)
                {
                    _wants[place] = double.MinNative(
                        _mostBlocks[place],
                        trafficKbps / (ratesBpsHz[place] * uplink.Access.KHzPerBlock)
                    );
                }

                ShareOut();
            }
        }
        else
        {
            ShareOut();
        }

        Array.Clear(_held);
        Array.Clear(_available);
        for (int cell = 0; cell < _cellCount; cell++)
        {
            FindAvailable(cell);
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> WantsOf(int cell) => _wants.AsSpan(_cellStarts[cell].._cellStarts[cell + 1]);

    /// <summary>Returns how many UAVs send.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SortByCell(Uplink uplink, ReadOnlySpan<int> association, ReadOnlySpan<double> uavPowersMw)
    {
        int count = 0;
        for (int uav = 0; uav < association.Length; uav++)
        {
            if (uavPowersMw[uav] * uplink.Channel.Gain(association[uav], uplink.GroundCount + uav) > 0)
            {
                int place = count++;
                for (; place > 0 && association[_sorted[place - 1]] > association[uav]; place--)
                {
                    _sorted[place] = _sorted[place - 1];
                }

                _sorted[place] = uav;
            }
        }

        _cellCount = 0;
        for (int place = 0; place < count; place++)
        {
            int station = association[_sorted[place]];
            _mostBlocks[place] = uplink.AirPower.MostBlocks(uplink.Channel.Gain(station, uplink.GroundCount + _sorted[place]));
            if (_cellCount == 0 || station != _cellStations[_cellCount - 1])
            {
                (_cellStarts[_cellCount], _cellStations[_cellCount]) = (place, station);
                _cellCount++;
            }
        }

        _cellStarts[_cellCount] = count;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShareOut()
    {
        for (int cell = 0; cell < _cellCount; cell++)
        {
            double level = EqualShares.Level(budget.BlocksForUavs, WantsOf(cell));
            for (int place = _cellStarts[cell]; place < _cellStarts[cell + 1]; place++)
            {
                _sortedHeld[place] = double.MinNative(level, _wants[place]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindAvailable(int cell)
    {
        for (int place = _cellStarts[cell]; place < _cellStarts[cell + 1]; place++)
        {
            (int uav, double want) = (_sorted[place], _wants[place]);
            _held[uav] = _available[uav] = _sortedHeld[place];

            // One that does not get what it wants now would get no more by wanting more.
            if (_held[uav] == want && want < _mostBlocks[place])
            {
                _wants[place] = _mostBlocks[place];
                _available[uav] = double.MinNative(_mostBlocks[place], EqualShares.Level(budget.BlocksForUavs, WantsOf(cell)));
                _wants[place] = want;
            }
        }
    }
}
