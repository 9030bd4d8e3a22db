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

    public TrackFile Warning(string warning) => this with { Warnings = [.. Warnings, warning] };
}
