namespace MobilitySim.Trajectories.Tables;

/// <summary>One spelling of a unit, and its factor to SI units or degrees.</summary>
internal sealed record Unit(string Name, double Factor)
{
    public static readonly Unit[] None = [];

    public static readonly Unit[] Lengths =
    [
        .. Spelt(1, "m", "meter", "meters", "metre", "metres"),
        .. Spelt(0.3048, "ft", "feet", "foot"),
        .. Spelt(1000, "km", "kilometers", "kilometres"),
        .. Spelt(0.1, "dm", "decimeters", "decimetres"),
        .. Spelt(0.01, "cm", "centimeters", "centimetres"),
        .. Spelt(0.001, "mm", "millimeters", "millimetres"),
    ];

    public static readonly Unit[] Angles =
    [
        .. Spelt(1, "deg", "degree", "degrees", "°", "dd", "wgs84", "dms", "ddmm"),
        .. Spelt(1, "decimal", "decimal degrees", "degs", "º", "wgs 84", "wgs-84", "epsg:4326"),
        .. Spelt(180 / Math.Pow(2, 31), "semicircles"),
        .. Spelt(180 / Math.PI, "rad", "radian", "radians"),
        .. Spelt(1e-7, "e7", "dege7"),
        .. Spelt(1e-6, "e6", "dege6"),
    ];

    public static readonly Unit[] Latitudes = [.. Angles, new("degrees_south", -1)];

    public static readonly Unit[] Longitudes = [.. Angles, new("degrees_west", -1)];

    public static readonly Unit[] Times =
    [
        .. Spelt(1, "s", "sec", "secs", "second", "seconds"),
        .. Spelt(1e-3, "ms", "msec", "msecs", "millisec", "millis", "millisecond", "milliseconds"),
        .. Spelt(1e-6, "us", "µs", "μs", "usec", "usecs", "micros", "microsecond", "microseconds"),
        .. Spelt(1e-9, "ns", "nsec", "nsecs", "nanosec", "nanos", "nanosecond", "nanoseconds"),
        .. Spelt(60, "min", "mins", "minute", "minutes"),
        .. Spelt(3600, "h", "hr", "hrs", "hour", "hours"),
        .. Spelt(86_400, "days", "day"),
        .. Spelt(1, "utc", "gmt", "local", "iso", "iso8601", "dmy", "mdy", "ymd", "hh:mm", "mm:ss", "hh:mm:ss"),
        .. Spelt(1, "hhmmss", "yyyymmddhhmmss", "txt", "ss"),
        .. Spelt(60, "mm"),
        .. Spelt(3600, "hh"),
    ];

    public static readonly Unit[] Speeds =
    [
        .. Spelt(1, "m/s", "mps", "m/sec"),
        .. Spelt(1 / 3.6, "km/h", "kmh", "kph", "km/hr"),
        .. Spelt(0.44704, "mph"),
        .. Spelt(1852.0 / 3600, "kn", "kt", "kts", "knots"),
    ];

    /// <summary>How it ends a squeezed header.</summary>
    public string Suffix { get; } = Title.Squeeze(Name);

    public static bool IsKnown(string name) =>
        new[] { Lengths, Latitudes, Longitudes, Times, Speeds }.Any(units => units.Any(unit => unit.Name == name));

    private static IEnumerable<Unit> Spelt(double factor, params string[] names) => names.Select(name => new Unit(name, factor));
}
