using System.Text.RegularExpressions;
using MobilitySim.Input;
using MobilitySim.Tests.Support;
using MobilitySim.Trajectories;

namespace MobilitySim.Tests.Trajectories;

/// <summary>One flight in layouts drawn at random, among columns that look like a flight's and are not.</summary>
public partial class LayoutTests
{
    private const int RowCount = 40;
    private const double StepS = 0.5,
        StartUnixS = 1_778_752_790,
        Latitude = -33.4,
        Longitude = -70.6;

    private static readonly Func<Random, Field[]>[] Places =
    [
        _ => [new("x_m", East), new("y_m", North)],
        _ => [new("pose.position.x", East), new("pose.position.y", North)],
        _ => [new("Vicon X (mm)", row => 1000 * East(row)), new("Vicon Y (mm)", row => 1000 * North(row))],
        _ => [new("x_filtered", East), new("y_filtered", North)],
        _ => [new("UTM_E", row => 350_000 + East(row)), new("UTM_N", row => 6_300_000 + North(row))],
        _ => [new("latitude", Lat), new("longitude", Lon)],
        _ => [new("nav_lat_smoothed", Lat), new("nav_lon_smoothed", Lon)],
        _ => [new("drone_lat", row => Lat(row) * Math.PI / 180), new("drone_lon", row => Lon(row) * Math.PI / 180)],
        _ => [new("lat", row => -Lat(row)), new("lon", row => -Lon(row)), new("N/S", _ => "S"), new("E/W", _ => "W")],
        _ => [new("lat", row => Ddmm(Lat(row))), new("lon", row => Ddmm(Lon(row)))],
    ];

    private static readonly Func<Random, Field[]>[] Times =
    [
        _ => [new("time_s", row => row * StepS)],
        _ => [new("MissionTimeElapsed [ms]", row => 1000 * row * StepS)],
        _ => [new("when", row => $"{Utc(row):yyyy-MM-ddTHH:mm:ss.fffZ}")],
        _ => [new("timestamp", row => $"{Utc(row):yyyyMMddHHmmssfff}")],
        _ => [new("t", row => $"+{row * StepS * 1e9:0.###e+00}ns")],
        _ => [new("stamp.sec", row => Math.Floor(StartUnixS + (row * StepS))), new("stamp.nanosec", row => row % 2 * 5e8)],
        _ =>
            [
                new("hour", row => (double)Utc(row).Hour),
                new("min", row => Utc(row).Minute),
                new("sec", row => Utc(row).Second + (row % 2 * StepS)),
            ],
        _ => [new("time", row => $"{Utc(row):HH:mm:ss}"), new("ms", row => Utc(row).Millisecond)],
        _ => [new("time", row => $"{Utc(row):HH:mm:ss}"), new("elapsed_s", row => row * StepS)],
    ];

    private static readonly Func<Random, Field[]>[] Heights =
    [
        _ => [new("alt_m", Up)],
        _ => [new("Altitude (ft)", row => Up(row) / 0.3048)],
        _ => [new("gps_alt", row => 540 + Up(row))],
        _ => [new("rel_alt", Up), new("altitude", row => 540 + Up(row))],
        _ => [new("altitude", row => Up(row) / 0.3048), new("altitude_m", Up)],
        _ => [new("fused_height_m", Up)],
    ];

    private static readonly Func<Random, Field[]>[] Distractions =
    [
        random =>
            [new("x", _ => random.NextDouble()), new("y", _ => random.NextDouble()), new("z", _ => 9.3 + random.NextDouble())],
        _ => [new("home_lat", _ => Latitude), new("home_lon", _ => Longitude), new("home_alt", _ => 540)],
        _ => [new("mast_lat", _ => Latitude + 0.01), new("mast_lon", _ => Longitude)],
        _ => [new("vel_x", row => 10 - (0.2 * row)), new("vel_y", row => 0.3 * row), new("vel_z", row => 0.1 * row)],
        _ => [new("width", _ => 1920), new("height", _ => 1080)],
        _ => [new("elevation", row => 540 + (0.02 * row))],
        _ => [new("azimuth", row => row), new("elevation", row => 0.5 * row)],
        _ => [new("battery_time_left", row => 900 - row)],
        random => [new("ping_time_ms", _ => random.Next(20, 90))],
        _ => [new("cell_id", row => 100 + (row / 15))],
        _ => [new("id", row => row)],
        _ => [new("mode", row => row < 12 ? "climb" : "cruise")],
        // No title tells these from the flight's own.
        _ => [new("odom2.x", row => 2 * North(row)), new("odom2.y", East)],
        _ => [new("sonar_height_m", row => 0.3 * Up(row))],
    ];

