using System.Text.RegularExpressions;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Logs;

/// <summary>ArduPilot's text log: a line per record, described by FMT lines, with the values already scaled.</summary>
internal sealed partial class DataFlashTextReader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) => FormatLine().IsMatch(head);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        var positions = new DataFlashPositions();
        Dictionary<string, string[]> wanted = [];
        int damaged = 0;
        file.ForEachLine(
            (line, number) =>
            {
                string[] parts = line.AsSpan().TrimStart()
                    is ['F', 'M', 'T', ',', ..]
                        or ['G', 'P', 'S', ',', ..]
                        or ['P', 'O', 'S', ',', ..]
                    ? line.Split(',', StringSplitOptions.TrimEntries)
                    : [];
                if (parts is ["FMT", _, _, string name, _, .. string[] columns])
                {
                    if (positions.Declare(name))
                    {
                        wanted[name] = columns;
                    }
                }
                else if (
                    parts.Length > 0
                    && wanted.TryGetValue(parts[0], out string[]? known)
                    && parts.Length - 1 == known.Length
                )
                {
                    positions.Add(parts[0], known, Array.ConvertAll(parts[1..], PlainText.NumberOrNaN), number);
                }
                else
                {
                    damaged += parts.Length > 0 ? 1 : 0;
                }
            },
            visitUnfinished: (line, _) => damaged += string.IsNullOrWhiteSpace(line) ? 0 : 1
        );
        return positions.ToFile(
            file,
            "dataflash-text",
            damaged == 0 ? [] : [$"skipped {Wording.Count(damaged, "damaged or unfinished line")}"]
        );
    }

    [GeneratedRegex(@"(^|\r)FMT, ?\d+, ?\d+, ?\w+,", RegexOptions.Multiline)]
    private static partial Regex FormatLine();
}
