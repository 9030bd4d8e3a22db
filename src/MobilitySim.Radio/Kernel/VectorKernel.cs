using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>The tuned kernel for one channel. It allocates only when a problem has another shape, or more UAVs.</summary>
/// <param name="allowed">
/// Single precision is for scoring alone, since a tie could change a decision. It is used where it holds.
/// </param>
internal sealed class VectorKernel(Precision allowed = Precision.Double) : IMmseKernel
{
    private LaneKernel? _kernel;

    // The station of each of the first users, and the SINR there.
    private int[] _stations = [];
    private double[] _sinrs = [];
    private int _groundCount;
    private int _receivedCount;

    /// <summary>Each ground user's SINR and then each UAV's, for the association that was factored last.</summary>
    public ReadOnlySpan<double> Received => _sinrs.AsSpan(0, _receivedCount);

    public CellShares? Shares => Loaded.Shares(draw: 0);

    private LaneKernel Loaded => _kernel ?? throw new InvalidOperationException("Load a problem first.");

    public void Load(Uplink uplink)
    {
        _kernel = LaneKernel.For(uplink, takesDraws: false, allowed, _kernel);
        _kernel.Load([uplink]);
        _stations = _stations.Length < uplink.Channel.UserCount ? new int[uplink.Channel.UserCount] : _stations;
        uplink.GroundStations.CopyTo(_stations);
        (_groundCount, _receivedCount) = (uplink.GroundCount, 0);
    }

    public void ExpectAtLeast(ReadOnlySpan<double> uavPowersMw) => Loaded.ExpectAtLeast(uavPowersMw);

    public void Factor(ReadOnlySpan<double> uavPowersMw)
    {
        Loaded.Factor(uavPowersMw);
        _receivedCount = 0;
    }

    public void Factor(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        _sinrs = Loaded.Receive(uavPowersMw, association);
        association.CopyTo(_stations.AsSpan(_groundCount));
        _receivedCount = _groundCount + association.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sinr(int station, int user) =>
        user < _receivedCount && _stations[user] == station ? _sinrs[user] : Loaded.Sinr(draw: 0, station, user);

    public void Beam(int station, int user, Span<Complex> beam) => Loaded.Beam(station, user, beam);
}
