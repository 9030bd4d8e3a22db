using MobilitySim.Input;

namespace MobilitySim.Trajectories.Cleaning;

/// <summary>Where the cleaning of one track says what it did.</summary>
internal sealed class CleaningLog(TrackFile file, string? trackName, List<(string? Track, string Message)> warnings)
{
    private string Subject => trackName is null ? "" : $"track {Wording.Quote(trackName)}: ";

    /// <summary>Each warning once, with the tracks that it concerns.</summary>
    public static string[] Summarise(List<(string? Track, string Message)> warnings) =>
        [
            .. warnings
                .GroupBy(warning => warning.Message, warning => warning.Track)
                .Select(tracks =>
                    tracks.First() is not string first
                        ? tracks.Key
                        : $"{(tracks.Count() == 1 ? $"track {Wording.Quote(first)}" : $"{tracks.Count()} tracks")}: {tracks.Key}"
                ),
        ];

    public void Warn(string message) => warnings.Add((trackName, message));

    public void Dropped(int count, string why)
    {
        if (count > 0)
        {
            Warn($"dropped {Wording.Count(count, "position")} {why}");
        }
    }

    public string RowOf(Fix fix) => $"{file.RowNoun} {fix.Line}";

    public BadInputException Refuse(Fix fix, string cause) =>
        new(fix.Line > 0 ? $"{file.Name}, {RowOf(fix)}" : file.Name, Subject + cause);
}
