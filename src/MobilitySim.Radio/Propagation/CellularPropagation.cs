using MathNet.Numerics.Distributions;

namespace MobilitySim.Radio.Propagation;

/// <summary>
/// A 3GPP path loss with its line-of-sight state, shadowing and antenna pattern. Sectors on one mast share the state and
/// the shadowing.
/// </summary>
internal sealed class CellularPropagation : ITruePropagation
{
    private const int State = 0,
        Clear = 1,
        Blocked = 2,
        FieldCount = 3;

    // The element is 30 dB down from 102.8° off its axis on, whose cotangent is a little over this.
    private const double CotangentOfBack = -0.23;

    private readonly PathLossModel _model;
    private readonly double _carrierGHz;
    private readonly Station[] _stations;
    private readonly SpatialField[][] _fields;

    public CellularPropagation(PathLossModel model, double carrierGHz, IReadOnlyList<Station> stations, RandomStream random)
    {
        (_model, _carrierGHz, _stations) = (model, carrierGHz, [.. stations]);
        double[] distancesM = [model.Decorrelation.StateM, model.Decorrelation.LineOfSightM, model.Decorrelation.BlockedM];
        _fields =
        [
            .. stations.Select(
                (_, station) =>
                    distancesM.Select((distanceM, kind) => new SpatialField(distanceM, Stream(random, station, kind))).ToArray()
            ),
        ];
    }

    /// <summary>
    /// TR 38.901's element: 8 dBi, 65° wide both ways, at most 30 dB down. A station with no bearing has only the vertical
    /// cut.
    /// </summary>
    public static double ElementGainDbi(Station station, Position user)
    {
        (double forward, double right, double up) = station.DirectionTo(user);
        if (station.BearingDeg is not null && forward < CotangentOfBack * Math.Abs(right))
        {
            return 8 - 30;
        }

        double elevationDeg = double.RadiansToDegrees(Math.Asin(Math.Clamp(up, -1, 1))),
            azimuthDeg = double.RadiansToDegrees(Math.Atan2(right, forward));
        if (station.BearingDeg is null)
        {
            (elevationDeg, azimuthDeg) = (elevationDeg + (station.Column is null ? station.TiltDeg : 0), 0);
        }

        return 8 - Math.Min(12 * ((elevationDeg * elevationDeg) + (azimuthDeg * azimuthDeg)) / (65 * 65), 30);
    }

    public void Gains(Position user, Span<double> gains) => Gains(user, gains, guess: null);

    public bool HasLineOfSight(int station, Position user) => HasLineOfSight(station, user, guess: null);

    public IExpectedPropagation KnownFrom(Position measured)
    {
        var values = new double[_stations.Length * FieldCount];
        Array.Fill(values, double.NaN);
        return new Guess(this, measured, values, surprises: null);
    }

    /// <summary>Whether the normal distribution at a value is under a probability. A logistic curve within 0.01 of it mostly tells.</summary>
    private static bool IsUnder(double value, double probability)
    {
        double roughly = 1 / (1 + Math.Exp(-1.702 * value));
        return (Math.Abs(roughly - probability) > 0.01 ? roughly : Normal.CDF(0, 1, value)) < probability;
    }

    private void Gains(Position user, Span<double> gains, Guess? guess)
    {
        LinkGeometry anyLink = AnyLink(user);
        double lossDb = 0;
        double columnGain = 1;
        for (int station = 0; station < gains.Length; station++)
        {
            if (station == 0 || _stations[station].Position != _stations[station - 1].Position)
            {
                LinkGeometry link = To(station, user, anyLink);
                bool lineOfSight = HasLineOfSight(station, user, link, guess);
                lossDb =
                    _model.LossDb(link, lineOfSight)
                    + (_model.ShadowingDb(link, lineOfSight) * Field(station, lineOfSight ? Clear : Blocked, user, guess));
            }

            bool isSameColumn = station > 0 && _stations[station].HasColumnOf(_stations[station - 1]);
            columnGain = isSameColumn ? columnGain : _stations[station].ColumnGain(user);
            gains[station] = Decibels.ToLinear(ElementGainDbi(_stations[station], user) - lossDb) * columnGain;
        }
    }

    private bool HasLineOfSight(int station, Position user, Guess? guess) =>
        HasLineOfSight(station, user, To(station, user, AnyLink(user)), guess);

    private bool HasLineOfSight(int station, Position user, in LinkGeometry link, Guess? guess) =>
        _model.LineOfSightProbability(link) is var probability
        && (probability >= 1 || IsUnder(Field(station, State, user, guess), probability));

    private double Field(int station, int kind, Position user, Guess? guess) =>
        guess?.Field(station, kind, user) ?? _fields[station][kind].At(user);

    /// <summary>Keyed by the mast's place, so that neither the order of the stations nor their sectors matter.</summary>
    private RandomStream Stream(RandomStream random, int station, int kind) =>
        random.Fork([(int)Math.Round(_stations[station].Position.X), (int)Math.Round(_stations[station].Position.Y), kind]);

    private LinkGeometry AnyLink(Position user) => new(StationHeightM: 0, user.Z, RangeM: 0, _carrierGHz);

    private LinkGeometry To(int station, Position user, in LinkGeometry anyLink)
    {
        Position mast = _stations[station].Position;
        return anyLink with { StationHeightM = mast.Z, RangeM = mast.DistanceM(user with { Z = mast.Z }) };
    }

    /// <summary>The propagation as it is expected from one measured place. It reads the true fields only there.</summary>
    /// <param name="truth">The model and its fields.</param>
    /// <param name="measured">The one place that is known.</param>
    /// <param name="values">The fields there, worked out on first use and shared with every draw; NaN until then.</param>
    /// <param name="surprises">Null for the likeliest guess.</param>
    private sealed class Guess(CellularPropagation truth, Position measured, double[] values, RandomStream? surprises)
        : IExpectedPropagation
    {
        public void Gains(Position user, Span<double> gains) => truth.Gains(user, gains, this);

        public bool HasLineOfSight(int station, Position user) => truth.HasLineOfSight(station, user, this);

        public IPropagation Draw(RandomStream random, int fork) => new Guess(truth, measured, values, random.Fork(fork));

        public double Field(int station, int kind, Position user)
        {
            SpatialField field = truth._fields[station][kind];
            ref double known = ref values[(station * FieldCount) + kind];
            known = double.IsNaN(known) ? field.At(measured) : known;
            double surprise = surprises is null ? 0 : Normal.Sample(truth.Stream(surprises, station, kind), 0, 1);
            return field.Guess(user.DistanceM(measured), known, surprise);
        }
    }
}
