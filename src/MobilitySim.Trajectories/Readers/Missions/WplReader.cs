using MobilitySim.Input;

namespace MobilitySim.Trajectories.Readers.Missions;

/// <summary>
/// The plain-text mission: per line an index, a current flag, a frame, a command, seven parameters and a continue flag.
/// Row 0 is home.
/// </summary>
internal sealed class WplReader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) =>
        head.TrimStart().StartsWith("QGC WPL", StringComparison.OrdinalIgnoreCase);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        List<MissionItem> items = [];
        file.ForEachLine(
            (line, number) =>
            {
                string[] words = PlainText.Words(line);
                if (
                    words is [] or [['#', ..], ..]
                    || (words[0].Equals("QGC", StringComparison.OrdinalIgnoreCase) && words is [_, _, "110" or "120"])
                )
                {
                    return;
                }

                if (words.Length != 12)
                {
                    throw file.Refuse(number, $"has {Wording.Count(words.Length, "field")}; a QGC WPL 110 item has 12");
                }

                int Whole(int index, string what) => (int)file.Number(words[index], number, what, ushort.MaxValue);
                double[] parameters = Array.ConvertAll(words[4..11], word =>
                    word.Equals("nan", StringComparison.OrdinalIgnoreCase)
                        ? double.NaN
                        : file.Number(word, number, "the parameter")
                );
                var command = (MavCommand)Whole(3, "the command");
                items.Add(new MissionItem(Whole(0, "the index"), command, Whole(2, "the frame"), parameters, number));
            }
        );

        // A file from a script may have no home row, and then begins with an ordinary relative waypoint.
        bool hasHomeRow = items is [{ Id: 0, Frame: 0 }, ..];
        Fix home = hasHomeRow
            ? Fix.At(double.NaN, items[0].Parameters[4], items[0].Parameters[5], items[0].Parameters[6])
            : default;
        var aircraft = new Aircraft(options.Airframe, IsPx4: false, SpeedMps: 0);
        var mission = new Mission(file, home.HasPlace ? home : null, aircraft, options);
        return mission.Fly("wpl", items[(hasHomeRow ? 1 : 0)..]);
    }
}
