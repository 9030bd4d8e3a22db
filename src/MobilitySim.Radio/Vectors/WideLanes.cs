using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MobilitySim.Radio.Vectors;

/// <summary>512 bits, which the runtime uses only when asked. It needs AVX-512 to be fast.</summary>
internal readonly struct WideLanes<T>(Vector512<T> values) : ILanes<WideLanes<T>>
    where T : unmanaged, IFloatingPoint<T>
{
    public readonly Vector512<T> Values = values;

    public static int Count => Vector512<T>.Count;

    public static Precision Precision => typeof(T) == typeof(float) ? Precision.Single : Precision.Double;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> operator +(WideLanes<T> left, WideLanes<T> right) => new(left.Values + right.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> operator -(WideLanes<T> left, WideLanes<T> right) => new(left.Values - right.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> operator *(WideLanes<T> left, WideLanes<T> right) => new(left.Values * right.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> operator /(WideLanes<T> left, WideLanes<T> right) => new(left.Values / right.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> All(double value) =>
        typeof(T) == typeof(float)
            ? new(Vector512.Create((float)value).As<float, T>())
            : new(Vector512.Create(value).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> AddProduct(WideLanes<T> sum, WideLanes<T> left, WideLanes<T> right) =>
        typeof(T) == typeof(float)
            ? new(
                Vector512
                    .MultiplyAddEstimate(left.Values.As<T, float>(), right.Values.As<T, float>(), sum.Values.As<T, float>())
                    .As<float, T>()
            )
            : new(
                Vector512
                    .MultiplyAddEstimate(left.Values.As<T, double>(), right.Values.As<T, double>(), sum.Values.As<T, double>())
                    .As<double, T>()
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> SubtractProduct(WideLanes<T> sum, WideLanes<T> left, WideLanes<T> right)
    {
        // On x64, the compiler would spend an instruction on the sign.
        if (!Avx512F.IsSupported)
        {
            return AddProduct(sum, new(-left.Values), right);
        }

        return typeof(T) == typeof(float)
            ? new(
                Avx512F
                    .FusedMultiplyAddNegated(left.Values.As<T, float>(), right.Values.As<T, float>(), sum.Values.As<T, float>())
                    .As<float, T>()
            )
            : new(
                Avx512F
                    .FusedMultiplyAddNegated(
                        left.Values.As<T, double>(),
                        right.Values.As<T, double>(),
                        sum.Values.As<T, double>()
                    )
                    .As<double, T>()
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(WideLanes<T> values) => double.CreateTruncating(Vector512.Sum(values.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero(WideLanes<T> value) => value.Values == Vector512<T>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> Min(WideLanes<T> left, WideLanes<T> right) => new(Vector512.MinNative(left.Values, right.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> Max(WideLanes<T> left, WideLanes<T> right) => new(Vector512.MaxNative(left.Values, right.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> SquareRoot(WideLanes<T> value) => new(Vector512.Sqrt(value.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> Exp(WideLanes<T> value) =>
        typeof(T) == typeof(float)
            ? new(Vector512.Exp(value.Values.As<T, float>()).As<float, T>())
            : new(Vector512.Exp(value.Values.As<T, double>()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> Log(WideLanes<T> value) =>
        typeof(T) == typeof(float)
            ? new(Vector512.Log(value.Values.As<T, float>()).As<float, T>())
            : new(Vector512.Log(value.Values.As<T, double>()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes<T> WhereGreater(WideLanes<T> left, WideLanes<T> right, WideLanes<T> value) =>
        new(Vector512.GreaterThan(left.Values, right.Values) & value.Values);
}
