using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Formats;
using MobilitySim.Trajectories.Sites;

namespace MobilitySim.Tests.Trajectories;

/// <summary>Holds the readers to a manifest of real files, whose figures come from independent readers.</summary>
public class RealFileTests
{
    // Where this project's rules differ from the manifest's: the fixes and the path that they lead to.
    private static readonly Dictionary<string, (int Fixes, double PathM)> Explained = new()
    {
        // Items after a jump that never ends are not flown.
        ["wpl/ardupilot_circuit.txt"] = (5, 2050.46),
        ["wpl/ardupilot_plockton.waypoints"] = (3, 16_724),

        // Separate tracks are not joined, which the manifest notes as 4,577 m.
        ["gpx/gpxpy_without_times.gpx"] = (296, 4577),

        // Each wait ends at a fix of its own.
        ["ns2-bonnmotion/ns3_bonnmotion.ns_movements"] = (12, 799.07),
    };

    // The manifest's column has the ground station's times. Its notes have these, by the vehicle's own clock.
    private static readonly Dictionary<string, string> OwnDurationsS = new()
    {
        ["tlog/uavlogviewer_vtol.tlog"] = "208.412",
        ["tlog/gesture_mav.tlog"] = "329.26",
    };

    [Fact]
    public void Every_flight_is_read_to_its_figures_and_replays()
    {
        Dictionary<string, string>[] rows =
        [
            .. Manifest().Where(row => !row["file"].StartsWith("cell-sites", StringComparison.Ordinal)),
        ];
        rows.Should().HaveCountGreaterThan(25);
        foreach (Dictionary<string, string> row in rows)
        {
            string name = row["file"];
            TrackFile file = TrackFiles.Read(Places.RealFlight(name), new ReadOptions());
            Track[] tracks = [.. name.StartsWith("gpx", StringComparison.Ordinal) ? file.Tracks : file.Tracks.Take(1)];
            (int fixes, double pathM) = Explained.GetValueOrDefault(name, ((int)row["fixes"].Number(), row["path_m"].Number()));

            tracks.Sum(track => track.FixesRead).Should().Be(fixes, name);
            tracks.Sum(track => track.HorizontalPathM).Should().BeApproximately(pathM, (0.01 * pathM) + 0.005, name);
            ShouldBeNear(tracks[0].DurationS, OwnDurationsS.GetValueOrDefault(name, row["duration_s"]), 0.001, name);
            ShouldBeNear(tracks[0].Fixes[0].North, row["first_lat"], 1e-7, name);
            ShouldBeNear(tracks[0].Fixes[0].East, row["first_lon"], 1e-7, name);
            ShouldBeNear(
                tracks[0].Fixes.Max(fix => fix.AltitudeM) - tracks[0].Fixes.Min(fix => fix.AltitudeM),
                Explained.ContainsKey(name) ? "" : row["alt_range_m"],
                0.1,
                name
            );

            double tickS = Math.Min(2, Math.Round(tracks[0].DurationS / 20, 3));
            SettingLayers layers = Replay
                .Layers($"Radio:Propagation=uma Simulation:Tick={tickS}")
                .With("Flight:Files:0", Places.RealFlight(name), "test");
            Scenario scenario = Scenario.Resolve(
                (file.Tracks.Count > 12 ? layers.With("Flight:Tracks:0", "0", "test") : layers).Bind()
            );
            Replay
                .Collect(scenario.Simulate)
                .SelectMany(result => result.Uavs)
                .Should()
                .NotBeEmpty(name)
                .And.OnlyContain(uav => double.IsFinite(uav.RateBpsHz), name);
        }
    }

    [Fact]
    public void Every_table_of_sites_is_read_to_its_figures_and_serves_a_flight()
    {
        foreach (
            Dictionary<string, string> row in Manifest()
                .Where(row => row["file"].StartsWith("cell-sites", StringComparison.Ordinal))
        )
        {
            List<Site> sites = [];
            new SiteTable(TrackFiles.Open(Places.RealFlight(row["file"])), new()).ForEach(sites.Add);
            SettingLayers layers = Replay.Layers(
                $"Radio:Propagation=uma Simulation:Duration=1 "
                    + $"Network:OriginLatitude={row["first_lat"]} Network:OriginLongitude={row["first_lon"]}"
            );
            Scenario scenario = Scenario.Resolve(layers.With("Network:Sites", Places.RealFlight(row["file"]), "test").Bind());

            (sites.Count, sites[0].North, sites[0].East)
                .Should()
                .Be(((int)row["fixes"].Number(), row["first_lat"].Number(), row["first_lon"].Number()));
            scenario.Network.Stations.Length.Should().BeInRange(3, 19);
            Replay.Collect(scenario.Simulate).MeanMinRate().Should().BePositive();
        }
    }

    private static void ShouldBeNear(double actual, string expected, double tolerance, string name)
    {
        if (expected.Length > 0)
        {
            actual.Should().BeApproximately(expected.Number(), tolerance, name);
        }
    }

    private static IEnumerable<Dictionary<string, string>> Manifest()
    {
        string[][] lines = [.. File.ReadLines(Places.RealFlight("manifest.tsv")).Select(line => line.Split('\t'))];
        return lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary());
    }
}
