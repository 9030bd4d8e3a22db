using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>
/// A forecast on a carrier, in batches of draws that lie side by side in the lanes. Laying out a carrier's kernel is slow and
/// depends on the number of draws, so forecasts of all sizes are made of the same few batches.
/// </summary>
internal sealed class BatchedKernel : LaneKernel
{
    private const int BatchSize = 8;

    private readonly Dictionary<(int First, int Count), LaneKernel> _kernels = [];
    private readonly List<(int First, int Count, LaneKernel Kernel)> _batches = [];
    private double[] _sinrs = [];
    private double[] _ofBatch = [];
    private int _drawCount;
    private int _userCount;

    public override bool Fits(Uplink uplink, Precision precision) => true;

    public override void Load(ReadOnlySpan<Uplink> draws)
    {
        (_drawCount, _userCount) = (draws.Length, draws[0].Channel.UserCount);
        _ofBatch = _ofBatch.Length >= _userCount * BatchSize ? _ofBatch : new double[_userCount * BatchSize];
        _sinrs = _sinrs.Length >= _userCount * _drawCount ? _sinrs : new double[_userCount * _drawCount];
        _batches.Clear();
        for (int first = 0; first < _drawCount; first += BatchSize)
        {
            int count = Math.Min(BatchSize, _drawCount - first);
            if (!_kernels.TryGetValue((first, count), out LaneKernel? kernel) || !kernel.Fits(draws[0], Precision.Double))
            {
                _kernels[(first, count)] = kernel = ForCarrier(draws[0], count);
            }

            kernel.Load(draws.Slice(first, count));
            _batches.Add((first, count, kernel));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        foreach ((int first, int count, LaneKernel kernel) in _batches)
        {
            double[] sinrs = kernel.Receive(TakeBatch(uavPowersMw, first, count), association);
            for (int user = 0; user < _userCount; user++)
            {
                sinrs.AsSpan(user * count, count).CopyTo(_sinrs.AsSpan((user * _drawCount) + first));
            }
        }

        return _sinrs;
    }

    public override double Sinr(int draw, int station, int user) =>
        _batches[draw / BatchSize].Kernel.Sinr(draw % BatchSize, station, user);

    public override CellShares? Shares(int draw) => _batches[draw / BatchSize].Kernel.Shares(draw % BatchSize);

    public override void Beam(int station, int user, Span<Complex> beam) => _batches[0].Kernel.Beam(station, user, beam);

    public override void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs)
    {
        foreach ((int first, int count, LaneKernel kernel) in _batches)
        {
            TakeBatch(worths, first, count);
            kernel.Blame(_ofBatch, throughGround, throughUavs);
        }
    }

    /// <summary>Copies some draws of a table into a table of their own.</summary>
    private Span<double> TakeBatch(ReadOnlySpan<double> table, int first, int count)
    {
        int rowCount = table.Length / _drawCount;
        for (int row = 0; row < rowCount; row++)
        {
            table.Slice((row * _drawCount) + first, count).CopyTo(_ofBatch.AsSpan(row * count));
        }

        return _ofBatch.AsSpan(0, rowCount * count);
    }
}
