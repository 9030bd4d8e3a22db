using System.Numerics;

namespace MobilitySim.Radio;

internal static class ComplexSpans
{
    public static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    public static double SquaredNorm(ReadOnlySpan<Complex> values)
    {
        double sum = 0;
        foreach (Complex value in values)
        {
            sum += Power(value);
        }

        return sum;
    }

    /// <summary>|z^H h|².</summary>
    public static double ProjectedPower(ReadOnlySpan<Complex> beam, ReadOnlySpan<Complex> channel) =>
        Power(InnerProduct(beam, channel));

    /// <summary>z^H h.</summary>
    public static Complex InnerProduct(ReadOnlySpan<Complex> beam, ReadOnlySpan<Complex> channel)
    {
        double real = 0,
            imaginary = 0;
        for (int antenna = 0; antenna < beam.Length; antenna++)
        {
            Complex z = beam[antenna],
                h = channel[antenna];
            real += (z.Real * h.Real) + (z.Imaginary * h.Imaginary);
            imaginary += (z.Real * h.Imaginary) - (z.Imaginary * h.Real);
        }

        return new Complex(real, imaginary);
    }
}
