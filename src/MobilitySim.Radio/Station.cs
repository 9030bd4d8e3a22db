using System.Numerics;
using System.Runtime.CompilerServices;

namespace MobilitySim.Radio;

/// <summary>A mast with a panel of antennas, half a wavelength apart.</summary>
/// <param name="Position">The panel's place.</param>
/// <param name="BearingDeg">
/// Where its broadside faces, clockwise from north. Null: it has no sector, and its rows run east to west.
/// </param>
/// <param name="ArrayRows">One row is a horizontal linear array.</param>
/// <param name="TiltDeg">Downwards.</param>
/// <param name="Column">What each antenna is, whose tilt is then electrical. Null for a single element on a tilted panel.</param>
internal sealed record Station(
    Position Position,
    double? BearingDeg = null,
    int ArrayRows = 1,
    double TiltDeg = 0,
    AntennaColumn? Column = null
)
{
    private readonly (double Sin, double Cos) _bearing = double.SinCosPi((BearingDeg ?? 0) / 180);
    private readonly (double Sin, double Cos) _tilt = double.SinCosPi(
        BearingDeg is null || Column is not null ? 0 : TiltDeg / 180
    );
    private readonly double _sinColumnTilt = double.SinPi(TiltDeg / 180);

    /// <summary>What the column adds to one element's gain, as a linear ratio.</summary>
    public double ColumnGain(Position user) =>
        Column?.Gain((user.Z - Position.Z) / Math.Max(1e-9, Position.DistanceM(user)), _sinColumnTilt) ?? 1;

    /// <summary>Whether the two have the same column gain everywhere, as the sectors of a mast usually do.</summary>
    public bool HasColumnOf(Station other) => Position == other.Position && TiltDeg == other.TiltDeg && Column == other.Column;

    /// <summary>The unit vector to the user, in the panel's own axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Forward, double Right, double Up) DirectionTo(Position user)
    {
        double distanceM = Math.Max(1e-9, Position.DistanceM(user));
        (double east, double north, double up) = (
            (user.X - Position.X) / distanceM,
            (user.Y - Position.Y) / distanceM,
            (user.Z - Position.Z) / distanceM
        );
        double ahead = (east * _bearing.Sin) + (north * _bearing.Cos);
        return (
            (ahead * _tilt.Cos) - (up * _tilt.Sin),
            (east * _bearing.Cos) - (north * _bearing.Sin),
            (ahead * _tilt.Sin) + (up * _tilt.Cos)
        );
    }

    /// <summary>The plane-wave response exp(jπ(column · right + row · up)), row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Steer(Position user, double amplitude, Span<Complex> response)
    {
        (_, double right, double up) = DirectionTo(user);
        Complex columnStep = HalfTurns(right);
        int columns = ArrayRows > 1 ? response.Length / ArrayRows : response.Length;
        Complex value = amplitude;
        foreach (ref Complex antenna in response[..columns])
        {
            antenna = value;
            value *= columnStep;
        }

        Complex rowStep = ArrayRows > 1 ? HalfTurns(up) : 1;
        for (int antenna = columns; antenna < response.Length; antenna++)
        {
            response[antenna] = response[antenna - columns] * rowStep;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex HalfTurns(double count)
    {
        (double sin, double cos) = double.SinCosPi(count);
        return new Complex(cos, sin);
    }
}
