using MathNet.Numerics.Distributions;

namespace MobilitySim.Radio.Propagation;

/// <summary>A 3GPP path loss with its line-of-sight state, shadowing and antenna pattern. Sectors on one mast share the state and the shadowing.</summary>
internal sealed class CellularPropagation(PathLossModel model, double carrierGHz, IReadOnlyList<Station> stations, RandomStream random) : IPropagation
{
    private readonly Mast[] _masts = [.. stations.Select(station => new Mast(model, random.Fork((int)Math.Round(station.Position.X)).Fork((int)Math.Round(station.Position.Y))))];

    /// <summary>TR 38.901's element: 8 dBi, 65° wide both ways, at most 30 dB down. A station with no bearing has only the vertical cut.</summary>
    public static double ElementGainDbi(Station station, Position user)
    {
        (double forward, double right, double up) = station.DirectionTo(user);
        double elevationDeg = double.RadiansToDegrees(Math.Asin(Math.Clamp(up, -1, 1))), azimuthDeg = double.RadiansToDegrees(Math.Atan2(right, forward));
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
            if (station == 0 || stations[station].Position != stations[station - 1].Position)
            {
                LinkGeometry link = Link(station, user);
                bool lineOfSight = HasLineOfSight(station, user);
                lossDb = model.LossDb(link, lineOfSight) + (model.ShadowingDb(link, lineOfSight) * (lineOfSight ? _masts[station].Clear : _masts[station].Blocked).At(user));
            }

            gains[station] = Decibels.ToLinear(ElementGainDbi(stations[station], user) - lossDb);
        }
    }

    public bool HasLineOfSight(int station, Position user) =>
        model.LineOfSightProbability(Link(station, user)) is var probability && (probability >= 1 || Normal.CDF(0, 1, _masts[station].State.At(user)) < probability);

    private LinkGeometry Link(int station, Position user)
    {
        Position mast = stations[station].Position;
        return new LinkGeometry(mast.Z, user.Z, mast.DistanceM(user with { Z = mast.Z }), carrierGHz);
    }

    private sealed class Mast(PathLossModel model, RandomStream random)
    {
        public SpatialField State { get; } = new(model.Decorrelation.StateM, random.Fork(0));

        public SpatialField Clear { get; } = new(model.Decorrelation.LineOfSightM, random.Fork(1));

        public SpatialField Blocked { get; } = new(model.Decorrelation.BlockedM, random.Fork(2));
    }
}
