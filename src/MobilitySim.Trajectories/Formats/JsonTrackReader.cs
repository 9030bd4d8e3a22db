using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Trajectories.Readers;
using MobilitySim.Trajectories.Readers.Maps;
using MobilitySim.Trajectories.Readers.Missions;

namespace MobilitySim.Trajectories.Formats;

/// <summary>Parses JSON once, and hands it on as a plan or as GeoJSON.</summary>
internal sealed class JsonTrackReader : ITrackReader
{
    private const int LargestBytes = 512 << 20;

    public bool Recognises(InputFile file, string head) => head.AsSpan().TrimStart() is ['{', ..] or ['/', '/' or '*', ..];

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(
                file.ReadUtf8(LargestBytes, options.Table.Encoding),
                JsonInput.DocumentOptions
            );
            var root = new JsonField(document.RootElement, file.Name);
            return !root["mission"].IsMissing ? QgcPlan.Decode(file, root, options)
                : !root["type"].IsMissing ? new GeoJson().Decode(file, root)
                : throw file.Refuse(
                    $"is JSON, but neither a plan nor GeoJSON; its keys are {Wording.List(root.Value.EnumerateObject().Select(property => Wording.Quote(property.Name)))}"
                );
        }
        catch (JsonException syntaxError)
        {
            throw file.Refuse(syntaxError);
        }
    }
}
