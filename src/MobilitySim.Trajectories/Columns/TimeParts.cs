using System.Globalization;
using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>Finds the columns that hold the rest of a time. Their titles must fit, and so must their values.</summary>
internal sealed class TimeParts(Column main, Sample sample)
{
    private const double MinuteS = 60,
        HourS = 3600;

    private readonly Header _header = sample.Table.Header;

    public TimeColumns Find()
    {
        if (main.Unit is null && sample.Rows.Length > 0 && sample.Rows.All(row => IsDigitsOfDate(row[main])))
        {
            return new TimeColumns(main with { Unit = "yyyymmddhhmmss" });
        }

        Column? minutes = main.Factor == 1 && Stays(main, 61, isWhole: false) ? Counting(MinuteS, 60) : null;
        Column? hours = minutes is null ? null : Counting(HourS, 24);
        minutes = hours is null && minutes is not null && IsTwin(minutes, MinuteS) ? null : minutes;
        Column? fraction = main.Factor == 1 ? Fraction() : null;
        return new TimeColumns(minutes is null && fraction is null ? main : main with { Unit = main.Unit ?? "s" })
        {
            Date = Date(),
            Clock = [.. new[] { hours, minutes }.OfType<Column>()],
            Fraction = fraction,
        };
    }

    private static bool IsDigitsOfDate(string cell) =>
        cell is ['1', '9', ..] or ['2', '0', ..]
        && cell.Split('.')[0].Length is 14 or 17
        && DateTime.TryParseExact(cell[..14], "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);

    /// <summary>The title's words but for a last one that is a unit: "stamp" for "stamp.sec" and "stamp.nanosec".</summary>
    private string[] Stem(int index) =>
        _header.Titles[index].Words is [.. var stem, string last] && FlightRoles.Time.Factor(last) is not null
            ? stem
            : _header.Titles[index].Words;

    private bool IsKin(Column column) => Stem(column.Index).SequenceEqual(Stem(main.Index));

    /// <summary>The other columns whose titles end in a unit of time.</summary>
    private IEnumerable<Column> WithUnits() =>
        from title in _header.Titles.Index()
        let factor = FlightRoles.Time.Factor(title.Item.Unit ?? title.Item.Words.LastOrDefault(""))
        where factor is not null && title.Index != main.Index
        select Column.Plain(title.Index, _header.Row.Cells[title.Index]) with
        {
            Factor = factor.Value,
        };

    private bool Stays(Column column, double under, bool isWhole = true) =>
        sample.Rows.Length > 0
        && sample
            .Rows.Where(row => !Cell.IsMissing(row[column]))
            .Select(row => PlainText.NumberOrNaN(row[column]))
            .DefaultIfEmpty(double.NaN)
            .All(value => value >= 0 && value < under && (!isWhole || double.IsInteger(value)));

    private Column? Counting(double unitS, double under) =>
        WithUnits().FirstOrDefault(column => column.Factor == unitS && IsKin(column) && Stays(column, under));

    /// <summary>One that is titled by its unit alone, such as "ms", must put in order the rows that share a second.</summary>
    private Column? Fraction()
    {
        bool HasFraction(string cell) =>
            cell.LastIndexOfAny(['.', ',']) is int mark and >= 0
            && cell[(mark + 1)..].All(char.IsAsciiDigit)
            && cell[(mark + 1)..].Any(digit => digit != '0');
        var sameSecond = sample.Rows.Zip(sample.Rows.Skip(1)).Where(pair => pair.First[main] == pair.Second[main]).ToList();
        bool Orders(Column column) =>
            sameSecond.ConvertAll(pair => PlainText.NumberOrNaN(pair.Second[column]) - PlainText.NumberOrNaN(pair.First[column]))
                is var steps
            && steps.Exists(step => step > 0)
            && steps.TrueForAll(step => step >= 0);

        bool Fits(Column column) => IsKin(column) ? !IsTwin(column, toleranceS: 1) : Stem(column.Index) is [] && Orders(column);

        return sample.Rows.Any(row => HasFraction(row[main]))
            ? null
            : WithUnits().FirstOrDefault(column => column.Factor < 1 && Stays(column, 1 / column.Factor) && Fits(column));
    }

    /// <summary>Whether the column is the whole time over again, in another unit.</summary>
    private bool IsTwin(Column column, double toleranceS) =>
        sample.Rows.All(row =>
            Math.Abs((PlainText.NumberOrNaN(row[column]) * column.Factor) - PlainText.NumberOrNaN(row[main])) < toleranceS
        );

    private Column[] Date()
    {
        Column[] dates =
        [
            .. sample.Table.Candidates(FlightRoles.Date, main.Match.OtherWords).Where(date => date.Index != main.Index),
        ];
        if ((Array.Find(dates, main.IsKinOf) ?? dates.FirstOrDefault()) is Column whole)
        {
            return [whole];
        }

        return (_header.Titled("year"), _header.Titled("month"), _header.Titled("day")) is (Column year, Column month, Column day)
            ? [year, month, day]
            : [];
    }
}
