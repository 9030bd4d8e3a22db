using System.Globalization;
using System.Text;
using ExcelDataReader;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>
/// The rows of an xlsx file's visible sheets, as text. The library knows the date systems and the number formats.
/// </summary>
internal sealed class Workbook(InputFile file)
{
    private const long MostCells = 100_000_000;

    // Opening a sheet scans all of it, so one of a usual size is kept for its further passes.
    private const long MostKeptCells = 10_000_000;

    // A time of day is stored as a moment on the first day of the workbook's date system, in 1899 or 1904.
    private const int LastEpochYear = 1904;

    // A sheet that is wider or longer probably owes its size to formatted cells that hold nothing.
    private const int UsualColumns = 256;
    private const int UsualRows = 500_000;

    private byte[] _bytes = new ZipPackage(file).Bytes;
    private bool _hasLostBlanks;

    public static bool IsOne(ZipPackage package) =>
        package.Names.Any(name => name.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));

    /// <summary>A sheet's rows can be gone through any number of times.</summary>
    public List<(string Name, IEnumerable<Row> Rows)> Sheets()
    {
        List<(string, IEnumerable<Row>)> sheets = [];
        long keptCells = 0;
        using IExcelDataReader reader = Open();
        for (int index = 0; index == 0 ? reader.ResultsCount > 0 : Guarded(reader.NextResult); index++)
        {
            if (reader.VisibleState != "visible")
            {
                continue;
            }

            if (!_hasLostBlanks && (reader.FieldCount > UsualColumns || reader.RowCount > UsualRows))
            {
                (_bytes, _hasLostBlanks) = (Guarded(() => BlankCells.Without(_bytes)), true);
                return Sheets();
            }

            keptCells += (long)reader.RowCount * reader.FieldCount;
            sheets.Add((reader.Name, keptCells <= MostKeptCells ? RowsOf(reader).ToList() : Streamed(index)));
        }

        return sheets;
    }

    private static string Text(object? value) =>
        value switch
        {
            // A date is stored in days, which loses the last microseconds.
            DateTime moment => moment
                .AddTicks(TimeSpan.TicksPerMillisecond / 2)
                .ToString(
                    moment.Year <= LastEpochYear ? "HH:mm:ss.fff" : "yyyy-MM-ddTHH:mm:ss.fff",
                    CultureInfo.InvariantCulture
                ),
            TimeSpan span => string.Create(CultureInfo.InvariantCulture, $"{Math.Round(span.TotalSeconds, 3)} s"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    private IExcelDataReader Open()
    {
        // The library asks for Windows-1252 whatever the file.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(_bytes)));
    }

    private IEnumerable<Row> Streamed(int sheet)
    {
        using IExcelDataReader reader = Open();
        for (int index = 0; index < sheet; index++)
        {
            Guarded(reader.NextResult);
        }

        foreach (Row row in RowsOf(reader))
        {
            yield return row;
        }
    }

    private IEnumerable<Row> RowsOf(IExcelDataReader reader)
    {
        string[] Cells() => [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader.GetValue(column)))];

        for (int line = 1; Guarded(reader.Read); line++)
        {
            yield return (long)line * reader.FieldCount <= MostCells
                ? new Row(line, Guarded(Cells))
                : throw file.Refuse(line, $"more than the limit of {MostCells:N0} cells");
        }
    }

    // The library answers a damaged part with whatever exception it runs into, in words that would help no user.
    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw file.Refuse("is a zip file, but no xlsx workbook that can be read; if it is one, save it again, or as CSV");
        }
    }
}
