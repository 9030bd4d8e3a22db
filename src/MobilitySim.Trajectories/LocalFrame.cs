namespace MobilitySim.Trajectories;

/// <summary>East and north on the plane that touches the ellipsoid at the origin. The ground is flat.</summary>
internal sealed class LocalFrame(GeoPoint origin)
{
    /// <summary>This far from the origin, lengths are right to 1.3 %, and within 100 km to 0.013 %.</summary>
    public const double ReachM = 1_000_000;

    private readonly (double X, double Y, double Z) _centre = origin.ToEarthCentred();
    private readonly (double Sin, double Cos) _lat = double.SinCosPi(origin.Latitude / 180);
    private readonly (double Sin, double Cos) _lon = double.SinCosPi(origin.Longitude / 180);

    public GeoPoint Origin => origin;

    /// <summary>The frame at the middle of the points' bounding box, also across the 180th meridian.</summary>
    public static LocalFrame Around(IEnumerable<GeoPoint> points)
    {
        LocalFrame? first = null;
        double west = 0,
            east = 0,
            south = 0,
            north = 0;
        foreach (GeoPoint point in points)
        {
            (double x, double y) = (first ??= new LocalFrame(point)).ToLocal(point);
            (west, east, south, north) = (Math.Min(west, x), Math.Max(east, x), Math.Min(south, y), Math.Max(north, y));
        }

        GeoPoint middle = (first ?? throw new ArgumentException("No points.", nameof(points))).ToGeographic(
            (west + east) / 2,
            (south + north) / 2
        );
        return new LocalFrame(new GeoPoint(Math.Round(middle.Latitude, 7), Math.Round(middle.Longitude, 7)));
    }

    public bool Reaches(GeoPoint point) => origin.DistanceM(point) <= ReachM;

    public (double EastM, double NorthM) ToLocal(GeoPoint point)
    {
        (double x, double y, double z) = point.ToEarthCentred();
        (x, y, z) = (x - _centre.X, y - _centre.Y, z - _centre.Z);
        return ((_lon.Cos * y) - (_lon.Sin * x), (_lat.Cos * z) - (_lat.Sin * ((_lon.Cos * x) + (_lon.Sin * y))));
    }

    /// <summary>The inverse of <see cref="ToLocal"/>: drops the point along the origin's vertical onto the ellipsoid.</summary>
    public GeoPoint ToGeographic(double eastM, double northM)
    {
        const double Squash = 1 / (1 - GeoPoint.EccentricitySquared);
        double x = _centre.X - (_lon.Sin * eastM) - (_lat.Sin * _lon.Cos * northM);
        double y = _centre.Y + (_lon.Cos * eastM) - (_lat.Sin * _lon.Sin * northM);
        double z = _centre.Z + (_lat.Cos * northM);
        (double upX, double upY, double upZ) = (_lat.Cos * _lon.Cos, _lat.Cos * _lon.Sin, _lat.Sin);

        // The ellipsoid is x² + y² + Squash z² = a², a quadratic in the distance up.
        double square = (upX * upX) + (upY * upY) + (Squash * upZ * upZ);
        double linear = (x * upX) + (y * upY) + (Squash * z * upZ);
        double constant = (x * x) + (y * y) + (Squash * z * z) - (GeoPoint.SemiMajorAxisM * GeoPoint.SemiMajorAxisM);
        double upM = -constant / (linear + Math.Sqrt(Math.Max(0, (linear * linear) - (square * constant))));
        (x, y, z) = (x + (upM * upX), y + (upM * upY), z + (upM * upZ));
        return new GeoPoint(
            double.RadiansToDegrees(Math.Atan2(Squash * z, double.Hypot(x, y))),
            double.RadiansToDegrees(Math.Atan2(y, x))
        );
    }
}
