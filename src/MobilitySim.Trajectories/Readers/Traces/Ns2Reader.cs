using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Traces;

/// <summary>
/// ns-2 movement traces: <c>$node_(0) set X_ 1</c> places a node, and <c>$ns_ at 2 "$node_(0) setdest x y speed"</c>
/// sends it off from wherever it is then. A node flies from time 0 until it last arrives.
/// </summary>
internal sealed partial class Ns2Reader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) =>
        head.Contains("$node_(", StringComparison.Ordinal);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        List<Ns2Command> commands = WithoutStatus(file, ReadCommands(file), options);

        // Planar traces give every node Z_ 0, or none.
        bool hasHeights = commands.Exists(command => command is { Verb: "Z_", Values: [not 0] } or { Values.Length: 4 });

        // Half the limit leaves room for the node's own speed.
        double jumpSpeedMps = options.MaxSpeedMps / 2;
        List<Track> tracks = [];
        int jumpCount = 0;
        foreach (IGrouping<int, Ns2Command> own in commands.GroupBy(command => command.Node).OrderBy(own => own.Key))
        {
            var node = new Ns2Node(jumpSpeedMps);
            foreach (Ns2Command command in own.OrderBy(command => (command.TimeS, command.IsMove)))
            {
                node.Apply(command);
            }

            List<Fix> path = node.Finish();
            jumpCount += node.JumpCount;
            tracks.Add(
                new Track($"{own.Key}", IsGeographic: false, AltitudeReference.Ground)
                {
                    Fixes = hasHeights ? path : path.ConvertAll(fix => fix with { AltitudeM = double.NaN }),
                    IsOnScenarioClock = true,
                    IsPlanned = true,
                }
            );
        }

        // A node that never moves hovers for the whole trace.
        double endS = tracks.Select(track => track.Fixes[^1].TimeS).DefaultIfEmpty().Max();
        foreach (Track track in tracks.Where(track => track.Fixes is [Fix only] && only.TimeS < endS))
        {
            track.Add(track.Fixes[0] with { TimeS = endS });
        }

        string jumps =
            $"{Wording.Count(jumpCount, "jump")} by a timed 'set', flown from that time on at about {jumpSpeedMps} m/s";
        return new TrackFile(file.Name, "ns2", Wording.Count(commands.Count, "command"), tracks, jumpCount > 0 ? [jumps] : []);
    }

    private static List<Ns2Command> ReadCommands(InputFile file)
    {
        List<Ns2Command> commands = [];
        file.ForEachLine(
            (line, number) =>
            {
                bool isMovement =
                    !line.TrimStart().StartsWith('#')
                    && line.Contains("$node_(", StringComparison.Ordinal)
                    && !line.Contains("random-motion", StringComparison.Ordinal);
                if (isMovement)
                {
                    commands.Add(
                        commands.Count < Track.MostFixes
                            ? Parse(file, line, number)
                            : throw new TooManyException(Track.MostFixes, "commands")
                    );
                }
            }
        );
        return commands;
    }

    private static Ns2Command Parse(InputFile file, string line, int number)
    {
        GroupCollection parts = Command().Match(line).Groups;
        string verb = parts["verb"].Value;
        double[] values = Array.ConvertAll(PlainText.Words(parts["values"].Value), word =>
            file.Number(word, number, "the value", Coordinates.LargestLocalM)
        );
        bool isValid = verb == "setdest" ? values is { Length: 3 or 4 } and [.., >= 0] : values.Length == 1;
        if (!isValid)
        {
            throw file.Refuse(
                number,
                $"{Wording.Quote(line)} is neither 'set X_ value' nor 'setdest x y speed' with a speed of 0 or more"
            );
        }

        double timeS = parts["time"].Success ? file.Number(parts["time"].Value, number, "the time", 1e8) : 0;
        return new Ns2Command((int)PlainText.NumberOrNaN(parts["node"].Value), timeS, verb, values, number);
    }

    /// <summary>BonnMotion's disaster area writes a status of 0, 1 or 2 where a 3-D trace has its speed.</summary>
    private static List<Ns2Command> WithoutStatus(InputFile file, List<Ns2Command> commands, ReadOptions options)
    {
        List<Ns2Command> ofFour = commands.FindAll(command => command.Values.Length == 4);
        bool couldBeStatus =
            ofFour.Count > 0
            && ofFour.TrueForAll(command => command.Values is [_, _, >= 0, 0 or 1 or 2])
            && !commands.Exists(command => command.Verb == "Z_");
        if (couldBeStatus && options.Dimensions is null)
        {
            throw file.Refuse(
                ofFour[0].Line,
                "the numbers could be 'x y speed status' or 'x y z speed'; say which with --set Flight:Dimensions=2 or 3"
            );
        }

        return couldBeStatus && options.Dimensions == 2
            ? commands.ConvertAll(command => command with { Values = [.. command.Values.Take(3)] })
            : commands;
    }

    [GeneratedRegex(
        """^\s*(\$ns_\s+at\s+(?<time>\S+)\s+"?\s*)?\\?\$node_\((?<node>[0-9]{1,6})\)"""
            + """\s+(set\s+(?<verb>[XYZ]_)|(?<verb>setdest))\s(?<values>[^"#;]*)"""
    )]
    private static partial Regex Command();
}
