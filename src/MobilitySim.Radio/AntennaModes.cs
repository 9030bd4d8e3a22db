using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace MobilitySim.Radio;

/// <summary>
/// The eigenmodes R = U diag(λ) Uᵀ of an array whose antennas have the correlation R_mn = ρ^|m−n|. Scatter is independent between
/// modes. U is orthogonal, so a SINR is the same whether channels and beams are given by antenna or by mode.
/// </summary>
internal sealed class AntennaModes
{
    // Rounding leaves about 1e-16 in a mode that ρ = 1 has emptied.
    private const double LeastPower = 1e-12;

    // A study makes thousands of scenarios with the same array.
    private static readonly ConcurrentDictionary<(int AntennaCount, double Correlation), AntennaModes> Known = new();

    // Uᵀ, mode by mode.
    private readonly double[] _shapes;

    private AntennaModes(int antennaCount, double correlation)
    {
        Evd<double> modes = Matrix<double>
            .Build.Dense(antennaCount, antennaCount, (row, column) => Math.Pow(correlation, Math.Abs(row - column)))
            .Evd(Symmetricity.Symmetric);
        _shapes = modes.EigenVectors.ToColumnMajorArray();
        Powers = [.. modes.EigenValues.Select(power => power.Real < LeastPower ? 0 : power.Real)];
        Amplitudes = Array.ConvertAll(Powers, Math.Sqrt);
    }

    /// <summary>λ, whose mean is 1.</summary>
    public double[] Powers { get; }

    /// <summary>√λ.</summary>
    public double[] Amplitudes { get; }

    public int Count => Powers.Length;

    public static AntennaModes Of(int antennaCount, double correlation) =>
        Known.GetOrAdd((antennaCount, correlation), key => new AntennaModes(key.AntennaCount, key.Correlation));

    /// <summary>Replaces a vector by antenna with Uᵀ times it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToModes(Span<Complex> values)
    {
        Span<Vector128<double>> byMode = MemoryMarshal.Cast<Complex, Vector128<double>>(values[..Count]);
        Span<Vector128<double>> byAntenna = stackalloc Vector128<double>[Count];
        byMode.CopyTo(byAntenna);
        for (int mode = 0; mode < byMode.Length; mode++)
        {
            ReadOnlySpan<double> shape = _shapes.AsSpan(mode * byAntenna.Length, byAntenna.Length);
            Vector128<double> sum = default;
            for (int antenna = 0; antenna < shape.Length; antenna++)
            {
                sum += byAntenna[antenna] * shape[antenna];
            }

            byMode[mode] = sum;
        }
    }

    /// <summary>U times a vector by mode.</summary>
    public Complex[] ToAntennas(ReadOnlySpan<Complex> byMode)
    {
        var byAntenna = new Complex[Count];
        for (int mode = 0; mode < Count; mode++)
        {
            for (int antenna = 0; antenna < Count; antenna++)
            {
                byAntenna[antenna] += _shapes[(mode * Count) + antenna] * byMode[mode];
            }
        }

        return byAntenna;
    }
}
