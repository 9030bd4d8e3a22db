using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private readonly List<double[]> _tables = [];
    private readonly List<int> _association = [];
    private double[] _sinrs = [];
    private int _drawCount;
    private int _userCount;

    public override bool Fits(Uplink uplink, Precision precision) => true;

    public override void Load(ReadOnlySpan<Uplink> draws)
    {
        (_drawCount, _userCount) = (draws.Length, draws[0].Channel.UserCount);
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

            Uplink[] padded = [.. draws.Slice(first, count), .. Enumerable.Repeat(draws[^1], width - count)];
            _batches.Add(new Batch(first, count, padded, kernel, TableOf(_batches.Count)));
        }

        ForEachBatch(static (kernel, index) => kernel._batches[index].Kernel.Load(kernel._batches[index].Draws));
    }

    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        foreach (Batch batch in _batches)
        {
            TakeBatch(uavPowersMw, batch);
        }

        _association.Clear();
        _association.AddRange(association);
        ForEachBatch(static (kernel, index) => kernel.Receive(kernel._batches[index]));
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
            batch.Kernel.Blame(batch.Table, throughGround, throughUavs);
        }
    }

    private void ForEachBatch(Action<BatchedKernel, int> work)
    {
        Uplink first = _batches[0].Draws[0];

        // The ground users are summed once, so the work grows with the UAVs' links.
        long sizeOfBatch = (long)BatchSize * first.UavCount * first.Channel.StationCount * first.Channel.AntennaCount;
        first.Cores.ForEach(sizeOfBatch, _batches.Count, this, work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Receive(Batch batch)
    {
        ReadOnlySpan<double> uavPowersMw = batch.Table.AsSpan(0, batch.Draws[0].UavCount * batch.Width);
        double[] sinrs = batch.Kernel.Receive(uavPowersMw, CollectionsMarshal.AsSpan(_association));
        for (int user = 0; user < _userCount; user++)
        {
            sinrs.AsSpan(user * batch.Width, batch.Count).CopyTo(_sinrs.AsSpan((user * _drawCount) + batch.First));
        }
    }

    /// <summary>Each batch has a table of its own, so that they can run side by side.</summary>
    private double[] TableOf(int batch)
    {
        if (batch == _tables.Count)
        {
            _tables.Add([]);
        }

        int length = _userCount * BatchSize;
        return _tables[batch] = _tables[batch].Length >= length ? _tables[batch] : new double[length];
    }

    /// <summary>Copies a batch's draws of a table into its own table, with zeros for the repeated ones.</summary>
    private void TakeBatch(ReadOnlySpan<double> table, Batch batch)
    {
        int rowCount = table.Length / _drawCount;
        Span<double> taken = batch.Table.AsSpan(0, rowCount * batch.Width);
        taken.Clear();
        for (int row = 0; row < rowCount; row++)
        {
            table.Slice((row * _drawCount) + batch.First, batch.Count).CopyTo(taken[(row * batch.Width)..]);
        }
    }

    /// <param name="First">Its first draw.</param>
    /// <param name="Count">How many draws of the forecast it has.</param>
    /// <param name="Draws">Those, and any repeats of the last that its kernel needs.</param>
    /// <param name="Kernel">Loaded with them.</param>
    /// <param name="Table">Room for its part of a table of powers or worths.</param>
    private readonly record struct Batch(int First, int Count, Uplink[] Draws, LaneKernel Kernel, double[] Table)
    {
        public int Width => Draws.Length;
    }
}
