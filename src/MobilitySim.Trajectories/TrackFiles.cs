using MobilitySim.Input;
using MobilitySim.Trajectories.Cleaning;
using MobilitySim.Trajectories.Readers;
using MobilitySim.Trajectories.Readers.Logs;
using MobilitySim.Trajectories.Readers.Maps;
using MobilitySim.Trajectories.Readers.Missions;
using MobilitySim.Trajectories.Readers.Traces;

namespace MobilitySim.Trajectories;

/// <summary>Opens a trajectory file: picks the reader by content, decodes, and cleans.</summary>
internal static class TrackFiles
{
    public const string BuiltInPrefix = "builtin:";
    private const string ResourcePrefix = "flights/";

    // The table reader takes whatever no other claims, so it comes last.
    private static readonly ITrackReader[] Readers =
    [
        new ULogReader(), new XmlTrackReader(), new JsonTrackReader(), new WplReader(), new DataFlashBinaryReader(), new DataFlashTextReader(),
        new Ns2Reader(), new BonnMotionReader(), new TlogReader(), new TableTrackReader(),
    ];

    public static TrackFile Read(string path, ReadOptions options) => Read(Open(path), options);

    public static TrackFile Read(InputFile file, ReadOptions options)
    {
        if (file.Head.IsEmpty)
        {
            throw file.Refuse("is empty");
        }

        string head = file.HeadText(options.Table.Encoding);
        return TrackCleaner.Clean(Readers.First(reader => reader.Recognises(file, head)).Decode(file, options), options);
    }

    public static InputFile Open(string path)
    {
        if (!path.StartsWith(BuiltInPrefix, StringComparison.Ordinal))
        {
            return InputFile.At(path);
        }

        var assembly = typeof(TrackFiles).Assembly;
        using Stream? resource = assembly.GetManifestResourceStream(ResourcePrefix + path[BuiltInPrefix.Length..]);
        return resource is not null
            ? InputFile.Of(path, InputFile.ReadAll(path, resource, int.MaxValue))
            : throw new BadInputException(
                path,
                "no such built-in flight; there are " + Wording.List(assembly.GetManifestResourceNames().Select(name => name[ResourcePrefix.Length..]).Order()));
    }
}
