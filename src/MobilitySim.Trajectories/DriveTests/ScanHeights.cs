using MobilitySim.Input;
using MobilitySim.Trajectories.Cleaning;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.DriveTests;

/// <summary>Gives every scan of a log a height above the ground.</summary>
internal static class ScanHeights
{
    private const double HighestGroundDriftM = 20;
    private const double HighestUsualFlightM = 150;
    private const double TakeOffRadiusM = 50;

    /// <summary>From a column of altitudes, by the rules for a flight's. If that is empty, the scans stay without heights.</summary>
    public static LoggedScan[] AboveGround(
        LoggedScan[] scans,
        bool isGeographic,
        Column column,
        ReadOptions options,
        List<string> warnings
    )
    {
        var track = new Track(Name: null, isGeographic, AltitudeReference.Ground) { Fixes = [.. scans.Select(scan => scan.Fix)] };
        if (!track.HasAltitudes)
        {
            return scans;
        }

        // The points of a planner's grid are no path, so they may leap.
        if (track.HasTimes)
        {
            PlaceholderHeights.Clear(track, mayBeSeaLevel: !FlightRoles.PlainHeights.Contains(column.Meaning), warnings.Add);
        }

        if (HeightGaps.Fill(track) is int filledCount and > 0)
        {
            warnings.Add($"{Wording.Count(filledCount, "scan")} without an altitude, {HeightGaps.Remedy}");
        }

        double[] altitudesM = [.. track.Fixes.Select(fix => fix.AltitudeM)];
        double groundM = GroundM(altitudesM, column, options, warnings);
        if (altitudesM.Min() < groundM - Track.AltitudeDriftM)
        {
            warnings.Add(
                $"some scans are up to {groundM - altitudesM.Min():0.#} m underground, and are put on the ground; "
                    + "check --ground-elevation"
            );
        }

        return [.. scans.Zip(altitudesM, (scan, altitudeM) => At(scan, Math.Max(0, altitudeM - groundM)))];
    }

    /// <summary>For a log with no heights. A flight's scans near its first place are its take-off and landing, and are left out.</summary>
    public static DriveTest FlownAt(this DriveTest log, double heightM)
    {
        var track = new Track(Name: null, log.IsGeographic, AltitudeReference.Ground);
        bool IsInCruise(LoggedScan scan) =>
            !log.HasTimes || track.HorizontalDistanceM(log.Scans[0].Fix, scan.Fix) > TakeOffRadiusM;

        LoggedScan[] scans = [.. log.Scans.Where(IsInCruise).Select(scan => At(scan, heightM))];
        string leftOut = $"{Wording.Count(log.Scans.Length - scans.Length, "scan")} within {TakeOffRadiusM} m of its first place";
        return scans.Length == 0
                ? throw new BadInputException(
                    log.Name,
                    $"has only {leftOut}, which count as its take-off; give it a column of heights"
                )
            : scans.Length == log.Scans.Length ? log with { Scans = scans }
            : log with { Scans = scans, Warnings = [.. log.Warnings, $"left out {leftOut}, as take-off and landing"] };
    }

    private static LoggedScan At(LoggedScan scan, double heightM) => scan with { Fix = scan.Fix with { AltitudeM = heightM } };

    private static double GroundM(double[] altitudesM, Column column, ReadOptions options, List<string> warnings)
    {
        bool isAboveSea = options.AltitudeReference is AltitudeReference given
            ? given == AltitudeReference.SeaLevel
            : FlightRoles.AboveSeaLevel.Contains(column.Meaning)
                || (options.GroundElevationM is not null && !FlightRoles.PlainHeights.Contains(column.Meaning));
        if (isAboveSea && options.GroundElevationM is null)
        {
            warnings.Add(
                $"altitudes are above sea level, and the first, {altitudesM[0]:0.#} m, is taken as the ground (change with --ground-elevation)"
            );
        }

        bool mayBeAboveSea = !isAboveSea && options.AltitudeReference is null && column is { Meaning: "alt" or "altitude" };
        if (mayBeAboveSea && altitudesM.Min() > (column.Unit is null ? HighestGroundDriftM : HighestUsualFlightM))
        {
            warnings.Add(
                $"the altitudes never fall below {altitudesM.Min():0.#} m, and are taken as above the ground; a phone's or a receiver's "
                    + "are above sea level, and then need --ground-elevation"
            );
        }

        return isAboveSea ? options.GroundElevationM ?? altitudesM[0] : 0;
    }
}
