namespace MobilitySim.Reporting.Files;

/// <summary>The columns of a table that is written in one go. Each header stands beside what fills its cells.</summary>
internal sealed class CsvColumns<TRow>
{
    private readonly List<(string[] Headers, Action<CsvBuffer, TRow> Fill)> _groups = [];

    /// <summary>Neighbouring columns that one step fills, with a cell for each header.</summary>
    public CsvColumns<TRow> Group(string[] headers, Action<CsvBuffer, TRow> fill)
    {
        _groups.Add((headers, fill));
        return this;
    }

    public CsvColumns<TRow> Text(string header, Func<TRow, string> text) => Group([header], (csv, row) => csv.Text(text(row)));

    public CsvColumns<TRow> Exact(string header, Func<TRow, double?> value) =>
        Group([header], (csv, row) => csv.Exact(value(row)));

    public CsvColumns<TRow> Number(string header, Func<TRow, double?> value, int decimals) =>
        Group([header], (csv, row) => csv.Number(value(row), decimals));

    public CsvBuffer Filled(IEnumerable<TRow> rows)
    {
        var csv = new CsvBuffer([.. _groups.SelectMany(group => group.Headers)]);
        foreach (TRow row in rows)
        {
            _groups.ForEach(group => group.Fill(csv, row));
            csv.EndRow();
        }

        return csv;
    }
}
