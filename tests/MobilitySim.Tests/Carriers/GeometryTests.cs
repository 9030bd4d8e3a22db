using MathNet.Numerics.Statistics;
using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Carriers;

/// <summary>The column antenna, and what 19 sites of them give at each height.</summary>
public class GeometryTests
{
    private const string Hexagons = "Radio:Standard=lte Network:HexSites=19 Network:Sectors=3";
    private const string DownlinkOnly = $"{Hexagons} Network:GroundUsersPerStation=0 Optimizer:Solver=a3";

    [Fact]
    public void The_column_has_the_gain_of_ns3()
    {
        foreach (Dictionary<string, string> row in Places.VectorRows("column-gain-ns3.csv"))
        {
            var column = new AntennaColumn((int)row["elements"].Number(), row["spacing_wavelengths"].Number());
            var station = new Station(new Position(0, 0, 0), BearingDeg: 0, ArrayRows: 1, row["tilt_deg"].Number(), column);
            (double east, double north) = double.SinCosPi(row["azimuth_deg"].Number() / 180);
            (double up, double level) = double.SinCosPi(row["elevation_deg"].Number() / 180);
            var user = new Position(100 * level * east, 100 * level * north, 100 * up);

            double gainDbi = CellularPropagation.ElementGainDbi(station, user) + Decibels.FromLinear(station.ColumnGain(user));

            gainDbi.Should().BeApproximately(row["gain_dbi"].Number(), 0.05, "of {0}", string.Join(' ', row.Values));
        }
    }

    [Fact]
    public void The_downlink_over_the_central_cell_is_that_of_the_table()
    {
        Dictionary<string, Scenario[]> worlds = [];
        foreach (Dictionary<string, string> row in Places.VectorRows("downlink-geometry.csv"))
        {
            string settings = $"Radio:Propagation={row["propagation"]} Radio:CarrierGHz={row["carrier_ghz"]}";
            worlds[settings] = worlds.GetValueOrDefault(settings) ?? LoadedWorlds(settings);
            var samples = worlds[settings].SelectMany(world => CentralCell(world, row["height_m"].Number())).ToList();
            double[] sinrsDb = [.. samples.Select(sample => sample.SinrDb)];
            string name = $"{row["propagation"]} at {row["height_m"]} m";

            sinrsDb.Quantile(0.05).Should().BeApproximately(row["sinr_p5_db"].Number(), 1.2, name);
            sinrsDb.Median().Should().BeApproximately(row["sinr_p50_db"].Number(), 0.7, name);
            sinrsDb.Quantile(0.95).Should().BeApproximately(row["sinr_p95_db"].Number(), 1.2, name);
            samples
                .Select(sample => sample.GainDb)
                .Median()
                .Should()
                .BeApproximately(row["strongest_gain_p50_db"].Number(), 0.7, name);
        }
    }

    [Theory]
    [InlineData(50, 6.4, 3.4, 1.2, 0.8)]
    [InlineData(100, 5.5, 7.9, 2.3, 0.4)]
    [InlineData(150, 4.2, 5.1, 1.3, 0)]
    [InlineData(300, 3.7, 5.5, 1.5, 0)]
    public void Handovers_and_failures_a_minute_are_near_the_table(
        double heightM,
        double handovers,
        double atFullLoad,
        double atHalfLoad,
        double atQuarterLoad
    )
    {
        static void ShouldBeNear(double actual, double expected) =>
            actual.Should().BeInRange(Math.Min(expected / 2, expected - 0.5), Math.Max(expected * 2, expected + 0.5));
        double FailuresPerMin(double load) => Circles(heightM, $"Carrier:Load={load}").Average(run => run.FailuresPerMin());

        ShouldBeNear(
            Circles(heightM, "Carrier:QoutDb=-200").Average(run => 60 * run.Handovers / run.SimulatedSeconds),
            handovers
        );
        ShouldBeNear(FailuresPerMin(1), atFullLoad);
        ShouldBeNear(FailuresPerMin(0.5), atHalfLoad);
        ShouldBeNear(FailuresPerMin(0.25), atQuarterLoad);
    }

    [Theory]
    [InlineData("a3")]
    [InlineData("exact")]
    public void The_tick_moves_no_failure(string solver)
    {
        (long?, long?) Failures(double tickS)
        {
            string settings = $"{DownlinkOnly} Carrier:Load=1 Optimizer:Solver={solver} Simulation:Tick={tickS}";
            RunSummary run = Replay.Summary(settings, Circle(radiusM: 200, heightM: 100, durationS: 120));
            return (run.LinkFailures, run.HandoverFailures);
        }

        (long? Links, long? Handovers) usual = Failures(0.1);

        (usual.Links + usual.Handovers).Should().BeGreaterThan(5);
        Failures(0.05).Should().Be(usual);
        Failures(0.75).Should().Be(usual);
    }

    [Fact]
    public void A_default_run_on_20_MHz_has_a_median_near_those_of_measured_drones()
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            RunSummary run = Replay.Summary(
                $"{Hexagons} Carrier:BandwidthMHz=20 Simulation:Tick=1 Simulation:Seed={seed}",
                Circle(radiusM: 200, heightM: 80, durationS: 150)
            );

            run.MedianMinUavKbps.Should().BeInRange(22_000, 42_000);
        }
    }

    /// <summary>Sixteen minutes at 30 km/h, on four circles around the central mast, each with another seed.</summary>
    private static IEnumerable<RunSummary> Circles(double heightM, string settings) =>
        Enumerable
            .Range(1, 4)
            .Select(seed =>
                Replay.Summary(
                    $"{DownlinkOnly} Simulation:Tick=10 Simulation:Seed={seed} {settings}",
                    Circle(radiusM: 50 + (50 * seed), heightM, durationS: 240)
                )
            );

    private static Waypoint[] Circle(double radiusM, double heightM, int durationS) =>
        [
            .. from timeS in Enumerable.Range(0, durationS + 1)
            let angle = timeS * 30 / 3.6 / radiusM
            select new Waypoint(timeS, radiusM * Math.Cos(angle), radiusM * Math.Sin(angle), heightM),
        ];

    private static Scenario[] LoadedWorlds(string settings) =>
        [
            .. from seed in Enumerable.Range(1, 150)
            select Replay.Scenario($"{DownlinkOnly} Carrier:Load=1 Simulation:Seed={seed} {settings}", Replay.Hover(0, 0)),
        ];

    /// <summary>Places that are nearest to the central mast, and at least 35 m from it.</summary>
    private static IEnumerable<(double SinrDb, double GainDb)> CentralCell(Scenario scenario, double heightM)
    {
        Position[] masts = scenario.Network.StationPlaces;
        double spacingM = masts.Select(mast => double.Hypot(mast.X, mast.Y)).Where(distanceM => distanceM > 1).Min();
        var random = new Random(scenario.Settings.Simulation.Seed);
        double Anywhere() => spacingM * 1.2 * (random.NextDouble() - 0.5);
        for (int draw = 0; draw < 100; draw++)
        {
            var place = new Position(Anywhere(), Anywhere(), heightM);
            Position nearest = masts.MinBy(place.DistanceM);
            if (double.Hypot(nearest.X, nearest.Y) < 1 && double.Hypot(place.X, place.Y) >= 35)
            {
                var gains = new double[masts.Length];
                scenario.Network.Air.Gains(place, gains);
                int strongest = Array.IndexOf(gains, gains.Max());
                yield return (scenario.Band.Downlink.Levels(gains, strongest).SinrDb, Decibels.FromLinear(gains.Max()));
            }
        }
    }
}
