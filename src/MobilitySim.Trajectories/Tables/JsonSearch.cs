using System.Text.Json;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Finds the tables of places in a JSON file, at any depth.</summary>
internal sealed class JsonSearch(InputFile file, TableOptions options, Subject subject)
{
    // A longer list holds records, and no tables.
    private const int LongestListOfTables = 1000;

    private readonly List<JsonFind> _finds = [];
    private (int RowCount, BadInputException? Refusal) _largestRefused;

    /// <summary>In the file's order, and at least one.</summary>
    /// <param name="values">The file's. Several are a record each.</param>
    /// <param name="alternatives">What else the file could have been, as in "a plan nor GeoJSON".</param>
    public List<JsonFind> In(List<JsonElement> values, string alternatives)
    {
        if (values is [JsonElement root])
        {
            Visit(root, Spot.Root, siblings: []);
        }
        else
        {
            Consider(OfRecords(values), Spot.Root, values.Count);
        }

        if (!_finds.Exists(find => find.IsAtTop))
        {
            ForeignFormats.RefuseJson(file, subject);
        }

        return _finds switch
        {
            [] => throw _largestRefused.Refusal ?? Unknown(values[0], alternatives),
            [{ IsAtTop: true }] => _finds,
            _ => _finds.ConvertAll(find => find with { Table = find.Table with { Name = NameAt(find.Path) } }),
        };
    }

    private static bool HasNumbers(JsonElement record) => JsonTable.Fields(record).Count(field => Cell.IsNumber(field.Value)) > 1;

    /// <summary>A list of numbers, or an object of them by row number, as pandas writes.</summary>
    private static int ColumnLength(JsonElement column) =>
        column.ValueKind switch
        {
            JsonValueKind.Array when JsonTable.IsListOf(column, JsonValueKind.Number) => column.GetArrayLength(),
            JsonValueKind.Object when column.TryGetProperty("0", out _) => column.GetPropertyCount(),
            _ => 0,
        };

    private static bool IsListOfRows(JsonElement member) =>
        JsonTable.IsListOf(member, JsonValueKind.Object) || JsonTable.IsListOf(member, JsonValueKind.Array);

    private static string? NameOf(JsonElement node) =>
        node.EnumerateObject()
            .Where(member => member.Name.ToUpperInvariant() is "NAME" or "ID" or "UAV" or "CALLSIGN")
            .Where(member => member.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number)
            .Select(member => Wording.Printable(member.Value.ToString()))
            .FirstOrDefault(name => name.Length > 0);

    private BadInputException Unknown(JsonElement root, string alternatives)
    {
        string keys =
            root.ValueKind == JsonValueKind.Object
                ? "; its keys are " + Wording.List(root.EnumerateObject().Select(member => Wording.Quote(member.Name)))
                : "";
        return file.Refuse($"is JSON, but neither {alternatives} nor a table of records{keys}; {subject.ExportAdvice}");
    }

    private string NameAt(string path) => path.Length > 0 ? $"{file.Name}: {path}" : file.Name;

    private void Visit(JsonElement node, Spot spot, JsonElement[] siblings)
    {
        if (node.ValueKind == JsonValueKind.Object)
        {
            VisitObject(node, spot);
        }
        else if (JsonTable.IsListOf(node, JsonValueKind.Array))
        {
            Consider(JsonTable.OfRows(file, siblings, node, options, subject), spot, node.GetArrayLength());
        }
        else if (JsonTable.IsListOf(node, JsonValueKind.Object))
        {
            VisitRecords([.. node.EnumerateArray()], spot);
        }
    }

    private void VisitObject(JsonElement node, Spot spot)
    {
        JsonElement[] members = [.. node.EnumerateObject().Select(member => member.Value)];
        string owner = NameOf(node) ?? spot.Owner;
        int listCount = members.Count(IsListOfRows);
        int numericRowCount = members.Select(ColumnLength).OrderDescending().ElementAtOrDefault(1);

        // A whole file's columns may hold text, such as "46.5 7.25".
        bool mayBeColumns = numericRowCount > 1 || (spot.Depth == 0 && listCount == 0);
        if (mayBeColumns && JsonTable.OfColumns(file, node, options, subject) is Table columns)
        {
            Consider(columns, spot with { Owner = owner }, numericRowCount);
        }

        foreach (JsonProperty member in members.Length <= LongestListOfTables ? node.EnumerateObject() : [])
        {
            bool isOnlyList = member.Value.ValueKind == JsonValueKind.Array && listCount == 1 && spot.Depth > 0;
            Spot inner = spot.Member(Wording.Printable(member.Name));
            Visit(member.Value, isOnlyList ? inner with { Owner = owner } : inner, members);
        }
    }

