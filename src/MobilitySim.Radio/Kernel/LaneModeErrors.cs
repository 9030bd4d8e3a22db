using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>The error variances by mode of the links in a <see cref="LaneCovariance{TLanes}"/>, column by column.</summary>
internal sealed class LaneModeErrors<TLanes>(int modeCount, int columnCount)
    where TLanes : unmanaged, ILanes<TLanes>
{
    private readonly AlignedArray<TLanes> _errors = new(columnCount * modeCount);

    /// <summary>The modes that a smaller array lacks get none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int column, int lane, ReadOnlySpan<double> errors)
    {
        Span<TLanes> ofColumn = Of(column);
        for (int mode = 0; mode < ofColumn.Length; mode++)
        {
            Lanes.Set(ref ofColumn[mode], lane, mode < errors.Length ? errors[mode] : 0);
        }
    }

    /// <summary>Adds w diag(e) of a column to a covariance that is stored as a lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Span<ComplexLanes<TLanes>> covariance, int column, TLanes received)
    {
        Span<TLanes> errors = Of(column);
        for (int mode = 0; mode < errors.Length; mode++)
        {
            ref TLanes diagonal = ref covariance[LaneCholesky<TLanes>.RowStart(mode) + mode].Re;
            diagonal = TLanes.AddProduct(diagonal, received, errors[mode]);
        }
    }

    /// <summary>Σ e_k |z_k|² of a column, for one of four beams that lie mode by mode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Through(Span<ComplexLanes<TLanes>> beams, int place, int column)
    {
        Span<TLanes> errors = Of(column);
        TLanes sum = default;
        for (int mode = 0; mode < errors.Length; mode++)
        {
            sum = TLanes.AddProduct(sum, errors[mode], beams[(4 * mode) + place].Power);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<TLanes> Of(int column) => _errors.Span.Slice(column * modeCount, modeCount);
}
