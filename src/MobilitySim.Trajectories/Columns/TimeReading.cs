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
    private readonly bool _repeatsTimes;

    // A fleet's time may fall back once for each UAV after the first.
    private readonly int _restartCount;

    private TimeReading(Sample sample, TimeColumns time)
    {
        Time = time;
        var reader = new TimeReader(sample.Table, time, new NumberReader(sample.Table, [time.Main]));
        double?[] times = sample.Try(row => Cell.IsMissing(row[time.Main]) ? null : (double?)reader.Read(row));
        _isUnitless = reader.IsUnitless;
        _timesS = new Series(times).Select(value => _isUnitless ? TimeNumbers.Rescale(value) : value);
        _distinctCount = _timesS.Known.Distinct().Count();

        Column? uav = sample.Table.Header.Candidates(FlightRoles.Uav, context: null).FirstOrDefault();
        string[] names = Array.ConvertAll(sample.Rows, row => uav is null ? "" : row[uav]);
        _restartCount = names.Distinct().Skip(1).Count();
        _repeatsTimes = names.Zip(_timesS.Values).Distinct().Count() < names.Length;
    }

    public TimeColumns Time { get; }

    public (Role, Column)[] Columns => [(FlightRoles.Time, Time.Main)];

    public IComparable Rank => Time.Main.Rank;

    public bool IsReadable => _timesS.IsFilled;

    /// <summary>Only a known title may run backwards throughout.</summary>
    public bool Moves => Rises || (Falls && !IsGuess);

    public bool IsGuess => Time.Main.IsGuess;

    /// <summary>Whether it has bare temperatures that do not count from 0, under a "T" or a "t" that does not rise.</summary>
    public bool MayBeTemperature =>
        IsBare
        && Time.Main is { Meaning: "t", Match.Closeness: not Closeness.Named }
        && (Time.Main.Title == "T" || !Rises)
        && !CountsFromZero
        && Array.Exists(Temperatures, range => _timesS.Low > range.Least && _timesS.High < range.Most);

    public bool Rises => RiseCount > RisesPerFall * Math.Max(0, FallCount - _restartCount);

    private bool Falls => FallCount > RisesPerFall * RiseCount;

    private int RiseCount => _timesS.Steps.Count(step => step > 0);

    private int FallCount => _timesS.Steps.Count(step => step < 0);

    private bool CountsFromZero => _timesS.Known.DefaultIfEmpty().Min() is double leastS and >= 0 && leastS <= StepS;

    /// <summary>Whether the cells are numbers that nothing but the title makes a time.</summary>
    private bool IsBare => _isUnitless && _timesS.High < TimeNumbers.EarliestUnixTimeS;

    /// <summary>Whether it is only the seconds of a clock, which fall back to 0 each minute.</summary>
    private bool CountsOneMinute =>
        _timesS.Known.All(timeS => timeS < 61) && _timesS.Steps.Count(step => step < -45) > _restartCount;

    private double SpanS => _timesS.Known.DefaultIfEmpty().Max() - _timesS.Known.DefaultIfEmpty().Min();

    private double StepS => Series.Median(_timesS.Steps.Where(step => step != 0).Select(Math.Abs));

    /// <param name="sample">Rows that have a position.</param>
    /// <param name="context">Words of the position's titles. Null: exact titles only.</param>
    public static IEnumerable<TimeReading> AllIn(Sample sample, string[]? context)
    {
        TimeReading Read(Column column) => new(sample, new TimeParts(column, sample).Find());

        TimeReading[] titled = Array.ConvertAll(sample.Table.Candidates(FlightRoles.Time, context), Read);
        bool mayGuess =
            context is not null
            && !sample.Table.Options.Columns.ContainsKey(FlightRoles.Time.Name)
            && titled.All(reading => reading.IsGuess || reading.MayBeTemperature);
        IEnumerable<TimeReading> guessed = mayGuess ? HoldingClocks(sample).Select(Read) : [];
        TimeReading[] readings = [.. titled.Concat(guessed).DistinctBy(reading => reading.Time.Main.Index)];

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

        bool areOpposed = (Rises && other.Falls) || (Falls && other.Rises);
        bool lastAsLong =
            ScalesOf(this).Any(scale => LastsAsLong(other, scale, 1))
            || ScalesOf(other).Any(scale => LastsAsLong(other, 1, scale));
        return lastAsLong && !areOpposed;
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
        bool isFiner = _distinctCount >= 2 * other._distinctCount && (!IsGuess || other._repeatsTimes);
        return Moves && (isStopped || isWholeOfIt || (isFiner && LastsAsLong(other, 1, 1)));
    }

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
        bool runsAgainstIt = Rises && other.Falls && other.IsBare && !(IsGuess && IsBare);

        // Air warms and cools by far less than a degree each second.
        bool driftsBesideIt = other.MayBeTemperature && 2 * other.SpanS < SpanS;
        return Moves && !MayBeTemperature && (runsAgainstIt || driftsBesideIt);
    }

    private bool LastsAsLong(TimeReading other, double scale, double otherScale)
    {
        (double spanS, double otherSpanS) = (SpanS * scale, other.SpanS * otherScale);
        double coarsestS = Math.Min(Math.Max(StepS * scale, other.StepS * otherScale), Math.Min(spanS, otherSpanS));
        return Math.Abs(spanS - otherSpanS) <= coarsestS + (0.01 * spanS);
    }
}
