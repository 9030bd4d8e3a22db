using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MobilitySim.Radio.Vectors;

namespace MobilitySim.Radio.Kernel;

/// <summary>Which link's estimate each lane of a column is to hold.</summary>
internal interface ILaneLinks
{
    /// <summary>It holds while the next three lanes are asked for.</summary>
    Span<Complex> Estimate(int lane);
}

/// <summary>A channel, a station and a user for each lane.</summary>
internal readonly ref struct LaneLinks(ChannelState[] channels, int[] stations, ReadOnlySpan<int> users) : ILaneLinks
{
    private readonly ReadOnlySpan<int> _users = users;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Complex> Estimate(int lane) => channels[lane].Estimate(stations[lane], _users[lane]);
}

/// <summary>Copies links' estimates into the lanes of a column.</summary>
internal static class LaneCopy<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The lanes past the count may be given any of the others' values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill<TLinks>(Span<ComplexLanes<TLanes>> column, int laneCount, TLinks links)
        where TLinks : ILaneLinks, allows ref struct
    {
        bool hasFours = Avx.IsSupported && TLanes.Count >= 4;
        for (int lane = 0; lane < laneCount; lane += hasFours ? 4 : 1)
        {
            Span<Complex> first = links.Estimate(lane);
            if (!hasFours)
            {
                One(first, column, lane);
                continue;
            }

            Span<Complex> second = lane + 1 < laneCount ? links.Estimate(lane + 1) : first;
            Span<Complex> third = lane + 2 < laneCount ? links.Estimate(lane + 2) : first;
            Span<Complex> fourth = lane + 3 < laneCount ? links.Estimate(lane + 3) : first;
            Four(first, second, third, fourth, column, lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void One(ReadOnlySpan<Complex> estimate, Span<ComplexLanes<TLanes>> column, int lane)
    {
        for (int antenna = 0; antenna < column.Length; antenna++)
        {
            Lanes.Set(ref column[antenna].Re, lane, estimate[antenna].Real);
            Lanes.Set(ref column[antenna].Im, lane, estimate[antenna].Imaginary);
        }
    }

    /// <summary>Into neighbouring lanes, with a quarter of the stores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Four(
        Span<Complex> a,
        Span<Complex> b,
        Span<Complex> c,
        Span<Complex> d,
        Span<ComplexLanes<TLanes>> column,
        int firstLane
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)firstLane, (uint)(TLanes.Count - 4));
        ref Vector128<double> fromA = ref StartOf(a, column.Length);
        ref Vector128<double> fromB = ref StartOf(b, column.Length);
        ref Vector128<double> fromC = ref StartOf(c, column.Length);
        ref Vector128<double> fromD = ref StartOf(d, column.Length);
        for (int antenna = 0; antenna < column.Length; antenna++)
        {
            Vector256<double> even = Vector256.Create(Unsafe.Add(ref fromA, antenna), Unsafe.Add(ref fromC, antenna));
            Vector256<double> odd = Vector256.Create(Unsafe.Add(ref fromB, antenna), Unsafe.Add(ref fromD, antenna));
            Store(Avx.UnpackLow(even, odd), ref column[antenna].Re, firstLane);
            Store(Avx.UnpackHigh(even, odd), ref column[antenna].Im, firstLane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector128<double> StartOf(Span<Complex> estimate, int length) =>
        ref Unsafe.As<Complex, Vector128<double>>(ref MemoryMarshal.GetReference(estimate[..length]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<double> four, ref TLanes target, int firstLane)
    {
        if (TLanes.Precision == Precision.Single)
        {
            Avx.ConvertToVector128Single(four).StoreUnsafe(ref Unsafe.As<TLanes, float>(ref target), (nuint)firstLane);
        }
        else
        {
            four.StoreUnsafe(ref Unsafe.As<TLanes, double>(ref target), (nuint)firstLane);
        }
    }
}
