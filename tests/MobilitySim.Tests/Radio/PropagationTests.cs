using MathNet.Numerics.Statistics;
using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Radio;

public class PropagationTests
{
    private static readonly Station[] OneMast = [new(new Position(0, 0, 25))];

    [Theory]
    [InlineData("UMa", 50, 500, 2, 0.8887, 93.41, 113.04)]
    [InlineData("UMi", 50, 500, 2, 0.3789, 94.71, 120.21)]
    [InlineData("RMa", 30, 1000, 0.7, 0.9087, 93.07, 98.86)]
    public void Aerial_links_meet_the_check_values(
        string name,
        double heightM,
        double rangeM,
        double carrierGHz,
        double probability,
        double clearDb,
        double blockedDb
    )
    {
        PathLossModel model = Model(name);
        var link = new LinkGeometry(model.UsualStationHeightM, heightM, rangeM, carrierGHz);

        model.LineOfSightProbability(link).Should().BeApproximately(probability, 1e-4);
        model.LossDb(link, true).Should().BeApproximately(clearDb, 0.006);
        model.LossDb(link, false).Should().BeApproximately(blockedDb, 0.006);
    }

    [Fact]
    public void Terrestrial_links_meet_the_vectors() =>
        File.ReadLines(Places.Vector("tr38901-path-loss.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(row =>
                Math.Abs(
                    Model(row[0]).LossDb(new(row[3].Number(), row[4].Number(), row[5].Number(), row[2].Number()), row[1] == "LoS")
                        - row[6].Number()
                )
            )
            .Should()
            .HaveCount(36)
            .And.OnlyContain(errorDb => errorDb < 0.02);

    [Theory]
    [InlineData(90, 0, 100, 0, 0, 8)]
    [InlineData(90, 0, 100, 63.7070, 0, 5)]
    [InlineData(90, 0, -100, 0, 0, -22)]
    [InlineData(90, 10, 100, 0, -17.6327, 8)]
    [InlineData(90, 10, 100, 0, 41.4214, 5)]
    [InlineData(null, 10, -100, 0, 41.4214, 5)]
    public void The_element_is_3_dB_down_at_half_its_width_from_the_tilted_boresight(
        int? bearingDeg,
        double tiltDeg,
        double x,
        double y,
        double z,
        double expectedDbi
    ) =>
        CellularPropagation
            .ElementGainDbi(new Station(default, bearingDeg, TiltDeg: tiltDeg), new Position(x, y, z))
            .Should()
            .BeApproximately(expectedDbi, 1e-4);

    [Theory]
    [InlineData("UMa", 1.5, 100, 0.3477, 4, 6)]
    [InlineData("UMi", 50, 500, 0.3789, 3.033, 8)]
    [InlineData("RMa", 1.5, 500, 0.6126, 4, 8)]
    public void Over_many_seeds_line_of_sight_and_shadowing_have_their_stated_statistics(
        string name,
        double heightM,
        double rangeM,
        double probability,
        double clearDb,
        double blockedDb
    )
    {
        var place = new Position(rangeM, 0, heightM);
        var draws = Enumerable
            .Range(0, 6000)
            .Select(seed => new CellularPropagation(Model(name), 2, OneMast, new RandomStream((ulong)seed)))
            .ToLookup(
                propagation => propagation.HasLineOfSight(0, place),
                propagation => CellularPropagation.ElementGainDbi(OneMast[0], place) - GainDb(propagation, place)
            );

        (draws[true].Count() / 6000.0).Should().BeApproximately(probability, 0.02);
        foreach ((bool isClear, double deviationDb) in new[] { (true, clearDb), (false, blockedDb) })
        {
            draws[isClear]
                .Mean()
                .Should()
                .BeApproximately(Model(name).LossDb(new(25, heightM, rangeM, 2), isClear), 0.07 * deviationDb);
            draws[isClear].StandardDeviation().Should().BeApproximately(deviationDb, 0.05 * deviationDb);
        }
    }

    [Theory]
    [InlineData(10, 0.9296)]
    [InlineData(37, 0.3679)]
    [InlineData(150, 0)]
    public void The_field_decorrelates_over_its_distance(double apartM, double expected) =>
        Enumerable
            .Range(0, 8000)
            .Select(seed => new SpatialField(37, new RandomStream((ulong)seed)))
            .Average(field => field.At(new(5, 5, 50)) * field.At(new(5 + (0.6 * apartM), 5, 50 + (0.8 * apartM))))
            .Should()
            .BeApproximately(expected, 0.04);

    [Fact]
    public void The_same_place_gives_the_same_gain_and_nothing_flickers()
    {
        Position[] circle =
        [
            .. Enumerable
                .Range(0, 3000)
                .Select(metre => new Position(500 * Math.Cos(metre / 500.0), 500 * Math.Sin(metre / 500.0), 30)),
        ];
        CellularPropagation Fresh() => new(new UrbanMacro(), 2, OneMast, new RandomStream(1));
        CellularPropagation propagation = Fresh();
        var steps = circle
            .Select(place => (IsClear: propagation.HasLineOfSight(0, place), Db: GainDb(propagation, place)))
            .ToList();

        circle.Reverse().Select(place => GainDb(Fresh(), place)).Should().Equal(steps.Select(step => step.Db).Reverse());
        steps.Zip(steps.Skip(1)).Count(pair => pair.First.IsClear != pair.Second.IsClear).Should().BeInRange(5, 3000 / 50);
        steps
            .Zip(steps.Skip(1))
            .Where(pair => pair.First.IsClear == pair.Second.IsClear)
            .Max(pair => Math.Abs(pair.First.Db - pair.Second.Db))
            .Should()
            .BeLessThan(1);
    }

    private static PathLossModel Model(string name) =>
        name switch
        {
            "UMa" => new UrbanMacro(),
            "UMi" => new UrbanMicro(),
            _ => new RuralMacro(),
        };

    private static double GainDb(CellularPropagation propagation, Position place)
    {
        var gain = new double[1];
        propagation.Gains(place, gain);
        return Decibels.FromLinear(gain[0]);
    }
}
