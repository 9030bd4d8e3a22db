using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;

namespace MobilitySim.Trajectories.Readers.Maps;

/// <summary>Receives an XML file's elements by their local names.</summary>
internal interface IXmlFormat
{
    void Open(XmlReader element, int line);

    void Close(string name, string parent, string text, int line);

    /// <summary>What there is so far, also if the file breaks off.</summary>
    TrackFile Finish();
}

/// <summary>Streams GPX, KML and DJI's WPML, bare or in a KMZ.</summary>
internal sealed partial class XmlTrackReader : ITrackReader
{
    private const int DeepestNesting = 100;

    public static bool IsMap(InputFile file, string head) =>
        ZipPackage.IsZip(file) ? MapIn(new ZipPackage(file)) is not null : head.TrimStart().StartsWith('<');

    /// <summary>Hands a map's elements to the format that its root's name calls for.</summary>
    public static TrackFile Walk(InputFile file, Encoding? encoding, Func<(InputFile File, string Root), IXmlFormat> formatOf)
    {
        InputFile source =
            ZipPackage.IsZip(file) && new ZipPackage(file) is var package && MapIn(package) is string entry
                ? package.Entry(entry)
                : file;
        Encoding? declared =
            source.IsLegacy() && DeclaredEncoding().Match(source.HeadText()) is { Success: true } match
                ? TextDecoding.Named(match.Groups[1].Value)
                : null;
        encoding ??= declared is UTF8Encoding or UnicodeEncoding ? null : declared;
        return source.ReadText(text => Walk(source, text, root => formatOf((source, root))), encoding) with { Name = file.Name };
    }

    public bool Recognises(InputFile file, string head, ReadOptions options) => IsMap(file, head);

    public TrackFile Decode(InputFile file, ReadOptions options) =>
        Walk(file, options.Table.Encoding, map => FormatOf(map.File, map.Root, options));

    // DJI's template is what the operator drew, and its waylines are what the aircraft flies.
    private static string? MapIn(ZipPackage package) =>
        package.Names.FirstOrDefault(name => name.EndsWith(".wpml", StringComparison.OrdinalIgnoreCase))
        ?? package
            .Names.Where(name => name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase))
            .OrderBy(name => name != "doc.kml")
            .FirstOrDefault();

    private static TrackFile Walk(InputFile file, TextReader text, Func<string, IXmlFormat> formatOf)
    {
        using XmlReader xml = XmlInput.Open(text);
        (IXmlFormat? format, Stack<string> path, StringBuilder content, HashSet<string> seen) = (null, [], new(), []);
        TrackFile? cutShort = null;
        try
        {
            while (xml.Read())
            {
                int line = xml.Line();
                if (xml.NodeType == XmlNodeType.Element)
                {
                    format ??= formatOf(xml.LocalName);
                    path.Push(
                        path.Count < DeepestNesting
                            ? xml.LocalName
                            : throw file.Refuse(line, $"elements are nested more than {DeepestNesting} deep")
                    );
                    _ = seen.Count < 100 && seen.Add(xml.LocalName);
                    content.Clear();
                    format.Open(xml, line);
                }

                if (xml.NodeType == XmlNodeType.EndElement || xml is { NodeType: XmlNodeType.Element, IsEmptyElement: true })
                {
                    format?.Close(path.Pop(), path.TryPeek(out string? parent) ? parent : "", content.ToString().Trim(), line);
                    content.Clear();
                }
                else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                {
                    content.Append(xml.Value);
                }
            }
        }
        catch (XmlException broken)
        {
            cutShort =
                format?.Finish() is TrackFile soFar && soFar.Tracks.Any(track => track.Fixes.Count > 1)
                    ? soFar.Warning(XmlInput.BreaksOff(broken.LineNumber))
                    : throw file.Refuse(broken);
        }

        TrackFile tracks = cutShort ?? format?.Finish() ?? throw file.Refuse("holds no XML element");
        return tracks with { Source = $"the elements {Wording.List(seen)}" };
    }

    private static IXmlFormat FormatOf(InputFile file, string root, ReadOptions options) =>
        root switch
        {
            "gpx" => new Gpx(file, options),
            "kml" or "Document" or "Folder" or "Placemark" => new Kml(file, options),
            _ => throw file.Refuse(
                $"is XML, but neither GPX nor KML nor SUMO's FCD; its root is {Wording.Quote(root)}; "
                    + FlightRoles.Subject.ExportAdvice
            ),
        };

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding=["']([\w-]+)""")]
    private static partial Regex DeclaredEncoding();
}
