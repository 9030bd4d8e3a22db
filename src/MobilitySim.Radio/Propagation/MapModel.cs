using MathNet.Numerics.Distributions;
using MobilitySim.Radio.Maps;

namespace MobilitySim.Radio.Propagation;

/// <summary>
/// Gains from a radio map, whose cells are the stations. Its levels hold the antennas and the shadowing already. They are too smooth
/// to give a real flight's handovers, so each cell also has a random field, which the network does not know.
/// </summary>
/// <param name="map">The levels.</param>
/// <param name="referenceDb">The level at a gain of one.</param>
/// <param name="scatterDb">The random fields' deviation.</param>
internal sealed class MapModel(RadioMap map, double referenceDb, double scatterDb) : IPropagationModel
{
    private const double ScatterDistanceM = 10;

    public double UsualStationHeightM => 25;

    public double UsualSiteDistanceM => 500;

    public double GroundUserHeightM => 1.5;

    /// <summary>Where a map holds is no matter of height or range alone; see <see cref="RadioMap.Covers"/>.</summary>
    public (double LowestM, double HighestM) UavHeights => (0, double.PositiveInfinity);

    public double LongestRangeM => double.PositiveInfinity;

    public (ITruePropagation Air, ITruePropagation Ground) Around(Station[] stations, double carrierGHz, RandomStream random)
    {
        var truth = new Truth(this, [.. stations.Select((_, cell) => new SpatialField(ScatterDistanceM, random.Fork(cell)))]);
        return (truth, truth);
    }

    private void Predict(Position user, Span<double> levelsDb) => map.Predict(user, levelsDb);

    private double Gain(double levelDb, double scatter) => Decibels.ToLinear(levelDb - referenceDb + (scatterDb * scatter));

    private sealed class Truth(MapModel model, SpatialField[] fields) : ITruePropagation
    {
        public void Gains(Position user, Span<double> gains)
        {
            model.Predict(user, gains);
            for (int cell = 0; cell < gains.Length; cell++)
            {
                gains[cell] = model.Gain(gains[cell], fields[cell].At(user));
            }
        }

        /// <summary>A log does not tell, and in the air it is the rule.</summary>
        public bool HasLineOfSight(int station, Position user) => true;

        public IExpectedPropagation KnownFrom(Position measured) =>
            new Guess(model, fields, measured, Array.ConvertAll(fields, field => field.At(measured)), surprises: null);
    }

    /// <summary>The map, with the scatter as it is expected from one measured place. It reads the fields only there.</summary>
    /// <param name="model">The map.</param>
    /// <param name="fields">Only for how fast they change.</param>
    /// <param name="measured">The one place that is known.</param>
    /// <param name="values">The fields there.</param>
    /// <param name="surprises">Null for the likeliest guess.</param>
    private sealed class Guess(MapModel model, SpatialField[] fields, Position measured, double[] values, RandomStream? surprises)
        : IExpectedPropagation
    {
        public void Gains(Position user, Span<double> gains)
        {
            model.Predict(user, gains);
            double distanceM = user.DistanceM(measured);
            for (int cell = 0; cell < gains.Length; cell++)
            {
                double surprise = surprises is null ? 0 : Normal.Sample(surprises.Fork(cell), 0, 1);
                gains[cell] = model.Gain(gains[cell], fields[cell].Guess(distanceM, values[cell], surprise));
            }
        }

        public bool HasLineOfSight(int station, Position user) => true;

        public IPropagation Draw(RandomStream random, int fork) => new Guess(model, fields, measured, values, random.Fork(fork));
    }
}
