using System.Text;
using MobilitySim.Input;
using MobilitySim.Trajectories.Cleaning;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Readers;
using MobilitySim.Trajectories.Readers.Logs;
using MobilitySim.Trajectories.Readers.Maps;
using MobilitySim.Trajectories.Readers.Missions;
using MobilitySim.Trajectories.Readers.Tabular;
using MobilitySim.Trajectories.Readers.Traces;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Formats;

/// <summary>Opens a trajectory file: picks the reader by content, decodes, and cleans.</summary>
internal static class TrackFiles
{
    private const string ResourcePrefix = "flights/";

    // The table reader takes whatever no other claims, so it comes last.
    private static readonly ITrackReader[] Readers =
    [
        new ULogReader(),
        new SumoReader(),
        new XmlTrackReader(),
        new JsonTrackReader(),
        new WplReader(),
        new DataFlashBinaryReader(),
        new DataFlashTextReader(),
        new DjiSubtitleReader(),
        new Ns2Reader(),
        new BonnMotionReader(),
        new TlogReader(),
        new IgcReader(),
        new NmeaReader(),
        new TableTrackReader(),
    ];

    public static TrackFile Read(string path, ReadOptions options) => Read(Open(path), options);

    public static TrackFile Read(InputFile file, ReadOptions options)
    {
        if (!ZipPackage.IsZip(file))
        {
            return ReadOne(file, options);
        }

        var package = new ZipPackage(file);
        ForeignFormats.Refuse(file, package, FlightRoles.Subject);
        return Workbook.IsOne(package) || XmlTrackReader.IsMap(file, head: "")
            ? ReadOne(file, options)
            : ZippedFleet.Read(file, package, entry => ReadOne(entry, options));
    }

    private static TrackFile ReadOne(InputFile file, ReadOptions options)
    {
        if (file.Head.IsEmpty)
        {
            throw file.Refuse("is empty");
        }

        ForeignFormats.Refuse(file, FlightRoles.Subject);
        string head = file.HeadText(options.Table.Encoding);
        TrackFile decoded = Readers.First(reader => reader.Recognises(file, head, options)).Decode(file, options);
        bool isGuessed =
            options.Table.Encoding is null
            && file.IsLegacy()
            && !ZipPackage.IsZip(file)
            && !head.Contains("encoding=", StringComparison.Ordinal);
        string? doubtful = decoded
            .Tracks.Select(track => track.Name ?? "")
            .FirstOrDefault(name => name.Contains(TextDecoding.Undecodable) || (isGuessed && !Ascii.IsValid(name)));
        string[] warnings = doubtful is null
            ? []
            : [$"the text is not UTF-8; if the name {Wording.Quote(doubtful)} is wrong, give the code page with --encoding"];
        return TrackCleaner.Clean(decoded with { Warnings = [.. decoded.Warnings, .. warnings] }, options);
    }

    public static InputFile Open(string path)
    {
        if (!path.StartsWith(TrackFile.BuiltInPrefix, StringComparison.Ordinal))
        {
            return InputFile.At(path);
        }

        var assembly = typeof(TrackFiles).Assembly;
        using Stream? resource = assembly.GetManifestResourceStream(ResourcePrefix + path[TrackFile.BuiltInPrefix.Length..]);
        return resource is not null
            ? InputFile.Of(path, InputFile.ReadAll(path, resource, int.MaxValue))
            : throw new BadInputException(
                path,
                "no such built-in flight; there are "
                    + Wording.List(assembly.GetManifestResourceNames().Select(name => name[ResourcePrefix.Length..]).Order())
            );
    }
}
