using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>Sums what each UAV leaks through the beams of the served columns, each at its own scale.</summary>
/// <param name="covariance">Has the columns.</param>
/// <param name="mostUavs">The columns from here on are ground users', whose sums are kept apart.</param>
internal sealed class LaneBlame<TLanes>(LaneCovariance<TLanes> covariance, int mostUavs)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly AlignedArray<TLanes> _sums = new(2 * mostUavs);
    private readonly AlignedArray<TLanes> _leaks = new(4 * mostUavs);
    private readonly AlignedArray<TLanes> _scales = new(4);
    private int _uavCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(int uavCount)
    {
        _uavCount = uavCount;
        _sums.Span.Clear();
    }

    /// <summary>Those of the group that is added next.</summary>
    public Span<TLanes> Scales => _scales.Span;

    /// <inheritdoc cref="LaneCovariance{TLanes}.Leaks"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int first, ReadOnlySpan<int> columns)
    {
        Span<TLanes> leaks = _leaks.Span;
        covariance.Leaks(first, columns, leaks, covariance);
        for (int place = 0; place < columns.Length; place++)
        {
            Span<TLanes> sums = _sums.Span.Slice(columns[place] >= mostUavs ? 0 : _uavCount, _uavCount);
            for (int uav = 0; uav < sums.Length; uav++)
            {
                sums[uav] = TLanes.AddProduct(sums[uav], _scales[place], leaks[(4 * uav) + place]);
            }
        }
    }

    /// <summary>Gives each UAV's sum over the lanes, times its w: through the ground users, and then through the UAVs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void End(Span<double> slopes)
    {
        for (int uav = 0; uav < _uavCount; uav++)
        {
            slopes[uav] = TLanes.Sum(_sums[uav] * covariance.Received(uav));
            slopes[_uavCount + uav] = TLanes.Sum(_sums[_uavCount + uav] * covariance.Received(uav));
        }
    }
}
