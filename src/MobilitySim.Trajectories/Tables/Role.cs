namespace MobilitySim.Trajectories.Tables;

/// <summary>A meaning that a column can have.</summary>
/// <param name="Name">What <c>--column</c> and <c>--unit</c> call it.</param>
/// <param name="Units">The factor from each accepted unit to SI units or degrees. The first is assumed where none is given.</param>
/// <param name="Headers">Headers that mean it, best first, in lower case and without punctuation or unit.</param>
internal sealed record Role(string Name, IReadOnlyList<(string Name, double Factor)> Units, params string[] Headers)
{
    public static readonly (string, double)[] NoUnits = [];

    public static readonly (string, double)[] Lengths =
    [
        .. Spelt(1, "m", "meter", "meters", "metre", "metres"),
        .. Spelt(0.3048, "ft", "feet", "foot"),
        .. Spelt(1000, "km"),
        .. Spelt(0.01, "cm"),
        .. Spelt(0.001, "mm"),
    ];

    public static readonly (string, double)[] Angles =
    [
        .. Spelt(1, "deg", "degree", "degrees", "°", "dd", "wgs84"),
        .. Spelt(180 / Math.PI, "rad", "radians"),
        .. Spelt(1e-7, "e7", "dege7"),
    ];

    public static readonly (string, double)[] Times =
    [
        .. Spelt(1, "s", "sec", "secs", "second", "seconds"),
        .. Spelt(1e-3, "ms", "msec", "millis", "millisecond", "milliseconds"),
        .. Spelt(1e-6, "us", "µs", "μs", "usec", "microsecond", "microseconds"),
        .. Spelt(1e-9, "ns", "nanoseconds"),
        .. Spelt(60, "min", "minute", "minutes"),
        .. Spelt(3600, "h", "hours"),
        .. Spelt(1, "utc", "gmt", "local", "iso", "iso8601", "dmy", "mdy"),
    ];

    public static readonly (string, double)[] Speeds =
    [
        .. Spelt(1, "m/s", "mps"),
        .. Spelt(1 / 3.6, "km/h", "kmh", "kph"),
        .. Spelt(0.44704, "mph"),
        .. Spelt(1852.0 / 3600, "kn", "kt", "kts", "knots"),
    ];

    public static Role Latitude { get; } = new("lat", Angles, "lat", "latitude", "osdlatitude", "gpslat", "gpslatitude");

    public static Role Longitude { get; } =
        new("lon", Angles, "lon", "longitude", "lng", "long", "osdlongitude", "gpslon", "gpslng", "gpslongitude");

    public static Role X { get; } = new("x", Lengths, "x", "east", "posx", "xpos");

    public static Role Y { get; } = new("y", Lengths, "y", "north", "posy", "ypos");

    public double? Factor(string unit) =>
        Units.Where(known => known.Name == unit).Select(known => (double?)known.Factor).FirstOrDefault();

    private static IEnumerable<(string, double)> Spelt(double factor, params string[] names) =>
        names.Select(name => (name, factor));
}
