using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace MobilitySim.Scenarios.Settings;

internal enum MastChoice
{
    Along,
    Closest,
}

internal sealed class NetworkSettings
{
    [Description("Antennas at each station. Under lte: 2; under nr: 4.")]
    [Range(1, Limits.MostAntennas)]
    public int Antennas { get; set; } = 8;

    [Description("Rows in each station's array: 1 is linear, more is planar.")]
    [Range(1, Limits.MostAntennas)]
    public int ArrayRows { get; set; } = 1;

    [Description("The stations. None: three, 200 m from the centre and facing it.")]
    public List<StationSettings> Stations { get; set; } = [];

    [Description("A table or map of stations, or a register of cells. It replaces Stations and HexSites.")]
    [FilePath]
    public string? Sites { get; set; }

    [Description("That table's columns, each as ROLE=HEADER, where the headers do not tell.")]
    public List<string> SiteColumns { get; set; } = [];

    [Description("That table's units, each as ROLE=UNIT, where the headers do not tell.")]
    public List<string> SiteUnits { get; set; } = [];

    [Description("How far from the flight a cell may be and still be kept.")]
    [Range(1.0, 1e6)]
    public double SiteRadiusM { get; set; } = 3000;

    [Description("How many masts are kept from a register. Unset: as many as the routes need, and at least 19.")]
    [Range(1, Limits.MostStations)]
    public int? MostSites { get; set; }

    [Description("Which those are: the standard's around every stretch, or the closest to the flight, of any radio.")]
    public MastChoice Masts { get; set; } = MastChoice.Along;

    [Description(
        "A radio map's folder, as map writes it. Its cells replace all other stations, and the standard is lte unless set."
    )]
    [FilePath]
    public string? Map { get; set; }

    [Description("The deviation of the random field that each seed adds to each cell of the map; 0 for the map alone.")]
    [Range(0.0, 20.0)]
    public double MapScatterDb { get; set; } = 1.5;

    [Description("A hexagonal layout of 1, 7 or 19 sites. It replaces Stations.")]
    [Range(1, 19)]
    public int? HexSites { get; set; }

    [Description("Between hexagonal sites. Unset: 500, or 200 under umi and 1732 under rma.")]
    [Range(1.0, 1e5)]
    public double? SiteDistanceM { get; set; }

    [Description("1, or 3 to split each station that has no bearing into three sectors.")]
    [Range(1, 3)]
    public int Sectors { get; set; } = 1;

    [Description("The ground users. None: dropped by seed.")]
    public List<GroundUserSettings> GroundUsers { get; set; } = [];

    [Description("How many ground users are dropped in each station's area. Under a standard: 1.")]
    [Range(0, Limits.MostAntennas)]
    public int GroundUsersPerStation { get; set; } = 4;

    [Description("Side of the square in which they are dropped. Unset: the stations and 100 m around, at least 600.")]
    [Range(1.0, 1e7)]
    public double? GroundAreaM { get; set; }

    [Description(
        "They are dropped this near their stations instead; 0 for the square. Unset: a cell's radius among sparse sites."
    )]
    [Range(0.0, 1e5)]
    public double? GroundRadiusM { get; set; }

    [Description("Latitude of x = y = 0. Unset: the middle of a geographic flight.")]
    [Range(-90.0, 90.0)]
    public double? OriginLatitude { get; set; }

    [Description("Longitude of x = y = 0.")]
    [Range(-180.0, 180.0)]
    public double? OriginLongitude { get; set; }
}

/// <summary>A place, given either in the local frame or in degrees.</summary>
internal abstract record PlaceSettings
{
    [Description("Metres east.")]
    [Range(-1e7, 1e7)]
    public double? X { get; set; }

    [Description("Metres north.")]
    [Range(-1e7, 1e7)]
    public double? Y { get; set; }

    [Description("Degrees north, instead of X and Y.")]
    [Range(-90.0, 90.0)]
    public double? Latitude { get; set; }

    [Description("Degrees east, instead of X and Y.")]
    [Range(-180.0, 180.0)]
    public double? Longitude { get; set; }
}

internal sealed record StationSettings : PlaceSettings
{
    [Description("What results call it. Unset: its index.")]
    public string? Name { get; set; }

    [Description("The array's height above the ground. Unset: 25, or 10 under umi and 35 under rma.")]
    [Range(0.0, 1000.0)]
    public double? HeightM { get; set; }

    [Description("Where the array faces, clockwise from north. Unset: all round.")]
    [Range(-360.0, 360.0)]
    public double? BearingDeg { get; set; }

    [Description("Downtilt. Unset: 10; under a standard 12, or 6 with rma; 0 under the power law.")]
    [Range(-90.0, 90.0)]
    public double? TiltDeg { get; set; }

    [Description("Unset: Network:Antennas.")]
    [Range(1, Limits.MostAntennas)]
    public int? Antennas { get; set; }
}

internal sealed record GroundUserSettings : PlaceSettings
{
    [Description("Height above the ground. Unset: 1.5, or 0 under the power law.")]
    [Range(0.0, 1000.0)]
    public double? HeightM { get; set; }

    [Description("The serving station's index. Unset: the strongest.")]
    [Range(0, Limits.MostStations - 1)]
    public int? Station { get; set; }
}
