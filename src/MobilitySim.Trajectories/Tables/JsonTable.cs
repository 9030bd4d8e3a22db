using System.Text.Json;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>Tables in JSON: a list of records, headers beside rows, or a list or an object for each column.</summary>
internal static class JsonTable
{
    private const int MostColumns = 2000;

    /// <summary>Why this is no table of places; null if it is one.</summary>
    public static string? FaultOf(Table table)
    {
        Header header = table.Header;
        if (header.Titles.Length > MostColumns)
        {
            return $"its records have more than the limit of {MostColumns:N0} keys";
        }

        if (HeaderSearch.NamesCoordinates(header))
        {
            return null;
        }

        bool isNumbered = header.Row.Cells is [_, ..] && header.Row.Cells.Index().All(cell => cell.Item == $"{cell.Index + 1}");
        return isNumbered ? HeaderSearch.NoHeader(header) : HeaderSearch.NoCoordinates(header);
    }

    /// <summary>Refuses a table that is none of places.</summary>
    public static Table OfPlaces(this Table table) => FaultOf(table) is string fault ? throw table.RefuseHeader(fault) : table;

    /// <summary>A table of anything that has named fields. Its columns are all the names that occur.</summary>
    public static Table OfRecords<T>(
        InputFile file,
        string format,
        IReadOnlyList<T> records,
        Func<T, IEnumerable<(string Name, string Value)>> fieldsOf,
        TableOptions options,
        Subject subject
    )
    {
        OrderedDictionary<string, int> columns = [];
        foreach ((string name, _) in records.SelectMany(fieldsOf))
        {
            if (columns.TryAdd(name, columns.Count) && columns.Count > MostColumns)
            {
                break;
            }
        }

        Row ToRow(T record, int index)
        {
            string[] cells = [.. Enumerable.Repeat("", columns.Count)];
            foreach ((string name, string value) in fieldsOf(record))
            {
                cells[columns[name]] = value;
            }

            return new Row(index + 1, cells);
        }

        var header = new Header(new Row(0, [.. columns.Keys]), options, subject);
        return Make(file, format, header, read => read(records.Select(ToRow)));
    }

    /// <summary>An object's values as text. Those of an object within it are named like "position.x".</summary>
    public static IEnumerable<(string Name, string Value)> Fields(JsonElement record, string prefix = "") =>
        record.ValueKind == JsonValueKind.Object
            ? record
                .EnumerateObject()
                .SelectMany(member =>
                    member.Value.ValueKind == JsonValueKind.Object
                        ? Fields(member.Value, $"{prefix}{member.Name}.")
                        : [(prefix + member.Name, Text(member.Value))]
                )
            : [];

    public static Table OfRows(InputFile file, JsonElement[] members, JsonElement rows, TableOptions options, Subject subject)
    {
        static string[] Cells(JsonElement row) =>
            row.ValueKind == JsonValueKind.Array ? [.. row.EnumerateArray().Select(Text)] : [];

        string[] first = Cells(rows[0]);
        JsonElement titles = Array.Find(members, member =>
            IsListOf(member, JsonValueKind.String) && member.GetArrayLength() == first.Length
        );
        Header header =
            titles.ValueKind == JsonValueKind.Array
                ? new Header(new Row(0, Cells(titles)), options, subject)
                : HeaderSearch.Missing(new Row(1, first), options, subject);
        return Make(file, "json", header, read =>
            read(rows.EnumerateArray().Select((row, index) => new Row(index + 1, Cells(row))))
        );
    }

    public static Table? OfColumns(InputFile file, JsonElement root, TableOptions options, Subject subject)
    {
        static string[] Values(JsonElement column) =>
            column.ValueKind switch
            {
                JsonValueKind.Array => [.. column.EnumerateArray().Select(Text)],
                JsonValueKind.Object => [.. column.EnumerateObject().Select(member => Text(member.Value))],
                _ => [],
            };

        (string Name, string[] Values)[] all = [.. root.EnumerateObject().Select(member => (member.Name, Values(member.Value)))];
        int length = all.Select(column => column.Values.Length).DefaultIfEmpty().Max();
        (string Name, string[] Values)[] columns = Array.FindAll(all, column => column.Values.Length == length);
        if (length < 2 || columns.Length < 2)
        {
            return null;
        }

        Row RowAt(int index) => new(index + 1, Array.ConvertAll(columns, column => column.Values[index]));
        var header = new Header(new Row(0, Array.ConvertAll(columns, column => column.Name)), options, subject);
        return Make(file, "json", header, read => read(Enumerable.Range(0, length).Select(RowAt)));
    }

    public static bool IsListOf(JsonElement list, JsonValueKind kind) =>
        list.ValueKind == JsonValueKind.Array && list.GetArrayLength() > 0 && list[0].ValueKind == kind;

    private static Table Make(InputFile file, string format, Header header, RowSource source) =>
        new(file, format, header, source) { RowNoun = "record" };

    private static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()?.Trim() ?? "",
            JsonValueKind.Null => "",
            JsonValueKind.True => "1",
            JsonValueKind.False => "0",
            _ => value.GetRawText(),
        };
}
