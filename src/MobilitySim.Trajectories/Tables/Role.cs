namespace MobilitySim.Trajectories.Tables;

/// <summary>A meaning that a column can have.</summary>
/// <param name="name">What <c>--column</c> and <c>--unit</c> call it.</param>
/// <param name="units">The first is assumed where none is given.</param>
/// <param name="headers">Headers that mean it, best first, in lower case and without punctuation or unit.</param>
internal sealed class Role(string name, Unit[] units, params string[] headers)
{
    public static Role Latitude { get; } =
        new("lat", Unit.Latitudes, "lat", "latitude", "osdlatitude", "gpslat", "gpslatitude") { TakesAnyWords = true };

    public static Role Longitude { get; } =
        new("lon", Unit.Longitudes, Words("lon longitude lng long osdlongitude gpslon gpslng gpslongitude longtitude"))
        {
            TakesAnyWords = true,
        };

    public static Role X { get; } = new("x", Unit.Lengths, Words("x east posx xpos easting px tx pe e")) { TakesAnyWords = true };

    public static Role Y { get; } =
        new("y", Unit.Lengths, Words("y north posy ypos northing py ty pn n")) { TakesAnyWords = true };

    /// <summary>Latitude and longitude in one cell. Its unit is their order.</summary>
    public static Role Position { get; } =
        new(
            "position",
            [new("latlon", 1), new("lonlat", 1)],
            Words("latlon latlng latlong lonlat lnglat gps coordinates coordonnees coords location position wkt geometry")
        );

    public string Name => name;

    public Unit[] Units => units;

    public string[] Headers => headers;

    /// <summary>
    /// Whether a header may still mean this among words that are not known. Its values must then bear that out.
    /// </summary>
    public bool TakesAnyWords { get; init; }

    /// <summary>Words that make a header mean something else. Null for those of the table's subject.</summary>
    public string[]? ForeignWords { get; init; }

    /// <summary>Keeps a long list of headers to a few lines.</summary>
    public static string[] Words(params string[] lines) => [.. lines.SelectMany(line => line.Split(' '))];

    public double? Factor(string unit) => Array.Find(units, known => known.Name == unit)?.Factor;

    /// <summary>Splits a squeezed name, such as "heightft", into one of the headers and a unit.</summary>
    public (string Meaning, string? Unit)? Interpret(string squeezed)
    {
        if (headers.Contains(squeezed))
        {
            return (squeezed, null);
        }

        foreach (Unit unit in units)
        {
            bool endsInUnit = unit.Suffix.Length > 0 && squeezed.EndsWith(unit.Suffix, StringComparison.Ordinal);
            if (endsInUnit && squeezed[..^unit.Suffix.Length] is string meaning && headers.Contains(meaning))
            {
                return (meaning, unit.Name);
            }
        }

        return null;
    }
}
