using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MobilitySim.Radio.Vectors;

/// <summary>
/// The runtime's usual vector, which has 256 bits on x64 and 128 on Arm, and works without vector instructions.
/// </summary>
internal readonly struct UsualLanes<T>(Vector<T> values) : ILanes<UsualLanes<T>>
    where T : unmanaged, IFloatingPoint<T>
{
    public readonly Vector<T> Values = values;

    public static int Count => Vector<T>.Count;

    public static Precision Precision => typeof(T) == typeof(float) ? Precision.Single : Precision.Double;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> operator +(UsualLanes<T> left, UsualLanes<T> right) => new(left.Values + right.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> operator -(UsualLanes<T> left, UsualLanes<T> right) => new(left.Values - right.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> operator *(UsualLanes<T> left, UsualLanes<T> right) => new(left.Values * right.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> operator /(UsualLanes<T> left, UsualLanes<T> right) => new(left.Values / right.Values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> All(double value) =>
        typeof(T) == typeof(float) ? new(Vector.Create((float)value).As<float, T>()) : new(Vector.Create(value).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> AddProduct(UsualLanes<T> sum, UsualLanes<T> left, UsualLanes<T> right) =>
        typeof(T) == typeof(float)
            ? new(
                Vector
                    .MultiplyAddEstimate(left.Values.As<T, float>(), right.Values.As<T, float>(), sum.Values.As<T, float>())
                    .As<float, T>()
            )
            : new(
                Vector
                    .MultiplyAddEstimate(left.Values.As<T, double>(), right.Values.As<T, double>(), sum.Values.As<T, double>())
                    .As<double, T>()
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> SubtractProduct(UsualLanes<T> sum, UsualLanes<T> left, UsualLanes<T> right)
    {
        // On x64, the compiler would spend an instruction on the sign.
        if (!Fma.IsSupported || Vector<T>.Count != Vector256<T>.Count)
        {
            return AddProduct(sum, new(-left.Values), right);
        }

        return typeof(T) == typeof(float)
            ? new(
                Fma.MultiplyAddNegated(
                        left.Values.AsVector256().As<T, float>(),
                        right.Values.AsVector256().As<T, float>(),
                        sum.Values.AsVector256().As<T, float>()
                    )
                    .As<float, T>()
                    .AsVector()
            )
            : new(
                Fma.MultiplyAddNegated(
                        left.Values.AsVector256().As<T, double>(),
                        right.Values.AsVector256().As<T, double>(),
                        sum.Values.AsVector256().As<T, double>()
                    )
                    .As<double, T>()
                    .AsVector()
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(UsualLanes<T> values) => double.CreateTruncating(Vector.Sum(values.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero(UsualLanes<T> value) => value.Values == Vector<T>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> Min(UsualLanes<T> left, UsualLanes<T> right) => new(Vector.MinNative(left.Values, right.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> Max(UsualLanes<T> left, UsualLanes<T> right) => new(Vector.MaxNative(left.Values, right.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> SquareRoot(UsualLanes<T> value) => new(Vector.SquareRoot(value.Values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> Exp(UsualLanes<T> value) =>
        typeof(T) == typeof(float)
            ? new(Vector.Exp(value.Values.As<T, float>()).As<float, T>())
            : new(Vector.Exp(value.Values.As<T, double>()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> Log(UsualLanes<T> value) =>
        typeof(T) == typeof(float)
            ? new(Vector.Log(value.Values.As<T, float>()).As<float, T>())
            : new(Vector.Log(value.Values.As<T, double>()).As<double, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static UsualLanes<T> WhereGreater(UsualLanes<T> left, UsualLanes<T> right, UsualLanes<T> value) =>
        new(Vector.GreaterThan(left.Values, right.Values) & value.Values);
}
