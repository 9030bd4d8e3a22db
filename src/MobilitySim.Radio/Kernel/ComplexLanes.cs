using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MobilitySim.Radio.Kernel;

/// <summary>One complex number per vector lane, real and imaginary parts apart, so products need no shuffles.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct ComplexLanes(Vector<double> re, Vector<double> im)
{
    public readonly Vector<double> Re = re;
    public readonly Vector<double> Im = im;

    public Vector<double> Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.MultiplyAddEstimate(Re, Re, Im * Im);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Times(Vector<double> scale) => new(Re * scale, Im * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Plus(Vector<double> real) => new(Re + real, Im);

    /// <summary>this + conj(a) · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes PlusConjugateProduct(in ComplexLanes a, in ComplexLanes b) =>
        new(
            Vector.MultiplyAddEstimate(a.Re, b.Re, Vector.MultiplyAddEstimate(a.Im, b.Im, Re)),
            Vector.MultiplyAddEstimate(a.Re, b.Im, Vector.MultiplyAddEstimate(-a.Im, b.Re, Im))
        );

    /// <summary>this − conj(a) · b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes MinusConjugateProduct(in ComplexLanes a, in ComplexLanes b) =>
        new(
            Vector.MultiplyAddEstimate(-a.Re, b.Re, Vector.MultiplyAddEstimate(-a.Im, b.Im, Re)),
            Vector.MultiplyAddEstimate(-a.Re, b.Im, Vector.MultiplyAddEstimate(a.Im, b.Re, Im))
        );
}
