using MobilitySim.Input;
using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>A column as a flight's height.</summary>
internal sealed class HeightReading : IReading<HeightReading>
{
    private const double LeastMotionM = 1;

    // A barometer or a receiver drifts less than this beside a level flight.
    private const double LeastClimbM = 10;
    private const double LowestLevelM = 5,
        HighestLevelM = 400;
    private const double SameM = 3;
    private const double SameShare = 0.1;

    private readonly Series _heightsM;
    private readonly bool _isThirdAxis;
    private readonly bool _isDoubtful;
    private readonly bool _hasOtherSense;

    /// <param name="sample">Rows that have a position.</param>
    /// <param name="column">The column.</param>
    /// <param name="place">The position that was chosen.</param>
    /// <param name="isForeignAxis">Whether it is the z of an x and y that do not give the flight.</param>
    private HeightReading(Sample sample, Column column, Placement place, bool isForeignAxis)
    {
        Column = column;
        Header header = sample.Table.Header;
        Reference = ReferenceOf(column, header.Export as FlightExport);
        var numbers = new NumberReader(sample.Table, [column]);
        IsCalledDown = column.Meaning is "down" or "pd" || (column.Meaning == "d" && place.First.Meaning == "e");
        double sign = IsCalledDown ? -1 : 1;
        _heightsM = new Series(
            sample.Try(row => Cell.IsMissing(row[column]) ? null : (double?)(sign * numbers.Read(row, column, double.MaxValue)))
        );

        bool isNamed = column.Match.Closeness == Closeness.Named;
        bool isAxis = FlightRoles.Axes.Contains(column.Meaning);
        bool isBesideOther = FlightRoles.OtherSenses.Any(sense =>
            sense.Meaning == column.Meaning && header.IndexOf(sense.Beside) >= 0
        );
        _isThirdAxis = isAxis && !isForeignAxis && !place.IsGeographic && column.IsKinOf(place.First);
        _hasOtherSense = !isNamed && (isForeignAxis || isBesideOther);
        IsGuess = column.IsGuess || _hasOtherSense;
        _isDoubtful = IsGuess || (isAxis && place.IsGeographic) || column.Meaning is "ele" or "elevation";
    }

    public Column Column { get; }

    /// <summary>A lone "d" is down only beside "n" and "e".</summary>
    public bool IsCalledDown { get; }

    /// <summary>Null where neither the title nor the program that wrote it tells.</summary>
    public AltitudeReference? Reference { get; }

    public (Role, Column)[] Columns => [(FlightRoles.Altitude, Column)];

    public IComparable Rank => (_hasOtherSense, IsGuess, _isDoubtful, Column.Rank);

    public bool IsReadable => _heightsM.IsSpread;

    public bool IsSparse => !_heightsM.IsFilled;

    public bool Moves => _heightsM.Span >= LeastMotionM && !_heightsM.IsNoise;

    public bool IsGuess { get; }

    public bool IsTelling => _isThirdAxis || (!IsGuess && FlightRoles.PlainHeights.Contains(Column.Meaning));

    /// <summary>As it would be flown.</summary>
    private Series GroundedM =>
        Reference == AltitudeReference.SeaLevel && IsReadable
            ? _heightsM.Select(heightM => heightM - _heightsM.Known[0])
            : _heightsM;

