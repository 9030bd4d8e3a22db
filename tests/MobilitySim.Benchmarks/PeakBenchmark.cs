using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Radio.Vectors;
using MobilitySim.Reference;

namespace MobilitySim.Benchmarks;

/// <summary>
/// The kernel's useful arithmetic rate on one core, over that of a loop of nothing but the widest multiply-adds.
/// </summary>
internal static class PeakBenchmark
{
    private const int Chains = 12;
    private const int Rounds = 1_000_000;

    public static void Run()
    {
        bool isWide = Vector512.IsHardwareAccelerated;
        Compare(Precision.Double, isWide ? Peak<WideLanes<double>>() : Peak<UsualLanes<double>>());
        Compare(Precision.Single, isWide ? Peak<WideLanes<float>>() : Peak<UsualLanes<float>>());
    }

    private static void Compare(Precision precision, double peak)
    {
        Console.WriteLine($"peak in {precision} precision: {peak / 1e9:0.0} GFLOP/s");
        foreach (RandomProblem shape in (RandomProblem[])[new(), new(19, 32, 4, 40), new(57, 64, 8, 100)])
        {
            Uplink uplink = shape.Draw(1).Uplink with { Cores = new Cores(ThreadCount: 1, CancellationToken.None) };
            if (LaneKernel.PrecisionFor(uplink, precision) != precision)
            {
                continue;
            }

            double[] powersMw = uplink.TransmitPowersMw(new int[shape.Uavs])[uplink.GroundCount..];
            var kernel = new VectorKernel(precision);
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

    private static double Peak<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes> =>
        2.0 * TLanes.Count * Chains * Rounds / Seconds(() => MultiplyAdds<TLanes>(0.999));

    // Enough separate chains that none waits for its own last result.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static TLanes MultiplyAdds<TLanes>(double factor)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes k = TLanes.All(factor);
        TLanes a = k,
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
            a = TLanes.AddProduct(a, k, k);
            b = TLanes.AddProduct(b, k, k);
            c = TLanes.AddProduct(c, k, k);
            d = TLanes.AddProduct(d, k, k);
            e = TLanes.AddProduct(e, k, k);
            f = TLanes.AddProduct(f, k, k);
            g = TLanes.AddProduct(g, k, k);
            h = TLanes.AddProduct(h, k, k);
            i = TLanes.AddProduct(i, k, k);
            j = TLanes.AddProduct(j, k, k);
            l = TLanes.AddProduct(l, k, k);
            m = TLanes.AddProduct(m, k, k);
        }

        return a + b + c + d + e + f + g + h + i + j + l + m;
    }
}