    private void VisitRecords(JsonElement[] records, Spot spot)
    {
        bool isTable = Consider(OfRecords(records), spot, HasNumbers(records[0]) ? records.Length : 0);

        // The lists within a flight's records are its motors or its users.
        bool isFlight = IsTimed(records[0]) && (isTable || ConsiderSnapshots(records, spot));
        if (isFlight || records.Length > LongestListOfTables)
        {
            return;
        }

        foreach ((int index, JsonElement record) in records.Index())
        {
            Visit(record, spot.Item(index), siblings: []);
        }
    }

    private Table OfRecords(IReadOnlyList<JsonElement> records) =>
        JsonTable.OfRecords(file, "json", records, record => JsonTable.Fields(record), options, subject);

    private bool IsTimed(JsonElement record)
    {
        var titles = new Row(0, [.. JsonTable.Fields(record).Select(field => field.Name)]);
        return subject.Time is Role time && new Header(titles, options, subject).Has(time);
    }

    /// <summary>The key of a record's only list of records that have no times of their own; null if there is none.</summary>
    private string? MembersKey(JsonElement record) =>
        record
            .EnumerateObject()
            .Where(member => JsonTable.IsListOf(member.Value, JsonValueKind.Object) && !IsTimed(member.Value[0]))
            .ToArray()
            is [JsonProperty only]
            ? only.Name
            : null;

    /// <summary>A record for each instant, which lists the fleet, gives a row for each UAV at each instant.</summary>
    private bool ConsiderSnapshots(JsonElement[] snapshots, Spot spot)
    {
        if (MembersKey(snapshots[0]) is not string key)
        {
            return false;
        }

        (string, string)[][] rows =
        [
            .. from snapshot in snapshots
            where snapshot.ValueKind == JsonValueKind.Object
            let members = new JsonField(snapshot, file.Name)[key]
            where members.IsArray
            let shared = JsonTable.Fields(snapshot).Where(field => field.Name != key).ToArray()
            from member in members.Items()
            select shared.Concat(JsonTable.Fields(member.Value)).ToArray(),
        ];
        return Consider(JsonTable.OfRecords(file, "json", rows, fields => fields, options, subject), spot, snapshots.Length);
    }

    /// <summary>Keeps a table of places, or else the longest table's refusal, whose flags might make it one.</summary>
    /// <returns>Whether the table was kept.</returns>
    private bool Consider(Table table, Spot spot, int numericRowCount)
    {
        if (JsonTable.FaultOf(table) is string fault)
        {
            if (numericRowCount > Math.Max(1, _largestRefused.RowCount))
            {
                _largestRefused = (numericRowCount, new(spot.IsAtTop ? file.Name : NameAt(spot.Path), fault));
            }

            return false;
        }

        // Deep in a file, a "position" is more often one record's vector than a column.
        bool namesPlainly =
            Coordinates.AreNamedBy(table.Header, loosely: false)
            || Placement.AllIn(table.Header).Any(place => place.Second is not null);
        var find = new JsonFind(spot.Path, spot.Owner, spot.IsAtTop, table);
        bool isKept = spot.IsAtTop || (namesPlainly && find.RowCount > 1);
        if (isKept)
        {
            _finds.Add(find);
        }

        return isKept;
    }

    /// <summary>Where a value stands in the file, and the name or key of what it belongs to.</summary>
    private sealed record Spot(string Path, string Owner, int Depth)
    {
        public static Spot Root { get; } = new("", "", 0);

        public bool IsAtTop => Depth <= 1;

        public Spot Member(string key) => new(Path.Length == 0 ? key : $"{Path}.{key}", key, Depth + 1);

        /// <summary>The list is a level too, so no record of it is at the top.</summary>
        public Spot Item(int index) => new($"{Path}[{index}]", $"{index}", Depth + 2);
    }
}
