using System.Numerics;

namespace MobilitySim.Radio;

/// <summary>
/// A mast with a vertical panel of isotropic antennas, half a wavelength apart, whose broadside faces
/// <paramref name="BearingDeg"/> (clockwise from north). One row is a horizontal linear array.
/// </summary>
internal sealed record Station(Position Position, double BearingDeg = 0, int ArrayRows = 1)
{
    private readonly (double Sin, double Cos) _bearing = double.SinCosPi(BearingDeg / 180);

    /// <summary>The plane-wave response exp(jπ(column · u_across + row · u_up)), row by row, for the direction u to the user.</summary>
    public void Steer(Position user, double amplitude, Span<Complex> response)
    {
        double distanceM = Math.Max(1e-9, Position.DistanceM(user));
        double across = (((user.X - Position.X) * _bearing.Cos) - ((user.Y - Position.Y) * _bearing.Sin)) / distanceM;
        Complex columnStep = Complex.FromPolarCoordinates(1, Math.PI * across);
        Complex rowStep = Complex.FromPolarCoordinates(1, Math.PI * (user.Z - Position.Z) / distanceM);
        int columns = response.Length / ArrayRows;
        response[0] = amplitude;
        for (int antenna = 1; antenna < response.Length; antenna++)
        {
            response[antenna] = antenna < columns ? response[antenna - 1] * columnStep : response[antenna - columns] * rowStep;
        }
    }
}
