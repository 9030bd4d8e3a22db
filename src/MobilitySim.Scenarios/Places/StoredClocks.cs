using System.Text;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Scenarios.Places;

/// <summary>
/// The dates of a flight that a run has stored. Its times count from zero, so each UAV's first row says when that was. They
/// stand in the flight's file and not in the settings, so that they cannot be applied to another flight.
/// </summary>
internal static class StoredClocks
{
    public const string Column = "zero_at";

    private static readonly byte[] Header = Encoding.UTF8.GetBytes($"uav,time_s,x_m,y_m,z_m,{Column}\n");

    /// <summary>The tracks with their dates, if the file is such a flight.</summary>
    public static TrackFile WithStoredClocks(this TrackFile file, string path)
    {
        if (!StartsWithHeader(path))
        {
            return file;
        }

        Dictionary<string, double> unixTimesS = [];
        foreach (StoredRow row in StoredRow.ReadAll(path).Where(row => row.Has(Column)))
        {
            unixTimesS[row["uav"]] = (row.Utc(Column) - DateTime.UnixEpoch).TotalSeconds;
        }

        Track Dated(Track track) =>
            unixTimesS.TryGetValue(track.Name ?? "", out double zeroS) ? track with { UnixTimeAtZeroS = zeroS } : track;
        return file with { Tracks = [.. file.Tracks.Select(Dated)] };
    }

    private static bool StartsWithHeader(string path)
    {
        // A pipe has no length, and cannot be read twice. A link's length is its own.
        FileInfo? info = File.Exists(path)
            ? File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path)
            : null;
        if (info is not { Exists: true } || info.Length < Header.Length)
        {
            return false;
        }

        using FileStream stream = info.OpenRead();
        var start = new byte[Header.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(Header);
    }
}
