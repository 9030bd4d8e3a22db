using System.Text.Json;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A table within a JSON file.</summary>
/// <param name="Path">Such as "fleet[0].path"; empty for the whole file.</param>
/// <param name="Owner">The name or key of what it belongs to.</param>
/// <param name="IsAtTop">Whether it is the whole file, or a member of it.</param>
/// <param name="Table">Its header names coordinates.</param>
internal sealed record JsonFind(string Path, string Owner, bool IsAtTop, Table Table)
{
    public int RowCount { get; } = Table.Read(rows => rows.Count());
}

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
            Visit(root, path: "", owner: "", siblings: [], depth: 0);
        }

        if (!_finds.Exists(find => find.IsAtTop))
        {
            Try(() => JsonTable.Find(file, values, options, subject), path: "", owner: "", depth: 0, values.Count);
        }

        if (!_finds.Exists(find => find.IsAtTop))
        {
            ForeignFormats.RefuseJson(file, subject);
        }

        return _finds is [] ? throw _largestRefused.Refusal ?? Unknown(values[0], alternatives) : _finds;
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

    private void Visit(JsonElement node, string path, string owner, JsonElement[] siblings, int depth)
    {
        if (node.ValueKind == JsonValueKind.Object)
        {
            VisitObject(node, path, owner, depth);
        }
        else if (JsonTable.IsListOf(node, JsonValueKind.Array))
        {
            Try(() => JsonTable.OfRows(file, siblings, node, options, subject), path, owner, depth, node.GetArrayLength());
        }
        else if (JsonTable.IsListOf(node, JsonValueKind.Object))
        {
            VisitRecords(node, path, owner, depth);
        }
    }

    private void VisitObject(JsonElement node, string path, string owner, int depth)
    {
        JsonElement[] members = [.. node.EnumerateObject().Select(member => member.Value)];
        string? name = NameOf(node);
        if (members.Select(ColumnLength).OrderDescending().ToArray() is [_, > 1 and int length, ..])
        {
            Try(() => JsonTable.OfColumns(file, node, options, subject), path, name ?? owner, depth, length);
        }

        foreach (JsonProperty member in members.Length <= LongestListOfTables ? node.EnumerateObject() : [])
        {
            bool isOnlyList = member.Value.ValueKind == JsonValueKind.Array && members.Count(IsListOfRows) == 1 && depth > 0;
            string key = Wording.Printable(member.Name);
            Visit(member.Value, path.Length == 0 ? key : $"{path}.{key}", isOnlyList ? name ?? owner : key, members, depth + 1);
        }

        static bool IsListOfRows(JsonElement member) =>
            JsonTable.IsListOf(member, JsonValueKind.Object) || JsonTable.IsListOf(member, JsonValueKind.Array);
    }

    private void VisitRecords(JsonElement list, string path, string owner, int depth)
    {
        JsonElement[] records = [.. list.EnumerateArray()];
        Table Read() => JsonTable.OfRecords(file, "json", records, record => JsonTable.Fields(record), options, subject);

        int countBefore = _finds.Count;
        Try(Read, path, owner, depth, HasNumbers(records[0]) ? records.Length : 0);
        bool isTimed = IsTimed(records[0]);
        if (isTimed && _finds.Count == countBefore && MembersKey(records[0]) is string key)
        {
            Try(() => OfSnapshots(records, key), path, owner, depth, records.Length);
        }

        // The lists within a flight's records are its motors or its users.
        bool isFlight = isTimed && _finds.Count > countBefore;
        foreach ((int index, JsonElement record) in !isFlight && records.Length <= LongestListOfTables ? records.Index() : [])
        {
            Visit(record, $"{path}[{index}]", $"{index}", siblings: [], depth + 2);
        }
    }

    private bool IsTimed(JsonElement record)
    {
        var titles = new Row(0, [.. JsonTable.Fields(record).Select(field => field.Name)]);
        return subject.Time is Role time && new Header(titles, options, subject).Has(time);
    }

    /// <summary>The key of a record's only list of records that have no times of their own. Null if there is no such list.</summary>
    private string? MembersKey(JsonElement record) =>
        record
            .EnumerateObject()
            .Where(member => JsonTable.IsListOf(member.Value, JsonValueKind.Object) && !IsTimed(member.Value[0]))
            .ToArray()
            is [JsonProperty only]
            ? only.Name
            : null;

    /// <summary>A record for each instant, which lists the fleet under this key, gives a row for each UAV at each instant.</summary>
    private Table OfSnapshots(JsonElement[] snapshots, string key)
    {
        IEnumerable<(string, string)[]> RowsOf(JsonElement snapshot)
        {
            (string, string)[] shared = [.. JsonTable.Fields(snapshot).Where(field => field.Name != key)];
            JsonField members = new JsonField(snapshot, file.Name)[key];
            return members.ItemsOrNone().Select(member => shared.Concat(JsonTable.Fields(member.Value)).ToArray());
        }

        return JsonTable.OfRecords(file, "json", [.. snapshots.SelectMany(RowsOf)], fields => fields, options, subject);
    }

    /// <summary>Keeps the table or, if it has rows of numbers, its refusal, whose flags might make it one of places.</summary>
    private void Try(Func<Table?> read, string path, string owner, int depth, int numericRowCount)
    {
        try
        {
            // Deep in a file, a "position" is more often one record's vector than a column.
            bool isAtTop = depth <= 1;
            if (read() is Table table && (isAtTop || Coordinates.AreNamedBy(table.Header, loosely: false) || HasPair(table)))
            {
                var find = new JsonFind(path, owner, isAtTop, table);
                _finds.AddRange(isAtTop || find.RowCount > 1 ? [find] : []);
            }
        }
        catch (BadInputException refusal)
        {
            if (numericRowCount > Math.Max(1, _largestRefused.RowCount))
            {
                _largestRefused = (numericRowCount, depth <= 1 ? refusal : new($"{file.Name}: {path}", refusal.Cause));
            }
        }

        static bool HasPair(Table table) => Placement.AllIn(table.Header).Any(place => place.Second is not null);
    }
}
