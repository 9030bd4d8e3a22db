namespace MobilitySim.Trajectories.DriveTests;

/// <summary>What a log's levels are.</summary>
internal enum LevelKind
{
    /// <summary>A modem's, in dBm.</summary>
    Rsrp,

    /// <summary>A ray tracer's or a planner's, in dB.</summary>
    Gain,
}

/// <param name="Cell">As the log names it.</param>
/// <param name="Carrier">Its channel number; null if the log does not say.</param>
/// <param name="LevelDb">Of the log's kind.</param>
/// <param name="IsServing">Whether the modem was on this cell.</param>
internal readonly record struct CellReading(string Cell, int? Carrier, double LevelDb, bool IsServing);

/// <summary>The cells heard at one time and place. The fix has NaN for a time or a height that is not known.</summary>
internal sealed record LoggedScan(Fix Fix, CellReading[] Readings);

/// <summary>A modem's log or a planner's grid, as it was read.</summary>
/// <param name="Name">What messages call the file.</param>
/// <param name="IsGeographic">Whether the fixes are in degrees.</param>
/// <param name="Kind">What the levels are.</param>
/// <param name="Scans">In the order of time, if they have one. None is empty.</param>
/// <param name="Source">The columns that were read.</param>
/// <param name="Warnings">What was assumed or skipped.</param>
internal sealed record DriveTest(
    string Name,
    bool IsGeographic,
    LevelKind Kind,
    LoggedScan[] Scans,
    string Source,
    string[] Warnings
)
{
    public bool HasTimes => double.IsFinite(Scans[0].Fix.TimeS);

    public bool HasHeights => double.IsFinite(Scans[0].Fix.AltitudeM);

    /// <summary>A cell with no signal counts as not heard. Only where no cell has one do they stay, to mark the place as dead.</summary>
    public DriveTest WithoutSilentCells()
    {
        static LoggedScan Heard(LoggedScan scan) =>
            Array.FindAll(scan.Readings, reading => reading.LevelDb > RowReadings.NoSignalDb) is [_, ..] heard
                ? scan with
                {
                    Readings = heard,
                }
                : scan;

        return Kind == LevelKind.Gain ? this with { Scans = Array.ConvertAll(Scans, Heard) } : this;
    }
}
