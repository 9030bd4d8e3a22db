using System.Text.RegularExpressions;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>A column, with any others that hold its parts, as a flight's time.</summary>
internal sealed partial class TimeReading : IReading<TimeReading>
{
    private const int RisesPerFall = 4;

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
    public bool Moves
    {
        get
        {
            (int rises, int falls) = (_timesS.Steps.Count(step => step > 0), _timesS.Steps.Count(step => step < 0));
            return rises > RisesPerFall * falls || (!IsGuess && falls > RisesPerFall * rises);
        }
    }

    public bool IsGuess => Time.Main.IsGuess;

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
            && titled.All(column => column.IsGuess);
        TimeColumns[] all =
        [
            .. titled
                .Concat(mayGuess ? HoldingClocks(sample) : [])
                .DistinctBy(column => column.Index)
                .Select(column => new TimeParts(column, sample).Find()),
        ];
        HashSet<int> parts = [.. all.SelectMany(time => time.Parts).Select(part => part.Index)];
        return all.Where(time => !parts.Contains(time.Main.Index)).Select(time => new TimeReading(sample, time));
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
        bool isStopped = !other.Moves && (!IsGuess || other._distinctCount == 1);
        bool isWholeOfIt = other.CountsOneMinute && _timesS.Steps.All(step => step >= 0);
        return Moves && (isStopped || isWholeOfIt || (_distinctCount >= 2 * other._distinctCount && LastsAsLong(other, 1, 1)));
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

    private bool LastsAsLong(TimeReading other, double scale, double otherScale)
    {
        (double spanS, double otherSpanS) = (SpanS * scale, other.SpanS * otherScale);
        double coarsestS = Math.Min(Math.Max(StepS * scale, other.StepS * otherScale), Math.Min(spanS, otherSpanS));
        return Math.Abs(spanS - otherSpanS) <= coarsestS + (0.01 * spanS);
    }
}
