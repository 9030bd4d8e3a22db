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
    public bool Recognises(InputFile file, string head) => head.Contains("$node_(", StringComparison.Ordinal);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        List<(int Node, double TimeS, string Verb, double[] Values, int Line)> commands = [];
        file.ForEachLine(
            (line, number) =>
            {
                if (
                    line.TrimStart().StartsWith('#')
                    || !line.Contains("$node_(", StringComparison.Ordinal)
                    || line.Contains("random-motion", StringComparison.Ordinal)
                )
                {
                    return;
                }

                Match match = Command().Match(line);
                string verb = match.Groups["verb"].Value;
                double[] values = Array.ConvertAll(PlainText.Words(match.Groups["values"].Value), word =>
                    file.Number(word, number, "the value", Coordinates.LargestLocalM)
                );
                commands.Add(
                    (verb == "setdest" ? values is { Length: 3 or 4 } and [.., >= 0] : values.Length == 1)
                    && commands.Count < Track.MostFixes
                        ? (
                            (int)PlainText.NumberOrNaN(match.Groups["node"].Value),
                            match.Groups["time"].Success ? file.Number(match.Groups["time"].Value, number, "the time", 1e8) : 0,
                            verb,
                            values,
                            number
                        )
                        : throw file.Refuse(
                            number,
                            $"{Wording.Quote(line)} is neither 'set X_ value' nor 'setdest x y speed' with a speed of 0 or more"
                        )
                );
            }
        );

        // Planar traces give every node Z_ 0, or none.
        bool hasHeights = commands.Exists(command =>
            (command.Verb == "Z_" && command.Values[0] != 0) || command.Values.Length == 4
        );
        List<Track> nodes =
        [
            .. commands
                .GroupBy(command => command.Node)
                .OrderBy(node => node.Key)
                .Select(node =>
                {
                    List<Fix> path = [new Fix(0, 0, 0, 0)];
                    foreach (var command in node.OrderBy(command => (command.TimeS, command.Verb == "setdest")))
                    {
                        Apply(path, Math.Max(0, command.TimeS), command.Verb, command.Values, command.Line);
                    }

                    return new Track($"{node.Key}", IsGeographic: false, AltitudeReference.Ground)
                    {
                        Fixes = hasHeights ? path : path.ConvertAll(fix => fix with { AltitudeM = double.NaN }),
                        IsOnScenarioClock = true,
                        IsPlanned = true,
                    };
                }),
        ];

        // A node that never moves hovers for the whole trace.
        double endS = nodes.Select(node => node.Fixes[^1].TimeS).DefaultIfEmpty().Max();
        nodes.FindAll(node => node.Fixes.Count == 1 && endS > 0).ForEach(node => node.Add(node.Fixes[0] with { TimeS = endS }));
        return new TrackFile(file.Name, "ns2", Wording.Count(commands.Count, "command"), nodes, []);
    }

    private static void Apply(List<Fix> path, double timeS, string verb, double[] values, int line)
    {
        const double SameTimeS = 2e-6;
        if (path is [.., Fix from, Fix to] && to.TimeS > timeS + SameTimeS)
        {
            double share = Math.Max(0, (timeS - from.TimeS) / (to.TimeS - from.TimeS));
            path[^1] = new Fix(
                timeS,
                double.Lerp(from.East, to.East, share),
                double.Lerp(from.North, to.North, share),
                double.Lerp(from.AltitudeM, to.AltitudeM, share),
                line
            );
            path.RemoveRange(path.Count - 1, timeS < from.TimeS + SameTimeS ? 1 : 0);
        }
        else if (path[^1].TimeS < timeS - SameTimeS)
        {
            path.Add(path[^1] with { TimeS = timeS, Line = line });
        }

        Fix here = path[^1];
        if (verb != "setdest")
        {
            path[^1] = verb switch
            {
                "X_" => here with { East = values[0] },
                "Y_" => here with { North = values[0] },
                _ => here with { AltitudeM = values[0] },
            };
            return;
        }

        var there = new Fix(0, values[0], values[1], values.Length == 4 ? values[2] : here.AltitudeM, line);
        double travelS =
            double.Hypot(double.Hypot(there.East - here.East, there.North - here.North), there.AltitudeM - here.AltitudeM)
            / values[^1];
        if (travelS is > SameTimeS and < 1e8)
        {
            path.Add(there with { TimeS = here.TimeS + travelS });
        }
    }

    [GeneratedRegex(
        """^\s*(\$ns_\s+at\s+(?<time>\S+)\s+"?\s*)?\\?\$node_\((?<node>[0-9]{1,6})\)\s+(set\s+(?<verb>[XYZ]_)|(?<verb>setdest))\s(?<values>[^"#;]*)"""
    )]
    private static partial Regex Command();
}
