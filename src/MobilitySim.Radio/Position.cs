namespace MobilitySim.Radio;

/// <summary>Metres east, north and up in the local frame, whose ground is the plane Z = 0.</summary>
internal readonly record struct Position(double X, double Y, double Z)
{
    public double DistanceM(Position other)
    {
        double east = X - other.X,
            north = Y - other.Y,
            up = Z - other.Z;
        return Math.Sqrt((east * east) + (north * north) + (up * up));
    }
}
