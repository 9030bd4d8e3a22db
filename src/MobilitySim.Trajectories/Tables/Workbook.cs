using System.Globalization;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>The rows of an xlsx file's visible sheets, as text.</summary>
internal sealed class Workbook(InputFile file)
{
    private const long MostCells = 100_000_000;

    private readonly byte[] _bytes = new ZipPackage(file).Bytes;

    public List<string> SheetNames() =>
        Guarded(() =>
            MiniExcel
                .GetSheetInformations(new MemoryStream(_bytes), Options())
                .Where(sheet => sheet.State == SheetState.Visible)
                .Select(sheet => sheet.Name)
                .ToList()
        );

    public IEnumerable<Row> Rows(string sheet)
    {
        using IEnumerator<object> rows = Guarded(() =>
            MiniExcel
                .Query(new MemoryStream(_bytes), sheetName: sheet, excelType: ExcelType.XLSX, configuration: Options())
                .GetEnumerator()
        );
        long cellCount = 0;
        for (int line = 1; Guarded(rows.MoveNext); line++)
        {
            string[] cells = [.. ((IDictionary<string, object?>)rows.Current).Values.Select(Text)];
            yield return (cellCount += cells.Length) <= MostCells
                ? new Row(line, cells)
                : throw file.Refuse(line, $"more than the limit of {MostCells:N0} cells");
        }
    }

    private static OpenXmlConfiguration Options() => new() { EnableSharedStringCache = false };

    private static string Text(object? value) =>
        value switch
        {
            // A date is stored in days, which loses the last microseconds.
            DateTime moment => moment
                .AddTicks(TimeSpan.TicksPerMillisecond / 2)
                .ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture),
            TimeSpan span => span.TotalSeconds.ToString(CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    // The library answers a damaged part with whatever exception it runs into.
    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw file.Refuse($"is a zip file, but no readable KMZ or xlsx workbook ({failure.Message.ReplaceLineEndings(" ")})");
        }
    }
}
