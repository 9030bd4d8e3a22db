using MobilitySim.Input;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Doubts bare coordinates where the flight is absurd in metres or degrees.</summary>
internal static class PlaceScale
{
    // In degrees this is 20 km, and in metres no flight.
    private const double WidestInDegrees = 0.2;
    private const double NoFlightM = 0.01;
    private const int FewestSamples = 10;

    public static TrackFile Settle(TrackFile file, Track longest, ReadOptions options)
    {
        if (file.Unstated.HasFlag(Unstated.LengthUnit))
        {
            RefuseDegrees(file);
            RefuseSmallUnits(file, longest, options);
            return WarnOfKilometres(file, longest);
        }

        if (file.Unstated.HasFlag(Unstated.AngleUnit))
        {
            RefuseScaledTwice(file, longest);
        }

        return file;
    }

    /// <summary>Whether places this close together, at this x and y, make more sense as degrees than as metres.</summary>
    public static bool LookLikeDegrees(double x, double y, double width) =>
        Math.Max(Math.Abs(x), Math.Abs(y)) is > 3 and <= 180
        && Math.Min(Math.Abs(x), Math.Abs(y)) <= 90
        && width is > 0 and < WidestInDegrees;

    public static void RefuseDegrees(TrackFile file)
    {
        (double west, double east) = file.Range(fix => fix.East);
        (double south, double north) = file.Range(fix => fix.North);
        double width = Math.Max(east - west, north - south);
        if (LookLikeDegrees(west, south, width))
        {
            throw new BadInputException(
                file.Name,
                $"x and y stay within {width:G2} of {west:0.####}, {south:0.####}, so they look like degrees. "
                    + "If they are, name them with --column lon=HEADER --column lat=HEADER; if not, add --unit x=m --unit y=m"
            );
        }
    }

    /// <summary>Where the times have their unit, a speed that no aircraft has lies with the lengths.</summary>
    private static void RefuseSmallUnits(TrackFile file, Track longest, ReadOptions options)
    {
        if (file.Unstated.HasFlag(Unstated.TimeUnit) || longest.Fixes.Count < FewestSamples)
        {
            return;
        }

        // Rows that go to and fro between UAVs are fast too, but get nowhere.
        double speed = longest.SpeedMps(share: 0.5);
        if (speed > options.MaxSpeedMps && longest.HorizontalPathM < 5 * ReachM(longest))
        {
            throw new BadInputException(
                file.Name,
                $"x and y have no unit, and as metres they give {speed:N0} m/s. Give it with --unit x=UNIT --unit y=UNIT: "
                    + "mm, cm or ft, and the height's with --unit z=UNIT"
            );
        }
    }

    /// <summary>It may be a climb on the spot, so it is flown.</summary>
    private static TrackFile WarnOfKilometres(TrackFile file, Track longest)
    {
        const double WidestM = 3,
            LeastClimbM = 20;
        (double lowestM, double highestM) = file.Range(fix => fix.AltitudeM);
        return highestM - lowestM > LeastClimbM && ReachM(longest) is double reachM and > NoFlightM and < WidestM
            ? file.Warning(
                $"the flight climbs {highestM - lowestM:N0} m, but x and y stay within {reachM:G2} m (if they are "
                    + "kilometres, add --unit x=km --unit y=km)"
            )
            : file;
    }

    /// <summary>Degrees that were taken for integers of 1e-7° shrink to a speck at 0°, 0°.</summary>
    private static void RefuseScaledTwice(TrackFile file, Track longest)
    {
        const double NearOrigin = 1e-3;
        bool isAtOrigin = double.Hypot(longest.Fixes[0].North, longest.Fixes[0].East) < NearOrigin;
        if (isAtOrigin && longest.Fixes.Count >= FewestSamples && ReachM(longest) is double reachM and > 0 and < NoFlightM)
        {
            throw new BadInputException(
                file.Name,
                $"the latitudes and longitudes keep the whole flight within {reachM:G2} m, next to 0°, 0°, as if they had been "
                    + "scaled twice. Export them in degrees or, if they are right, add --unit lat=deg --unit lon=deg"
            );
        }
    }

    private static double ReachM(Track track) => track.Fixes.Max(fix => track.HorizontalDistanceM(track.Fixes[0], fix));
}
