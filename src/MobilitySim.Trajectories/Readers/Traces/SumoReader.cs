using System.Text.RegularExpressions;
using System.Xml;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Readers.Tabular;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Readers.Traces;

/// <summary>SUMO's floating car data, read as a table with a row for each vehicle in each time step.</summary>
internal sealed partial class SumoReader : ITrackReader
{
    private const int RowsLookedAt = 10_000;

    public bool Recognises(InputFile file, string head, ReadOptions options) =>
        head.TrimStart().StartsWith('<') && head.Contains("<fcd-export", StringComparison.Ordinal);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        int? brokenLine = null;
        void Source(Action<IEnumerable<Row>> read) =>
            file.ReadText(text =>
            {
                read(Rows(file, text, line => brokenLine = line));
                return true;
            });

        // Hours of empty time steps may come before the first vehicle.
        bool hasHeights = file.ReadText(text =>
            Rows(file, text, _ => { }).Take(RowsLookedAt).Any(row => row.Cells[^1].Length > 0)
        );
        var header = new Header(new Row(0, Titles(file.HeadText(), hasHeights)), options.Table, FlightRoles.Subject);
        TrackFile tracks = TableTrackReader.Decode(new Table(file, "sumo-fcd", header, Source), options);
        return brokenLine is int last ? tracks.Warning(XmlInput.BreaksOff(last)) : tracks;
    }

    /// <summary>Only the options that SUMO copies into a comment tell degrees from metres.</summary>
    private static string[] Titles(string head, bool hasHeights)
    {
        string[] place = ["x", "y"];
        if (head.Contains("<fcd-output ", StringComparison.Ordinal))
        {
            place = GeoOption().IsMatch(head) ? ["lon", "lat"] : ["x_m", "y_m"];
        }

        string[] height = hasHeights ? ["z_m"] : [];
        return ["vehicle", "time_s", .. place, .. height];
    }

    private static IEnumerable<Row> Rows(InputFile file, TextReader text, Action<int> noteBreak)
    {
        using XmlReader xml = XmlInput.Open(text);
        string time = "";
        bool hasRows = false;

        // Vehicles, persons and containers each have ids of their own.
        Dictionary<string, string> firstKinds = [];
        string NameOf(string id, string kind) => firstKinds.TryAdd(id, kind) || firstKinds[id] == kind ? id : $"{kind} {id}";

        bool MoveOn()
        {
            try
            {
                return xml.Read();
            }
            catch (XmlException broken)
            {
                noteBreak(hasRows ? broken.LineNumber : throw file.Refuse(broken));
                return false;
            }
        }

        while (MoveOn())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "timestep" })
            {
                time = xml["time"] ?? "";
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "vehicle" or "person" or "container", Depth: 2 })
            {
                hasRows = true;
                yield return new Row(
                    xml.Line(),
                    [NameOf(xml["id"] ?? "", xml.LocalName), time, xml["x"] ?? "", xml["y"] ?? "", xml["z"] ?? ""]
                );
            }
        }
    }

    [GeneratedRegex("""<fcd-output\.geo value="(true|t|yes|on|x|1)" ?/>""", RegexOptions.IgnoreCase)]
    private static partial Regex GeoOption();
}
