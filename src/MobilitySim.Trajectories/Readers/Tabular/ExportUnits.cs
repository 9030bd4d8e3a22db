using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Tabular;

/// <summary>Weighs the units that a program is known to write. Someone may have converted them, or its version is old.</summary>
internal static class ExportUnits
{
    private const double ShortestStepS = 1e-4;

    // Few take off from higher ground.
    private const double HighestUsualGroundM = 2000;

    /// <summary>The table's export without a unit that the values belie. Null if they belie none.</summary>
    public static FlightExport? Corrected(Table table, TrackColumns columns, TrackFile file)
    {
        if (columns.Export is not FlightExport export)
        {
            return null;
        }

        FlightExport Without(Role role) => export with { Units = [.. export.Units.Where(unit => unit.Role != role.Name)] };

        if (columns is { HeightUnitDoubt: not null, Altitude: { Unit: not null } height })
        {
            // A count of decimetres has no fraction.
            if (table.Read(rows => rows.Any(row => PlainText.NumberOrNaN(row[height]) % 1 is > 0 or < 0)))
            {
                return Without(FlightRoles.Altitude) with { HeightUnitDoubt = null };
            }

            if (file.Tracks is [Track track, ..] && IsUsualInMetres(track, height.Factor))
            {
                return Without(FlightRoles.Altitude) with
                {
                    HeightUnitDoubt =
                        $"metres, as in older {export.Name} logs, since it would else hardly climb; "
                        + $"if the log is newer, add --unit z={height.Unit}",
                };
            }
        }

        return AreTimesTooDense(columns, file) ? Without(FlightRoles.Time) : null;
    }

    /// <summary>Whether the numbers, which were read with this factor, give a usual ground and climb without it.</summary>
    private static bool IsUsualInMetres(Track track, double factor) =>
        track.Fixes.Exists(fix => fix.AltitudeM != 0 && fix.AltitudeM / factor < HighestUsualGroundM)
        && Speeds.FastClimbsMps(track, heightScale: 1 / factor) is [];

    private static bool AreTimesTooDense(TrackColumns columns, TrackFile file)
    {
        bool hasExportsUnit =
            columns.Time is { Match.Unit: null } time
            && time.Unit is not null
            && time.Unit == columns.Export?.UnitOf(FlightRoles.Time);
        return hasExportsUnit
            && file.Tracks is [{ Fixes.Count: > 1 } track, ..]
            && Math.Abs(track.DurationS) < ShortestStepS * track.Fixes.Count;
    }
}
