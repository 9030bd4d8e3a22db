using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>One complex number per vector lane, real and imaginary parts apart, so products need no shuffles.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ComplexLanes<TLanes>(TLanes re, TLanes im)
    where TLanes : unmanaged, ILanes<TLanes>
{
    public TLanes Re = re;
    public TLanes Im = im;

    public readonly TLanes Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.AddProduct(Im * Im, Re, Re);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ComplexLanes<TLanes> Times(TLanes scale) => new(Re * scale, Im * scale);

    /// <summary>this += conj(a) · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddConjugateProduct(in ComplexLanes<TLanes> a, in ComplexLanes<TLanes> b)
    {
        (TLanes bRe, TLanes bIm) = (b.Re, b.Im);
        Re = TLanes.AddProduct(TLanes.AddProduct(Re, a.Im, bIm), a.Re, bRe);
        Im = TLanes.AddProduct(TLanes.SubtractProduct(Im, a.Im, bRe), a.Re, bIm);
    }

    /// <summary>this −= conj(a) · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractConjugateProduct(in ComplexLanes<TLanes> a, in ComplexLanes<TLanes> b)
    {
        (TLanes bRe, TLanes bIm) = (b.Re, b.Im);
        Re = TLanes.SubtractProduct(TLanes.SubtractProduct(Re, a.Im, bIm), a.Re, bRe);
        Im = TLanes.SubtractProduct(TLanes.AddProduct(Im, a.Im, bRe), a.Re, bIm);
    }

    /// <summary>this −= a · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractProduct(in ComplexLanes<TLanes> a, in ComplexLanes<TLanes> b)
    {
        (TLanes bRe, TLanes bIm) = (b.Re, b.Im);
        Re = TLanes.SubtractProduct(TLanes.AddProduct(Re, a.Im, bIm), a.Re, bRe);
        Im = TLanes.SubtractProduct(TLanes.SubtractProduct(Im, a.Im, bRe), a.Re, bIm);
    }
}
