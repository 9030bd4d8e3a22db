using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>A forecast on a carrier. The ground users fill the lanes already, so each draw has a kernel of its own.</summary>
internal sealed class DrawByDrawKernel(Uplink shape, int drawCount) : LaneKernel(drawCount)
{
    private readonly LaneKernel[] _kernels =
    [
        .. Enumerable.Range(0, drawCount).Select(_ => For(shape, drawCount: 1, Precision.Double, present: null)),
    ];
    private readonly double[] _sinrs = new double[shape.Channel.UserCount * drawCount];
    private readonly double[] _ofDraw = new double[shape.Channel.UserCount];

    public override bool Fits(Uplink uplink, Precision precision) => _kernels[0].Fits(uplink, precision);

    public override void Load(ReadOnlySpan<Uplink> draws)
    {
        for (int draw = 0; draw < DrawCount; draw++)
        {
            _kernels[draw].Load(draws.Slice(draw, 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[] Receive(ReadOnlySpan<double> uavPowersMw, ReadOnlySpan<int> association)
    {
        for (int draw = 0; draw < DrawCount; draw++)
        {
            int uavCount = TakeDraw(uavPowersMw, draw);
            double[] sinrs = _kernels[draw].Receive(_ofDraw.AsSpan(0, uavCount), association);
            for (int user = 0; user < sinrs.Length; user++)
            {
                _sinrs[(user * DrawCount) + draw] = sinrs[user];
            }
        }

        return _sinrs;
    }

    public override double Sinr(int draw, int station, int user) => _kernels[draw].Sinr(draw: 0, station, user);

    public override void Beam(int station, int user, Span<Complex> beam) => _kernels[0].Beam(station, user, beam);

    public override void Blame(double[] worths, Span<double> throughGround, Span<double> throughUavs)
    {
        for (int draw = 0; draw < DrawCount; draw++)
        {
            TakeDraw(worths, draw);
            _kernels[draw].Blame(_ofDraw, throughGround, throughUavs);
        }
    }

    /// <summary>Copies one draw's values out of a table, and says how many there are.</summary>
    private int TakeDraw(ReadOnlySpan<double> table, int draw)
    {
        int count = table.Length / DrawCount;
        for (int user = 0; user < count; user++)
        {
            _ofDraw[user] = table[(user * DrawCount) + draw];
        }

        return count;
    }
}
