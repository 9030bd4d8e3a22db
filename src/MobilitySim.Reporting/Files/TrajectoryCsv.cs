using MobilitySim.Scenarios.Places;
using MobilitySim.Trajectories;

namespace MobilitySim.Reporting.Files;

/// <summary>Writes the plain trajectory CSV, with every digit, so that reading it back gives the same flight.</summary>
internal static class TrajectoryCsv
{
    private const int BatchBytes = 1 << 16;

    /// <summary>With the dates that the flight has, so that a replay of a stored run gives the same stamps.</summary>
    public static void WriteResolved(Stream file, IReadOnlyList<Trajectory> trajectories) =>
        Write(file, trajectories, frame: null, isDated: trajectories.Any(trajectory => trajectory.UtcAtZero is not null));

    /// <summary>In degrees if there is a frame, and otherwise in local metres.</summary>
    public static void Write(Stream file, IEnumerable<Trajectory> trajectories, LocalFrame? frame, bool isDated = false)
    {
        string[] placeHeaders = frame is null ? ["x_m", "y_m", "z_m"] : ["lat", "lon", "alt_m"];
        var rows = new CsvBuffer(["uav", "time_s", .. placeHeaders, .. isDated ? [StoredClocks.Column] : Array.Empty<string>()]);
        foreach (Trajectory trajectory in trajectories)
        {
            byte[] name = CsvBuffer.EncodeText(trajectory.Name);
            foreach (Waypoint waypoint in trajectory.Waypoints)
            {
                (double first, double second) = frame?.ToGeographic(waypoint.X, waypoint.Y) is GeoPoint place
                    ? (Math.Round(place.Latitude, 9), Math.Round(place.Longitude, 9))
                    : (waypoint.X, waypoint.Y);
                rows.Encoded(name).Exact(waypoint.TimeS).Exact(first).Exact(second).Exact(waypoint.Z);
                if (isDated)
                {
                    rows.Utc(waypoint.TimeS == trajectory.StartS ? trajectory.UtcAtZero : null);
                }

                rows.EndRow();
                if (rows.Bytes.Length >= BatchBytes)
                {
                    ResultFolder.Write(file, rows.Bytes);
                    rows.Clear();
                }
            }
        }

        ResultFolder.Write(file, rows.Bytes);
    }
}
