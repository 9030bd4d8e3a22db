using System.Text.RegularExpressions;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>A column, with any others that hold its parts, as a flight's time.</summary>
internal sealed partial class TimeReading : IReading<TimeReading>
{
    private const int RisesPerFall = 4;

    // Air and batteries, in degrees Celsius or Fahrenheit, and in kelvins.
    private static readonly (double Least, double Most)[] Temperatures = [(-90, 140), (180, 340)];

    private readonly Series _timesS;
    private readonly bool _isUnitless;
    private readonly int _distinctCount;

    private TimeReading(Sample sample, TimeColumns time)
    {
        Time = time;
        var reader = new TimeReader(sample.Table, time, new NumberReader(sample.Table, [time.Main]));
        double?[] times = sample.Try(row => Cell.IsMissing(row[time.Main]) ? null : (double?)reader.Read(row));
        _isUnitless = reader.IsUnitless;
        _timesS = new Series(times).Select(value => _isUnitless ? TimeNumbers.Rescale(value) : value);
        _distinctCount = _timesS.Known.Distinct().Count();
    }

    public TimeColumns Time { get; }

    public (Role, Column)[] Columns => [(FlightRoles.Time, Time.Main)];

    public IComparable Rank => Time.Main.Rank;

    public bool IsReadable => _timesS.IsFilled;

    /// <summary>It may fall back where another UAV's rows begin. Only a known title may run backwards throughout.</summary>
    public bool Moves => Rises || (Falls && !IsGuess);

    /// <summary>A "T" that neither starts at 0 nor runs forwards is no time, even in a table that has no other.</summary>
    public bool IsGuess => Time.Main.IsGuess || (MayBeTemperature && IsCapital && !Rises && !HasZero && _distinctCount > 1);

    private bool IsCapital => Time.Main.Title == "T";

    private bool HasZero => _timesS.Known.DefaultIfEmpty().Min() is double leastS and >= 0 && leastS <= StepS;

    private bool Rises => _timesS.Steps.Count(step => step > 0) > RisesPerFall * _timesS.Steps.Count(step => step < 0);

    private bool Falls => _timesS.Steps.Count(step => step < 0) > RisesPerFall * _timesS.Steps.Count(step => step > 0);

    /// <summary>Whether the cells are numbers that nothing but the title makes a time.</summary>
    private bool IsBare => _isUnitless && _timesS.High < TimeNumbers.EarliestUnixTimeS;

    /// <summary>Whether it has the range of temperatures, under a bare "T" or a "t" that does not run forwards.</summary>
    private bool MayBeTemperature =>
        IsBare
        && IsOneLetter(Time.Main)
        && (IsCapital || !Rises)
        && Array.Exists(Temperatures, range => _timesS.Low > range.Least && _timesS.High < range.Most);

    /// <summary>Whether it is only the seconds of a clock, which fall back to 0 each minute.</summary>
    private bool CountsOneMinute => _timesS.Known.All(timeS => timeS < 61) && _timesS.Steps.Any(step => step < -45);

    private double SpanS => _timesS.Known.DefaultIfEmpty().Max() - _timesS.Known.DefaultIfEmpty().Min();

    private double StepS => Series.Median(_timesS.Steps.Where(step => step != 0).Select(Math.Abs));

    /// <param name="sample">Rows that have a position.</param>
    /// <param name="context">Words of the position's titles. Null: exact titles only.</param>
    public static IEnumerable<TimeReading> AllIn(Sample sample, string[]? context)
    {
        Column[] titled = sample.Table.Candidates(FlightRoles.Time, context);
        bool mayGuess =
            context is not null
            && !sample.Table.Options.Columns.ContainsKey(FlightRoles.Time.Name)
            && titled.All(column => column.IsGuess || IsOneLetter(column));
        TimeColumns[] all =
        [
            .. titled
                .Concat(mayGuess ? HoldingClocks(sample) : [])
                .DistinctBy(column => column.Index)
                .Select(column => new TimeParts(column, sample).Find()),
        ];
        TimeReading[] readings = Array.ConvertAll(all, time => new TimeReading(sample, time));

        // A date goes with a time of day, and not with a number.
        HashSet<int> parts =
        [
            .. readings
                .SelectMany(reading => reading.Time.Parts.Except(reading._isUnitless ? reading.Time.Date : []))
                .Select(part => part.Index),
        ];
        return readings.Where(reading => !parts.Contains(reading.Time.Main.Index));
    }

    /// <summary>Bare numbers may count thousandths, millionths or billionths of the other's seconds.</summary>
    public bool IsSameAs(TimeReading other)
    {
        double[] ScalesOf(TimeReading reading) => reading._isUnitless ? [1, 1e-3, 1e-6, 1e-9] : [1];

        return ScalesOf(this).Any(scale => LastsAsLong(other, scale, 1))
            || ScalesOf(other).Any(scale => LastsAsLong(other, 1, scale));
    }

    /// <summary>
    /// One that runs beats one that does not, and a fine clock a coarse one, under which positions would be dropped.
    /// </summary>
    public bool Beats(TimeReading other)
    {
        if (ShowsToBeNoClock(other) || other.ShowsToBeNoClock(this))
        {
            return ShowsToBeNoClock(other);
        }

        bool isStopped = !other.Moves && (!IsGuess || other._distinctCount == 1);
        bool isWholeOfIt = other.CountsOneMinute && _timesS.Steps.All(step => step >= 0);
        return Moves && (isStopped || isWholeOfIt || (_distinctCount >= 2 * other._distinctCount && LastsAsLong(other, 1, 1)));
    }

    private static bool IsOneLetter(Column column) => column is { Meaning: "t", Match.Closeness: not Closeness.Named };

    /// <summary>Columns of any title whose cells can only be times.</summary>
    private static IEnumerable<Column> HoldingClocks(Sample sample)
    {
        var match = new TitleMatch(Meaning: null, Unit: null, Closeness.AmongUnknownWords, OtherWords: []);
        return from cell in sample.Rows.Take(1).SelectMany(row => row.Cells.Index())
            where cell.Index < sample.Table.Header.Titles.Length && Clock().IsMatch(cell.Item)
            select sample.Table.Header.ColumnFor(FlightRoles.Time, cell.Index, match) with
            {
                Rank = (match.Closeness, int.MaxValue, true),
            };
    }

    [GeneratedRegex(@"[0-9]:[0-5][0-9]:[0-5][0-9]")]
    private static partial Regex Clock();

    /// <summary>Whether this is a clock, beside which the other's bare numbers run backwards or are a temperature.</summary>
    private bool ShowsToBeNoClock(TimeReading other)
    {
        // Bare numbers under unknown words say more only than a "T" that does not start at 0.
        bool saysMore = !(IsGuess && IsBare) || (other.IsCapital && other.MayBeTemperature && !other.HasZero);
        bool isClock = Moves && !MayBeTemperature && saysMore;
        if (!isClock || !other.IsBare)
        {
            return false;
        }

        bool keepsPace = Rises == other.Rises && other.Moves && LastsAsLong(other, 1, 1);
        return (Rises && other.Falls) || (other.MayBeTemperature && !keepsPace);
    }

    private bool LastsAsLong(TimeReading other, double scale, double otherScale)
    {
        (double spanS, double otherSpanS) = (SpanS * scale, other.SpanS * otherScale);
        double coarsestS = Math.Min(Math.Max(StepS * scale, other.StepS * otherScale), Math.Min(spanS, otherSpanS));
        return Math.Abs(spanS - otherSpanS) <= coarsestS + (0.01 * spanS);
    }
}
