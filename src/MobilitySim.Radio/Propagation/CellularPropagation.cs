using MathNet.Numerics.Distributions;

namespace MobilitySim.Radio.Propagation;

/// <summary>
/// A 3GPP path loss with its line-of-sight state, shadowing and antenna pattern. Sectors on one mast share the state and
/// the shadowing.
/// </summary>
internal sealed class CellularPropagation : IPropagation
{
    private const int State = 0,
        Clear = 1,
        Blocked = 2,
        FieldCount = 3;

    private readonly PathLossModel _model;
    private readonly double _carrierGHz;
    private readonly IReadOnlyList<Station> _stations;
    private readonly SpatialField[][] _fields;
    private (Position Known, double?[] Values, RandomStream? Random)? _guess;

    public CellularPropagation(PathLossModel model, double carrierGHz, IReadOnlyList<Station> stations, RandomStream random)
    {
        (_model, _carrierGHz, _stations) = (model, carrierGHz, stations);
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
        double elevationDeg = double.RadiansToDegrees(Math.Asin(Math.Clamp(up, -1, 1))),
            azimuthDeg = double.RadiansToDegrees(Math.Atan2(right, forward));
        if (station.BearingDeg is null)
        {
            (elevationDeg, azimuthDeg) = (elevationDeg + station.TiltDeg, 0);
        }

        return 8 - Math.Min(12 * ((elevationDeg * elevationDeg) + (azimuthDeg * azimuthDeg)) / (65 * 65), 30);
    }

    public void Gains(Position user, Span<double> gains)
    {
        double lossDb = 0;
        for (int station = 0; station < gains.Length; station++)
        {
            if (station == 0 || _stations[station].Position != _stations[station - 1].Position)
            {
                LinkGeometry link = Link(station, user);
                bool lineOfSight = HasLineOfSight(station, user);
                lossDb =
                    _model.LossDb(link, lineOfSight)
                    + (_model.ShadowingDb(link, lineOfSight) * Field(station, lineOfSight ? Clear : Blocked, user));
            }

            gains[station] = Decibels.ToLinear(ElementGainDbi(_stations[station], user) - lossDb);
        }
    }

    public bool HasLineOfSight(int station, Position user) =>
        _model.LineOfSightProbability(Link(station, user)) is var probability
        && (probability >= 1 || Normal.CDF(0, 1, Field(station, State, user)) < probability);

    public IPropagation GuessFrom(Position known, RandomStream? random)
    {
        var guess = (CellularPropagation)MemberwiseClone();

        // Guesses made from a guess share what was measured, so a forecast works that out once.
        double?[] values = _guess?.Known == known ? _guess.Value.Values : new double?[_stations.Count * FieldCount];
        guess._guess = (known, values, random);
        return guess;
    }

    private double Field(int station, int kind, Position user)
    {
        SpatialField field = _fields[station][kind];
        if (_guess is not var (known, values, random))
        {
            return field.At(user);
        }

        double measured = values[(station * FieldCount) + kind] ??= field.At(known);
        return field.Guess(
            user.DistanceM(known),
            measured,
            random is null ? 0 : Normal.Sample(Stream(random, station, kind), 0, 1)
        );
    }

    /// <summary>Keyed by the mast's place, so that neither the order of the stations nor their sectors matter.</summary>
    private RandomStream Stream(RandomStream random, int station, int kind) =>
        random
            .Fork((int)Math.Round(_stations[station].Position.X))
            .Fork((int)Math.Round(_stations[station].Position.Y))
            .Fork(kind);

    private LinkGeometry Link(int station, Position user)
    {
        Position mast = _stations[station].Position;
        return new LinkGeometry(mast.Z, user.Z, mast.DistanceM(user with { Z = mast.Z }), _carrierGHz);
    }
}