    [Fact]
    public void Every_layout_gives_the_flight_or_a_refusal_with_a_flag_that_does()
    {
        int refusedCount = 0;
        List<string> misread = [];
        for (int seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            int uavCount = 1 + random.Next(2);
            string table = Write(random, uavCount);

            List<string> settlingFlags = FlagsThatRead(table, uavCount, flags: "", triesLeft: 3);

            misread.AddRange(settlingFlags is [] ? [$"seed {seed}, under {table.Split('\n')[0]}: {Outcome(table)}"] : []);
            refusedCount += settlingFlags.Contains("") ? 0 : 1;
        }

        string.Join('\n', misread).Should().BeEmpty();
        refusedCount.Should().BeInRange(1, 60, "a few layouts are ambiguous, and most are not");
    }

    private static double East(int row) => 5 * Math.Min(row, 24);

    private static double North(int row) => 5 * Math.Max(0, row - 24);

    private static double Up(int row) => 3 * Math.Min(row, 20);

    private static double Lat(int row) => Latitude + (North(row) / 110_912);

    private static double Lon(int row) => Longitude + (East(row) / 93_029);

    private static double Ddmm(double degrees) => (100 * Math.Truncate(degrees)) + (degrees % 1 * 60);

    private static DateTime Utc(int row) => DateTime.UnixEpoch.AddSeconds(StartUnixS + (row * StepS));

    /// <summary>A second UAV flies the same path three seconds ahead, in rows between the first's or below them.</summary>
    private static string Write(Random random, int uavCount)
    {
        Field[] Draw(Func<Random, Field[]>[] kinds) => kinds[random.Next(kinds.Length)](random);

        Field[] place = Draw(Places);
        Field[] others =
        [
            .. Draw(Heights),
            .. Draw(Times),
            .. Enumerable.Range(0, random.Next(4)).SelectMany(_ => Draw(Distractions)),
        ];
        Field[] fields = [.. place.Concat(others).DistinctBy(field => field.Title)];
        random.Shuffle(fields);
        string[] names = ["icao24", "who", "drone"];
        string name = names[random.Next(names.Length)];
        bool isInterleaved = random.Next(2) == 0;
        char separator = ",\t"[random.Next(2)];
        IEnumerable<string> rows =
            from uav in Enumerable.Range(0, uavCount)
            from row in Enumerable.Range(0, RowCount)
            orderby isInterleaved ? row : uav
            let cells = fields.Select(field => field.At(place.Contains(field) ? row + (6 * uav) : row))
            select string.Join(separator, cells.Append($"u{uav}"));
        return string.Join('\n', rows.Prepend(string.Join(separator, fields.Select(field => field.Title).Append(name))));
    }

    /// <summary>No flag, if the table reads as it is; else those of its refusals that lead to the flight.</summary>
    private static List<string> FlagsThatRead(string table, int uavCount, string flags, int triesLeft)
    {
        try
        {
            TrackFile file = Tracks.Read(table, CaseFiles.Options(flags));
            return file.Tracks.Count == uavCount && file.Tracks.All(IsTheFlight) ? [flags] : [];
        }
        catch (BadInputException refusal) when (triesLeft > 0)
        {
            return Advice()
                .Matches(refusal.Message)
                .SelectMany(advice => FlagsThatRead(table, uavCount, $"{flags} {advice.Value}".Trim(), triesLeft - 1))
                .ToList();
        }
    }

    private static bool IsTheFlight(Track track) =>
        track.Fixes.Count == RowCount
        && Math.Abs(track.DurationS - ((RowCount - 1) * StepS)) < 1e-3
        && Math.Abs(track.HorizontalPathM - (5 * (RowCount - 1))) < 0.5
        && track.Fixes.Index().All(fix => Math.Abs(fix.Item.AltitudeM - Up(fix.Index)) < 1e-3)
        && (!track.IsGeographic || track.Fixes[0].Geo.DistanceM(new GeoPoint(Latitude, Longitude)) < 31);

    private static string Outcome(string table)
    {
        try
        {
            TrackFile file = Tracks.Read(table);
            return $"{file.Tracks.Count} tracks from {file.Source}; {string.Join("; ", file.Warnings)}";
        }
        catch (BadInputException refusal)
        {
            return refusal.Message;
        }
    }

    [GeneratedRegex(@"--column \w+=[^\s,;]+( --column \w+=[^\s,;]+)?")]
    private static partial Regex Advice();

    private sealed record Field(string Title, Func<int, string> At)
    {
        public Field(string title, Func<int, double> number)
            : this(title, row => $"{number(row):0.############}") { }
    }
}
