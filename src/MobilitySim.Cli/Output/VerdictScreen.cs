using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Tuning;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Cli.Output;

/// <summary>Lays a tuning's verdict out on one screen: the advice, the curve, three rows, and what to check.</summary>
internal sealed class VerdictScreen(TuningSummary summary)
{
    private const int MostLines = 22;
    private const int MostColumns = 100;
    private const int FewestCurveRows = 3;
    private const int MostSoundings = 6;
    private const int ShortestBar = 10;
    private const int LongestBar = 40;
    private const string Gap = "  ";

    private readonly VerdictTables _tables = new(summary);

    private static int Columns => Math.Min(MostColumns, Terminal.Columns ?? MostColumns);

    /// <summary>Its later lines are indented, since there is no room for empty ones between paragraphs.</summary>
    public static IEnumerable<string> Paragraph(string text) =>
        Terminal.WrapAt(Wording.Printable(text), Columns - Gap.Length).Select((line, index) => index == 0 ? line : Gap + line);

    /// <summary>The first so many columns and the last are aligned to the left, and the figures to the right.</summary>
    public static string[] Table(string[][] rows, int leftAligned)
    {
        string Padded(string cell, int column)
        {
            int width = rows.Max(row => row[column].Length);
            return column < leftAligned || column == rows[0].Length - 1 ? cell.PadRight(width) : cell.PadLeft(width);
        }

        return Array.ConvertAll(rows, row => string.Join(Gap, row.Select(Padded)).TrimEnd());
    }

    /// <summary>Where that is too many, the empty lines go first, and then the periods furthest from the chosen one.</summary>
    public string[] Lines(string[] footer)
    {
        string[] advice = [.. Paragraph(summary.Text[0])];
        string[] choices = Table(_tables.Choices(), leftAligned: 1);
        string[] closing =
        [
            .. Sounding(),
            .. summary.Text[1..summary.VerdictParagraphs].SelectMany(Paragraph),
            .. Paragraph($"Check first: {summary.MainAssumption}"),
            .. footer,
        ];
        string[] chart = Chart(mostLines: MostLines - advice.Length - choices.Length - closing.Length);
        List<string> lines = [.. advice, "", .. chart, .. chart is [] ? [] : (string[])[""], .. choices, "", .. closing];
        while (lines.Count > MostLines && lines.Contains(""))
        {
            lines.RemoveAt(lines.LastIndexOf(""));
        }

        return [.. lines];
    }

    private static string Bar(CurveRow row, double kbpsPerCell)
    {
        int mean = (int)Math.Round(row.MeanKbps / kbpsPerCell);
        int worst = Math.Min(mean, (int)Math.Round(row.WorstKbps / kbpsPerCell));
        return new string('█', worst) + new string('░', mean - worst);
    }

    /// <summary>The periods stand side by side, since the screen has no room for a second chart.</summary>
    private string[] Sounding()
    {
        if (SoundingTable.Of(summary) is not SoundingTable table)
        {
            return [];
        }

        int chosen = Array.FindIndex(table.Columns, column => column.IsChosen);
        SoundingColumn[] shown = [.. table.Columns.Take(Math.Max(MostSoundings, chosen + 2)).TakeLast(MostSoundings)];
        string[] periods =
        [
            "Sounding period",
            .. shown.Select(column => column.IsChosen ? $"[{column.Period}]" : column.Period),
            "",
        ];
        string[] losses = [$"Loss ({table.Allowance})", .. shown.Select(column => column.Loss), ""];
        return Table([periods, losses], leftAligned: 1);
    }

    private string[] Chart(int mostLines)
    {
        CurveRow[] rows = _tables.Curve();
        if (rows is [])
        {
            return [];
        }

        string[] title = [.. Paragraph(_tables.CurveTitle)];
        int count = Math.Min(rows.Length, Math.Max(FewestCurveRows, mostLines - title.Length - 1));
        int chosen = Array.FindIndex(summary.Curves.Updates ?? [], point => point.IsChosen);
        int first = Math.Clamp(chosen + 2 - count, 0, rows.Length - count);
        rows = rows[first..(first + count)];

        string[] figures = Table(
            [
                [.. _tables.CurveHeaders, ""],
                .. rows.Select(row => (string[])[.. row.Cells, ""]),
            ],
            leftAligned: 0
        );
        string[] notes = [$"Loss ({_tables.Allowance})", .. rows.Select(row => row.Note)];
        int room = Columns - figures[0].Length - notes.Max(note => note.Length) - (2 * Gap.Length);
        int barLength = Math.Clamp(room, ShortestBar, LongestBar);
        double kbpsPerCell = Math.Max(double.Epsilon, rows.Max(row => row.MeanKbps) / barLength);
        string[] bars = ["█ worst 5 % of the flight  ░ mean", .. rows.Select(row => Bar(row, kbpsPerCell))];
        return
        [
            .. title,
            .. Table([.. figures.Select((text, line) => (string[])[text, bars[line], notes[line]])], leftAligned: 2),
        ];
    }
}
