using System.Globalization;
using MobilitySim.Input;

namespace MobilitySim.Trajectories.Tables;

/// <summary>A table's time: one column, and any that hold its other parts.</summary>
internal sealed record TimeColumns(Column Main)
{
    /// <summary>Goes with a time of day: none, one column, or the year, the month and the day.</summary>
    public Column[] Date { get; init; } = [];

    /// <summary>Goes with seconds: none, the minutes, or the hours and the minutes.</summary>
    public Column[] Clock { get; init; } = [];

    /// <summary>Adds to whole seconds.</summary>
    public Column? Fraction { get; init; }

    public IEnumerable<Column> Parts => [.. Date, .. Clock, .. Fraction is null ? [] : new[] { Fraction }];

    /// <summary>The main cell, or its parts as one cell would have them.</summary>
    public string TextIn(Row row)
    {
        double Number(Column column) => PlainText.NumberOrNaN(row[column]);

        return Clock switch
        {
            [Column hours, Column minutes] => Text($"{Number(hours):00}:{Number(minutes):00}:{Number(Main):00.#######}"),
            [Column minutes] => Text($"{(60 * Number(minutes)) + Number(Main)} s"),
            _ => row[Main],
        };
    }

    /// <summary>Empty if there is none.</summary>
    public string DateIn(Row row) =>
        Date switch
        {
            [Column year, Column month, Column day] => $"{row[year].PadLeft(3, '0').PadLeft(4, '2')}-{row[month]}-{row[day]}",
            [Column date] => Day(row[date]),
            _ => "",
        };

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>A spreadsheet may have turned the date into its day number, or into its midnight.</summary>
    private static string Day(string cell) =>
        int.TryParse(cell, out int days) && TimeNumbers.IsDayNumber(days)
            ? $"{DateTime.UnixEpoch.AddSeconds(TimeNumbers.FromDays(days)):yyyy-MM-dd}"
            : cell.Split(["T00:00:00", " 00:00:00"], StringSplitOptions.None)[0];
}
