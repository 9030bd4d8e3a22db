namespace MobilitySim.Trajectories;

/// <summary>One recorded position or waypoint. A time or an altitude that the file does not give is NaN.</summary>
/// <param name="TimeS">On the track's own clock.</param>
/// <param name="East">Metres, or degrees of longitude in a geographic track.</param>
/// <param name="North">Metres, or degrees of latitude in a geographic track.</param>
/// <param name="AltitudeM">Above the track's altitude reference.</param>
/// <param name="Line">Where a text file has it; 0 if unknown.</param>
/// <param name="SpeedMps">For a waypoint, the speed of the leg that ends here; 0 for the default.</param>
/// <param name="HoldS">For a waypoint, how long the UAV waits here.</param>
internal readonly record struct Fix(
    double TimeS,
    double East,
    double North,
    double AltitudeM,
    int Line = 0,
    float SpeedMps = 0,
    float HoldS = 0
)
{
    public GeoPoint Geo => new(North, East);

    /// <summary>For a geographic fix, whether it is anywhere. Receivers report 0°, 0° until they know.</summary>
    public bool HasPlace => Math.Abs(North) <= 90 && Math.Abs(East) <= 180 && (North != 0 || East != 0);

    public static Fix At(double timeS, double latitude, double longitude, double altitudeM) =>
        new(timeS, longitude, latitude, altitudeM);
}
