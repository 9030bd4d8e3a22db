using MobilitySim.Input;

namespace MobilitySim.Trajectories.Formats;

/// <summary>A zip of flight files, as a drone show is exported: one fleet, whose UAVs are named after the files.</summary>
internal static class ZippedFleet
{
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

        Entry[] entries = Array.ConvertAll(names, name => Entry.Of(package.Entry(name), name, read));
        Entry[] flown = Flights(entries);
        string[] leftOut = [.. entries.Except(flown).Select(entry => Wording.Quote(entry.Name))];
        if (flown is [])
        {
            throw Array.Find(entries, entry => entry.Name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))?.Fault
                ?? file.Refuse(
                    "is a zip file with no flight that can be read; it holds "
                        + $"{(leftOut is [] ? "nothing" : Wording.List(leftOut))}"
                );
        }

        (string Name, TrackFile File)[] flights =
        [
            .. flown
                .Select(entry => StemOf(entry.Name, names))
                .Zip(flown.Select(entry => entry.File).OfType<TrackFile>().Select(FromZero)),
        ];
        string found = flown is [Entry only]
            ? $"its one flight is {Wording.Quote(only.Name)}"
            : $"its {flown.Length:N0} flight files are flown together (fly fewer with --track)";
        TrackFile fleet = TrackFile.Together(flights, found) with
        {
            Name = file.Name,
            Format = $"zip of {flights[0].File.Format}",
        };
        return leftOut is []
            ? fleet
            : fleet.Warning(
                $"left out {Wording.List(leftOut)}, as no flight or one without times; to see why, unpack the zip and "
                    + "inspect that"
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

    /// <summary>A zip may also hold a read-me, settings, or stations, which read as a path without times.</summary>
    private static Entry[] Flights(Entry[] entries)
    {
        Entry[] readable = Array.FindAll(entries, entry => entry.File is not null);

        // One that begins as a flight does is a flight with a fault.
        HashSet<string> beginnings = [.. readable.Select(entry => entry.FirstLine)];
        if (
            Array.Find(entries, entry => entry.File is null && beginnings.Contains(entry.FirstLine))?.Fault
            is BadInputException fault
        )
        {
            throw fault;
        }

        Entry[] timed = Array.FindAll(readable, entry => entry.File?.Tracks.Any(track => !track.IsPlanned) == true);
        return timed is [] ? readable : timed;
    }

    /// <summary>Each recorded flight starts at 0, as it would as a file of its own.</summary>
    private static TrackFile FromZero(TrackFile file)
    {
        double firstS = file.Tracks.Min(track => track.Fixes[0].TimeS);
        Track Shifted(Track track) =>
            track with
            {
                Fixes = track.Fixes.ConvertAll(fix => fix with { TimeS = fix.TimeS - firstS }),
                UnixTimeAtZeroS = track.UnixTimeAtZeroS + firstS,
            };

        return file with
        {
            Tracks = [.. file.Tracks.Select(track => track.IsOnScenarioClock ? track : Shifted(track))],
        };
    }

    /// <summary>One file of the zip, with its flight or else its fault.</summary>
    private sealed record Entry(string Name, string FirstLine, TrackFile? File, BadInputException? Fault)
    {
        public static Entry Of(InputFile content, string name, Func<InputFile, TrackFile> read)
        {
            string firstLine = content.HeadText().Split('\r', '\n')[0];
            try
            {
                return new Entry(name, firstLine, read(content), Fault: null);
            }
            catch (BadInputException fault)
            {
                return new Entry(name, firstLine, File: null, fault);
            }
        }
    }
}
