using MobilitySim.Input;

namespace MobilitySim.Trajectories.Formats;

/// <summary>A zip of flight files, as a drone show is exported: one fleet, whose UAVs are named after the files.</summary>
internal static class ZippedFleet
{
    // A fault in one of these is a fault of the flight. Any other file may be a read-me, a picture or a setting.
    private static readonly string[] FlightExtensions = [".csv", ".tsv", ".gpx", ".ulg", ".tlog", ".igc", ".nmea"];

    /// <param name="file">The zip.</param>
    /// <param name="package">Its content.</param>
    /// <param name="read">Reads and cleans one file.</param>
    public static TrackFile Read(InputFile file, ZipPackage package, Func<InputFile, TrackFile> read)
    {
        string[] names =
        [
            .. package
                .Names.Where(IsVisibleFile)
                .Distinct()
                .OrderBy(name => name.Length)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
        if (names.Length > 2 * TrackFile.MostTracks)
        {
            throw file.Refuse($"has {names.Length:N0} files, more than the limit of {2 * TrackFile.MostTracks:N0}");
        }

        List<(string Name, TrackFile File)> flights = [];
        List<string> leftOut = [];
        foreach (string name in names)
        {
            if (ReadOrNull(package.Entry(name), name, read) is TrackFile flight)
            {
                flights.Add((StemOf(name, names), flight with { Tracks = FromZero(flight.Tracks) }));
            }
            else
            {
                leftOut.Add(Wording.Quote(name));
            }
        }

        if (flights.Count == 0)
        {
            throw file.Refuse(
                $"is a zip file with no flight that can be read; it holds {(leftOut is [] ? "nothing" : Wording.List(leftOut))}"
            );
        }

        string found =
            flights.Count == 1
                ? $"{Wording.Quote(flights[0].Name)} is read"
                : $"its {flights.Count:N0} flight files are flown together (fly fewer with --track)";
        TrackFile fleet = TrackFile.Together(flights, found) with
        {
            Name = file.Name,
            Format = $"zip of {flights[0].File.Format}",
        };
        return leftOut is []
            ? fleet
            : fleet.Warning(
                $"left out {Wording.List(leftOut)}, which cannot be read as a flight; unpack the zip and inspect one to see why"
            );
    }

    /// <summary>macOS adds a hidden twin of each file.</summary>
    private static bool IsVisibleFile(string name) =>
        !name.EndsWith('/') && !name.Split('/', '\\').Any(part => part is ['.', not '.', ..] or "__MACOSX");

    private static string StemOf(string name, string[] all)
    {
        string stem = Path.GetFileNameWithoutExtension(name);
        return Wording.Printable(all.Count(other => Path.GetFileNameWithoutExtension(other) == stem) == 1 ? stem : name);
    }

    private static TrackFile? ReadOrNull(InputFile entry, string name, Func<InputFile, TrackFile> read)
    {
        try
        {
            return read(entry);
        }
        catch (BadInputException) when (!FlightExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase))
        {
            return null;
        }
    }

    /// <summary>Each recorded flight starts at 0, as it would as a file of its own.</summary>
    private static Track[] FromZero(IReadOnlyList<Track> tracks)
    {
        double firstS = tracks.Min(track => track.Fixes[0].TimeS);
        Track Shifted(Track track) =>
            track with
            {
                Fixes = track.Fixes.ConvertAll(fix => fix with { TimeS = fix.TimeS - firstS }),
                UnixTimeAtZeroS = track.UnixTimeAtZeroS + firstS,
            };

        return [.. tracks.Select(track => track.IsOnScenarioClock ? track : Shifted(track))];
    }
}
