using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Reference;

namespace MobilitySim.Benchmarks;

/// <summary>The kernel's useful arithmetic rate over that of a loop of nothing but multiply-adds, at the same vector width.</summary>
internal static class PeakBenchmark
{
    private const int Chains = 12,
        Rounds = 1_000_000;

    public static void Run()
    {
        double peak = 2.0 * Vector<double>.Count * Chains * Rounds / Seconds(() => MultiplyAdds(0.999));
        Console.WriteLine($"peak with {Vector<double>.Count} lanes: {peak / 1e9:0.0} GFLOP/s");
        foreach (RandomProblem shape in (RandomProblem[])[new(), new(19, 32, 4, 40), new(57, 64, 8, 100)])
        {
            Uplink uplink = shape.Draw(1).Uplink;
            double[] powersMw = uplink.TransmitPowersMw(new int[shape.Uavs])[uplink.GroundCount..];
            var kernel = new VectorKernel();
            kernel.Load(uplink);

            // Per station, U outer products on a triangle and one Cholesky factoring, at 8 operations a complex multiply-add.
            double operations =
                8.0
                * shape.Stations
                * ((shape.Uavs * shape.Antennas * (shape.Antennas + 1) / 2.0) + (Math.Pow(shape.Antennas, 3) / 6));
            double rate = operations / Seconds(() => kernel.Factor(powersMw));
            Console.WriteLine(
                $"factoring at {shape.Stations}, {shape.Antennas}, {shape.GroundPerStation}, {shape.Uavs}: {rate / 1e9:0.0} GFLOP/s, {rate / peak:P0} of peak"
            );
        }
    }

    private static double Seconds(Action work) =>
        Enumerable
            .Range(0, 4)
            .Min(_ =>
            {
                var clock = Stopwatch.StartNew();
                int count = 0;
                for (; clock.Elapsed.TotalSeconds < 0.3; count++)
                {
                    work();
                }

                return clock.Elapsed.TotalSeconds / count;
            });

    // Enough separate chains that none waits for its own last result.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> MultiplyAdds(double factor)
    {
        Vector<double> k = Vector.Create(factor),
            a = k,
            b = a + k,
            c = b + k,
            d = c + k,
            e = d + k,
            f = e + k,
            g = f + k,
            h = g + k,
            i = h + k,
            j = i + k,
            l = j + k,
            m = l + k;
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c, d) = (
                Vector.MultiplyAddEstimate(k, k, a),
                Vector.MultiplyAddEstimate(k, k, b),
                Vector.MultiplyAddEstimate(k, k, c),
                Vector.MultiplyAddEstimate(k, k, d)
            );
            (e, f, g, h) = (
                Vector.MultiplyAddEstimate(k, k, e),
                Vector.MultiplyAddEstimate(k, k, f),
                Vector.MultiplyAddEstimate(k, k, g),
                Vector.MultiplyAddEstimate(k, k, h)
            );
            (i, j, l, m) = (
                Vector.MultiplyAddEstimate(k, k, i),
                Vector.MultiplyAddEstimate(k, k, j),
                Vector.MultiplyAddEstimate(k, k, l),
                Vector.MultiplyAddEstimate(k, k, m)
            );
        }

        return a + b + c + d + e + f + g + h + i + j + l + m;
    }
}
