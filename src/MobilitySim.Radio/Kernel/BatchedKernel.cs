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

    private readonly Dictionary<(int First, int Width), LaneKernel> _kernels = [];
    private readonly List<Batch> _batches = [];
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

            // A scheduler's kernel is far quicker where a vector holds one receiver's draws, so its last draw is repeated to fill one.
            int width = draws[0].Access.Cells is not null && count > 1 ? BatchSize : count;
            if (!_kernels.TryGetValue((first, width), out LaneKernel? kernel) || !kernel.Fits(draws[0], Precision.Double))
            {
                _kernels[(first, width)] = kernel = ForCarrier(draws[0], width);
            }

            kernel.Load([.. draws.Slice(first, count), .. Enumerable.Repeat(draws[^1], width - count)]);
            _batches.Add(new Batch(first, count, width, kernel));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        foreach (Batch batch in _batches)
        {
            double[] sinrs = batch.Kernel.Receive(TakeBatch(uavPowersMw, batch), association);
            for (int user = 0; user < _userCount; user++)
            {
                sinrs.AsSpan(user * batch.Width, batch.Count).CopyTo(_sinrs.AsSpan((user * _drawCount) + batch.First));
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
        foreach (Batch batch in _batches)
        {
            TakeBatch(worths, batch);
            batch.Kernel.Blame(_ofBatch, throughGround, throughUavs);
        }
    }

    /// <summary>Copies a batch's draws of a table into a table of their own, with zeros for the repeated ones.</summary>
    private Span<double> TakeBatch(ReadOnlySpan<double> table, Batch batch)
    {
        int rowCount = table.Length / _drawCount;
        Span<double> taken = _ofBatch.AsSpan(0, rowCount * batch.Width);
        taken.Clear();
        for (int row = 0; row < rowCount; row++)
        {
            table.Slice((row * _drawCount) + batch.First, batch.Count).CopyTo(taken[(row * batch.Width)..]);
        }

        return taken;
    }

    /// <param name="First">Its first draw.</param>
    /// <param name="Count">How many draws of the forecast it has.</param>
    /// <param name="Width">How many its kernel has.</param>
    /// <param name="Kernel">Loaded with them.</param>
    private readonly record struct Batch(int First, int Count, int Width, LaneKernel Kernel);
}
