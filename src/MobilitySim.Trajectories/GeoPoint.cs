namespace MobilitySim.Trajectories;

/// <summary>A place on the WGS84 ellipsoid, in degrees.</summary>
internal readonly record struct GeoPoint(double Latitude, double Longitude)
{
    public const double SemiMajorAxisM = 6378137,
        EccentricitySquared = 6.69437999014e-3;

    /// <summary>Earth-centred, earth-fixed coordinates in metres.</summary>
    public (double X, double Y, double Z) ToEarthCentred()
    {
        (double sinLat, double cosLat) = double.SinCosPi(Latitude / 180);
        (double sinLon, double cosLon) = double.SinCosPi(Longitude / 180);
        double normalM = SemiMajorAxisM / Math.Sqrt(1 - (EccentricitySquared * sinLat * sinLat));
        return (normalM * cosLat * cosLon, normalM * cosLat * sinLon, normalM * (1 - EccentricitySquared) * sinLat);
    }

    /// <summary>The chord, which is short of the path over the ground by 1e-5 at 100 km.</summary>
    public double DistanceM(GeoPoint other)
    {
        var (a, b) = (ToEarthCentred(), other.ToEarthCentred());
        return Math.Sqrt(((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y)) + ((a.Z - b.Z) * (a.Z - b.Z)));
    }
}
