using MobilitySim.Trajectories.Tables;

namespace MobilitySim.Trajectories.Columns;

/// <summary>Columns as a flight's horizontal position.</summary>
internal sealed class PlaceReading : IReading<PlaceReading>
{
    private const double MetresPerDegree = 111_200;
    private const double LeastMotionM = 0.5;
    private const double SameShare = 0.1;

    // A receiver wanders this far from a better source's path.
    private const double ScatterM = 5;

    private readonly (double East, double North)[] _places;
    private readonly Series _eastM;
    private readonly Series _northM;

    private PlaceReading(Sample sample, Placement placement)
    {
        Placement = placement;
        var numbers = new NumberReader(sample.Table, placement.Columns);
        var coordinates = new Lazy<Coordinates>(() => Coordinates.Of(sample.Table, placement));
        (double East, double North)?[] places = sample.Try(row =>
            coordinates.Value.Read(row, numbers) is { } place && !(placement.IsGeographic && place == (0, 0))
                ? place
                : default((double, double)?)
        );
        _places = [.. places.OfType<(double, double)>()];
        double northScale = placement.IsGeographic ? MetresPerDegree : 1;
        double latitude = placement.IsGeographic ? Math.Round(_places.FirstOrDefault().North) : 0;
        _eastM = new Series(places.Select(place => place?.East * northScale * Math.Cos(double.DegreesToRadians(latitude))));
        _northM = new Series(places.Select(place => place?.North * northScale));
    }

    public Placement Placement { get; }

    public (Role, Column)[] Columns => [.. Placement.Roles.Zip(Placement.Columns)];

    public IComparable Rank => Placement.Rank;

    public bool IsReadable => _eastM.Known.Length > 0;

    public bool Moves => Array.Exists([_eastM, _northM], series => series.Span >= LeastMotionM && !series.IsNoise);

    /// <summary>A latitude says enough among any words.</summary>
    public bool IsGuess => Placement.IsGuess && !Placement.IsGeographic;

    private double SpanM => double.Hypot(_eastM.Span, _northM.Span);

    private bool IsNoiseAroundZero =>
        !Placement.IsGeographic
        && Array.TrueForAll([_eastM, _northM], series => series.IsNoise && Math.Abs(series.Low) < ScatterM);

    public static PlaceReading Of(Sample sample, Placement placement)
    {
        var asWritten = new PlaceReading(sample, placement);
        bool isOpen =
            placement is { Second.Factor: 1, IsGeographic: true }
            && sample.Table.Header.Export is not FlightExport { IsMap: true }
            && !sample.Table.Options.Units.ContainsKey(Role.Latitude.Name);
        Column InRadians(Column column) => column with { Unit = "rad", Factor = double.RadiansToDegrees(1) };

        return isOpen && asWritten.SeemsToBeRadians() && placement.Second is Column second
            ? new PlaceReading(
                sample,
                new Placement(placement.Role, InRadians(placement.First), InRadians(second)) { IsRescaled = true }
            )
            : asWritten;
    }

    public bool IsSameAs(PlaceReading other)
    {
        double shareM = (SameShare * Math.Max(SpanM, other.SpanM)) + 1e-3;
        if (Placement.IsGeographic == other.Placement.IsGeographic)
        {
            // UAVs in formation are further apart than two sources of one's position, however long the flight.
            double toleranceM = Math.Min(shareM, ScatterM) + (Placement.IsGeographic ? ScatterM : 0);
            return _eastM.IsWithin(toleranceM, other._eastM) && _northM.IsWithin(toleranceM, other._northM);
        }

        // Metres have an origin and axes of their own, so only the way from a row that both have can be compared.
        int start = Enumerable
            .Range(0, _eastM.Values.Length)
            .FirstOrDefault(row => _eastM.Values[row] + other._eastM.Values[row] is not null);
        return DistancesM(start).IsWithin(shareM + ScatterM, other.DistancesM(start));
    }

    public bool Beats(PlaceReading other)
    {
        if (!Moves || (Placement.IsGeographic && SpanM <= ScatterM) || IsSameAs(other))
        {
            return false;
        }

        // Plain degrees beat an x and y that go elsewhere, as those of an image or of ECEF do.
        if (other.Moves)
        {
            return Placement is { IsGeographic: true, IsGuess: false } && !other.Placement.IsGeographic;
        }

        // A UAV may hover while a car or a user moves, so unknown words beat a plain title only where that is a sensor's.
        return !Placement.IsGuess || other.Placement.IsGuess || other.IsNoiseAroundZero;
    }

    /// <summary>
    /// Radians read as degrees give a tiny flight, at sea off Africa. Made-up flights are there too, but at 0°, 0° or another
    /// round place.
    /// </summary>
    private bool SeemsToBeRadians()
    {
        const double NearOrigin = 0.05,
            WidestM = 2000,
            TinyM = 20;
        static bool IsRound(double degrees) => Math.Abs(degrees - Math.Round(degrees, 1)) < 0.005;

        return _places is [var first, ..]
            && Array.TrueForAll(_places, place => Math.Abs(place.North) <= Math.PI / 2 && Math.Abs(place.East) <= Math.PI)
            && double.Hypot(first.East, first.North) > NearOrigin
            && (IsRound(first.East) && IsRound(first.North) ? SpanM is > 0 and < TinyM : SpanM < WidestM);
    }

    private Series DistancesM(int start) =>
        new(
            _eastM.Values.Zip(_northM.Values, (eastM, northM) =>
                (eastM - _eastM.Values[start], northM - _northM.Values[start]) is (double east, double north)
                    ? double.Hypot(east, north)
                    : default(double?)
            )
        );
}
