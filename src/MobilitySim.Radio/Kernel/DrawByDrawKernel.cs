using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>A forecast on a carrier. The ground users fill the lanes already, so each draw has a kernel of its own.</summary>
internal sealed class DrawByDrawKernel : LaneKernel
{
    private LaneKernel[] _kernels = [];
    private double[] _sinrs = [];
    private double[] _ofDraw = [];
    private int _drawCount;

    public override bool Fits(Uplink uplink, Precision precision) => true;

    public override void Load(ReadOnlySpan<Uplink> draws)
    {
        _drawCount = draws.Length;
        Array.Resize(ref _kernels, Math.Max(_kernels.Length, _drawCount));
        int userCount = draws[0].Channel.UserCount;
        _ofDraw = _ofDraw.Length == userCount ? _ofDraw : new double[userCount];
        _sinrs = _sinrs.Length >= userCount * _drawCount ? _sinrs : new double[userCount * _drawCount];
        for (int draw = 0; draw < _drawCount; draw++)
        {
            _kernels[draw] = For(draws[draw], takesDraws: false, Precision.Double, _kernels[draw]);
            _kernels[draw].Load(draws.Slice(draw, 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        for (int draw = 0; draw < _drawCount; draw++)
        {
            int uavCount = TakeDraw(uavPowersMw, draw);
            double[] sinrs = _kernels[draw].Receive(_ofDraw.AsSpan(0, uavCount), association);
            for (int user = 0; user < _ofDraw.Length; user++)
            {
                _sinrs[(user * _drawCount) + draw] = sinrs[user];
            }
        }

        return _sinrs;
    }

    public override double Sinr(int draw, int station, int user) => _kernels[draw].Sinr(draw: 0, station, user);

    public override void Beam(int station, int user, Span<Complex> beam) => _kernels[0].Beam(station, user, beam);

    public override void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs)
    {
        for (int draw = 0; draw < _drawCount; draw++)
        {
            TakeDraw(worths, draw);
            _kernels[draw].Blame(_ofDraw, throughGround, throughUavs);
        }
    }

    /// <summary>Copies one draw's values out of a table, and says how many there are.</summary>
    private int TakeDraw(ReadOnlySpan<double> table, int draw)
    {
        int count = table.Length / _drawCount;
        for (int user = 0; user < count; user++)
        {
            _ofDraw[user] = table[(user * _drawCount) + draw];
        }

        return count;
    }
}
