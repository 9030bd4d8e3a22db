namespace MobilitySim.Trajectories;

/// <summary>What a trajectory file holds.</summary>
/// <param name="Name">What messages call the file.</param>
/// <param name="Format">The format that its content showed.</param>
/// <param name="Source">The columns, messages or elements that gave the positions, or what there was in their place.</param>
/// <param name="Tracks">One per vehicle.</param>
/// <param name="Warnings">What was assumed, skipped or dropped.</param>
internal sealed record TrackFile(
    string Name,
    string Format,
    string Source,
    IReadOnlyList<Track> Tracks,
    IReadOnlyList<string> Warnings
)
{
    public const string BuiltInPrefix = "builtin:";
    public const int MostTracks = 1000;

    public Unstated Unstated { get; init; }

    /// <summary>What messages call the place that a fix's line number counts.</summary>
    public string RowNoun { get; init; } = "line";

    /// <summary>
    /// The parts of one file, such as its sheets, as a fleet. A track without a name of its own takes its part's.
    /// </summary>
    public static TrackFile Together(IReadOnlyList<(string Name, TrackFile File)> parts, string warning)
    {
        ILookup<string?, Track> byName = parts.SelectMany(part => part.File.Tracks).ToLookup(track => track.Name);
        string NameOf(string part, Track track) =>
            track.Name is null ? part
            : byName[track.Name].Count() > 1 ? $"{part}/{track.Name}"
            : track.Name;

        return parts[0].File with
        {
            Source = $"{parts[0].File.Source}, and the like",
            Tracks =
            [
                .. parts.SelectMany(part => part.File.Tracks, (part, track) => track with { Name = NameOf(part.Name, track) }),
            ],
            Warnings = [warning, .. parts.SelectMany(part => part.File.Warnings).Distinct()],
        };
    }

    /// <summary>NaN if no fix has the value.</summary>
    public (double Least, double Most) Range(Func<Fix, double> valueOf)
    {
        (double least, double most) = (double.NaN, double.NaN);
        foreach (Track track in Tracks)
        {
            foreach (Fix fix in track.Fixes)
            {
                double value = valueOf(fix);
                (least, most) = (double.MinNumber(least, value), double.MaxNumber(most, value));
            }
        }

        return (least, most);
    }

    public TrackFile Warning(string warning) => this with { Warnings = [.. Warnings, warning] };
}
