using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Readers;
using MobilitySim.Trajectories.Readers.Logs;
using MobilitySim.Trajectories.Readers.Maps;
using MobilitySim.Trajectories.Readers.Missions;
using MobilitySim.Trajectories.Readers.Tabular;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Formats;

/// <summary>Parses JSON once, and hands it on as a plan, a route, a log, GeoJSON or tables.</summary>
internal sealed class JsonTrackReader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) => JsonInput.Begins(head);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        List<JsonElement> values = file.ReadJsonValues(options.Table.Encoding);
        var root = new JsonField(values[0], file.Name);
        bool isOneObject = values is [{ ValueKind: JsonValueKind.Object }];
        if (isOneObject && QgcPlan.IsRoot(root))
        {
            return QgcPlan.Decode(file, root, options);
        }

        if (isOneObject && GeoJson.IsRoot(root))
        {
            return new GeoJson(file, options).Decode(root);
        }

        if (isOneObject && UgcsRoute.IsRoot(root))
        {
            return UgcsRoute.Decode(file, root["route"], options);
        }

        if (isOneObject && GutmaLog.MessageIn(root) is JsonField message)
        {
            return GutmaLog.Decode(file, message, options);
        }

        var search = new JsonSearch(file, options.Table, FlightRoles.Subject);
        return JsonTracks.Decode(search.In(values, alternatives: "a plan nor GeoJSON"), options);
    }
}
