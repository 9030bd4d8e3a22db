using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Trajectories.Columns;
using MobilitySim.Trajectories.Readers;
using MobilitySim.Trajectories.Readers.Maps;
using MobilitySim.Trajectories.Readers.Missions;
using MobilitySim.Trajectories.Readers.Tabular;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Formats;

/// <summary>Parses JSON once, and hands it on as a plan, as GeoJSON or as a table.</summary>
internal sealed class JsonTrackReader : ITrackReader
{
    public bool Recognises(InputFile file, string head, ReadOptions options) => JsonInput.Begins(head);

    public TrackFile Decode(InputFile file, ReadOptions options)
    {
        List<JsonElement> values = file.ReadJsonValues(options.Table.Encoding);
        var root = new JsonField(values[0], file.Name);
        bool isOneObject = values is [{ ValueKind: JsonValueKind.Object }];
        if (isOneObject && root["mission"].Value.ValueKind == JsonValueKind.Object)
        {
            return QgcPlan.Decode(file, root, options);
        }

        if (isOneObject && GeoJson.IsRoot(root))
        {
            return new GeoJson(file, options).Decode(root);
        }

        if (FindTable(file, values, options) is Table table)
        {
            return TableTrackReader.Decode(table, options);
        }

        ForeignFormats.RefuseJson(file);
        string keys = isOneObject
            ? "; its keys are " + Wording.List(root.Value.EnumerateObject().Select(member => Wording.Quote(member.Name)))
            : "";
        throw file.Refuse($"is JSON, but neither a plan nor GeoJSON nor a table of records{keys}");
    }

    /// <summary>Another program's scenario has lists too, but no flag could make them a table.</summary>
    private static Table? FindTable(InputFile file, List<JsonElement> values, ReadOptions options)
    {
        try
        {
            return JsonTable.Find(file, values, options.Table, FlightRoles.Subject);
        }
        catch (BadInputException)
        {
            ForeignFormats.RefuseJson(file);
            throw;
        }
    }
}
