using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MobilitySim.Radio.Pilots;

/// <summary>
/// The linear MMSE estimate of a user's present scatter at one station, from the last soundings y of its pilot. In each mode:
/// <code>
/// K_mn = δ_mn + λ Σ a_m a_n J0(2π (d_m − d_n))     summed over the pilot's senders, with a = √(τ w s)
/// c_m  = λ √s a_m J0(2π d_m)
/// estimate = cᵀ K⁻¹ y,   error = λ s − cᵀ K⁻¹ c
/// </code>
/// With K = F Fᵀ and u = F⁻¹ c, the error is λ s − uᵀ u. A vector has one mode to a lane. An instance belongs to one thread.
/// </summary>
internal sealed class WienerTracker
{
    private readonly int _vectorCount;
    private readonly double[] _heard;
    private readonly double[] _modePowers;

    // For each vector of modes, F as a lower triangle. Its diagonal holds the reciprocals.
    private readonly Vector<double>[] _factors;

    // Sounding by sounding, and then mode by mode.
    private readonly Vector<double>[] _weights;
    private readonly Vector<double>[] _knownPowers;
    private int _station;
    private int _modeCount;
    private int _soundingCount;

    public WienerTracker(int memory, int mostModes)
    {
        _vectorCount = (mostModes + Vector<double>.Count - 1) / Vector<double>.Count;
        _heard = new double[RowStart(memory)];
        _modePowers = new double[_vectorCount * Vector<double>.Count];
        _factors = new Vector<double>[_vectorCount * _heard.Length];
        _weights = new Vector<double>[memory * _vectorCount];
        _knownPowers = new Vector<double>[_vectorCount];
    }

    /// <summary>Factors K for all who have sent the pilot in so many soundings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(ReadOnlySpan<PilotSender> senders, int soundingCount, int station, AntennaModes modes)
    {
        (_station, _modeCount, _soundingCount) = (station, modes.Count, soundingCount);
        modes.Powers.CopyTo(_modePowers, 0);
        Array.Clear(_heard);
        foreach (PilotSender sender in senders)
        {
            AddHeard(sender);
        }

        for (int row = 0; row < soundingCount; row++)
        {
            for (int vector = 0; vector < _vectorCount; vector++)
            {
                FactorRow(FactorOf(vector), row, ModePowers(vector));
            }
        }
    }

    /// <summary>Finds one sender's u, and fills in its error in each mode.</summary>
    /// <param name="sender">One of those that were factored.</param>
    /// <param name="scatteredPower">Its s at present.</param>
    /// <param name="errors">Receives one for each mode.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(PilotSender sender, double scatteredPower, Span<double> errors)
    {
        double deviation = Math.Sqrt(scatteredPower);
        Array.Clear(_knownPowers);
        for (int row = 0; row < _soundingCount; row++)
        {
            double crossPerModePower = deviation * sender.Amplitude(row, _station) * sender.Path.ToPresent[row];
            for (int vector = 0; vector < _vectorCount; vector++)
            {
                Span<Vector<double>> factorRow = FactorOf(vector).Slice(RowStart(row), row + 1);
                Vector<double> rest = ModePowers(vector) * crossPerModePower;
                for (int column = 0; column < row; column++)
                {
                    rest -= factorRow[column] * Weight(column, vector);
                }

                Vector<double> weight = Weight(row, vector) = rest * factorRow[row];
                _knownPowers[vector] += weight * weight;
            }
        }

        ReadOnlySpan<double> knownPowers = MemoryMarshal.Cast<Vector<double>, double>(_knownPowers);
        for (int mode = 0; mode < _modeCount; mode++)
        {
            errors[mode] = double.MaxNative(0, (_modePowers[mode] * scatteredPower) - knownPowers[mode]);
        }
    }

    /// <summary>Turns the weights from u, which goes with white soundings F⁻¹ y, into K⁻¹ c, which goes with y itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WeighRawSoundings()
    {
        for (int row = _soundingCount - 1; row >= 0; row--)
        {
            for (int vector = 0; vector < _vectorCount; vector++)
            {
                Span<Vector<double>> factorRow = FactorOf(vector).Slice(RowStart(row), row + 1);
                Vector<double> weight = Weight(row, vector) *= factorRow[row];
                for (int column = 0; column < row; column++)
                {
                    Weight(column, vector) -= factorRow[column] * weight;
                }
            }
        }
    }

    /// <summary>Adds one sounding's part to an estimate, with the present weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int sounding, ReadOnlySpan<Complex> received, Span<Complex> estimate)
    {
        Span<Vector128<double>> sums = MemoryMarshal.Cast<Complex, Vector128<double>>(estimate[.._modeCount]);
        ReadOnlySpan<Vector128<double>> terms = MemoryMarshal.Cast<Complex, Vector128<double>>(received)[..sums.Length];
        ReadOnlySpan<double> weights = MemoryMarshal.Cast<Vector<double>, double>(_weights.AsSpan(sounding * _vectorCount))[
            ..sums.Length
        ];
        for (int mode = 0; mode < sums.Length; mode++)
        {
            sums[mode] += terms[mode] * weights[mode];
        }
    }

    private static int RowStart(int row) => row * (row + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> FactorOf(int vector) => _factors.AsSpan(vector * _heard.Length, _heard.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> ModePowers(int vector) => new(_modePowers, vector * Vector<double>.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Vector<double> Weight(int sounding, int vector) => ref _weights[(sounding * _vectorCount) + vector];

    /// <summary>Adds a sender's term of (K − I) / λ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddHeard(PilotSender sender)
    {
        double[] between = sender.Path.Between;
        for (int row = 0, entry = 0; row < _soundingCount; row++)
        {
            double amplitude = sender.Amplitude(row, _station);
            for (int column = 0; column <= row; column++, entry++)
            {
                _heard[entry] += amplitude * sender.Amplitude(column, _station) * between[entry];
            }
        }
    }

    /// <summary>One row of Cholesky's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FactorRow(Span<Vector<double>> factor, int row, Vector<double> modePowers)
    {
        int start = RowStart(row);
        Vector<double> pivot = Vector<double>.One + (modePowers * _heard[start + row]);
        for (int column = 0; column < row; column++)
        {
            int earlierStart = RowStart(column);
            Vector<double> rest = modePowers * _heard[start + column];
            for (int earlier = 0; earlier < column; earlier++)
            {
                rest -= factor[start + earlier] * factor[earlierStart + earlier];
            }

            Vector<double> entry = factor[start + column] = rest * factor[earlierStart + column];
            pivot -= entry * entry;
        }

        // Each sounding has unit noise of its own, so only rounding could take a pivot under 1.
        factor[start + row] = Vector<double>.One / Vector.SquareRoot(Vector.MaxNative(pivot, Vector<double>.One));
    }
}