    /// <param name="sample">Rows that have a position.</param>
    /// <param name="place">The position that was chosen.</param>
    /// <param name="context">Words of its titles. Null: exact titles only.</param>
    public static IEnumerable<HeightReading> AllIn(Sample sample, Placement place, string[]? context)
    {
        Placement[] axes = [.. Placement.AllIn(sample.Table.Header).Append(place).Where(other => !other.IsGeographic)];
        Placement? AxesOf(Column z) =>
            axes.Where(other => other.First.IsKinOf(z) && other.First.Meaning?.Replace('x', 'z') == z.Meaning)
                .MinBy(other => (Wording.Distance(other.First.Title, z.Title), Math.Abs(z.Index - other.First.Index - 2)));
        bool IsForeignAxis(Column z) =>
            AxesOf(z) is Placement own
            && own.First.Index != place.First.Index
            && !PlaceReading.Of(sample, place).IsSameAs(PlaceReading.Of(sample, own));

        return sample
            .Table.Candidates(place.IsGeographic ? FlightRoles.Altitude : FlightRoles.LocalAltitude, context)
            .Where(column =>
                column.Meaning is not ("u" or "d") || place.First.Meaning == "e" || column.Match.Closeness == Closeness.Named
            )
            .Select(column => new HeightReading(sample, column, place, IsForeignAxis(column)));
    }

    public bool IsSameAs(HeightReading other) =>
        GroundedM.IsWithin(SameM + (SameShare * Math.Min(_heightsM.Span, other._heightsM.Span)), other.GroundedM);

    public bool Beats(HeightReading other)
    {
        // One on only some rows gives way to one on most, unless that disagrees and may be something else, such as the terrain.
        if (IsSparse != other.IsSparse)
        {
            return other.IsSparse && (!_isDoubtful || other._isDoubtful || IsSameAs(other));
        }

        if (IsInKnownUnitOf(other))
        {
            return true;
        }

        if (!Moves || _heightsM.Span < LeastClimbM || IsSameAs(other))
        {
            return false;
        }

        // The z that belongs to the position beats any loose altitude, unless it points down.
        bool isOwnUpwardAxis = _isThirdAxis && _heightsM.Low > -Track.AltitudeDriftM;
        return (isOwnUpwardAxis && !other.IsTelling) || (!other.Moves && Outweighs(still: other));
    }

    public static AltitudeReference? ReferenceOf(Column altitude, FlightExport? export)
    {
        string meaning = altitude.Meaning ?? "";
        if (FlightRoles.AboveTakeoff.Contains(meaning))
        {
            return AltitudeReference.Takeoff;
        }

        if (FlightRoles.AboveGround.Contains(meaning))
        {
            return AltitudeReference.Ground;
        }

        bool isFromReceiver = FlightRoles.Unspecific.Contains(meaning) && altitude.Match.OtherWords is [.., "gps" or "gnss"];
        if (FlightRoles.AboveSeaLevel.Contains(meaning) || (isFromReceiver && export?.Reference is null))
        {
            return AltitudeReference.SeaLevel;
        }

        // An export's word is for its own bare column, not for another that the user chose.
        bool isBare = FlightRoles.Unspecific.Contains(meaning) || meaning == "z" || export?.Axes is not null;
        return isBare ? export?.Reference : null;
    }

    /// <summary>Whether this column, which climbs, shows that one which stands still is no level flight.</summary>
    private bool Outweighs(HeightReading still)
    {
        bool isNeverFilled = still._heightsM is { Low: 0, High: 0 };
        if (isNeverFilled)
        {
            return !IsGuess;
        }

        // Over rising ground, a level flight's altitude above the sea climbs too.
        bool mayBeSeaLevel = Reference == AltitudeReference.SeaLevel || _heightsM.Low > still._heightsM.High;
        bool mayBeLevelFlight = mayBeSeaLevel && still._heightsM.Low is > LowestLevelM and < HighestLevelM;
        return still._isDoubtful || !(still.IsTelling || _isDoubtful || mayBeLevelFlight);
    }

    /// <summary>Whether the other is this very height in a unit that it does not state, such as feet.</summary>
    private bool IsInKnownUnitOf(HeightReading other) =>
        !IsGuess
        && Column.Unit is not null
        && other.Column.Unit is null
        && _heightsM.High >= LeastClimbM
        && Unit.Lengths.Any(unit =>
            unit.Factor != 1 && _heightsM.IsWithin(LeastMotionM, other._heightsM.Select(value => value * unit.Factor))
        );
}
