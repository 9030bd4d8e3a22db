using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace MobilitySim.Simulation.Settings;

internal sealed class NetworkSettings
{
    [Description("Antennas at each station.")]
    [Range(1, Limits.MostAntennas)]
    public int Antennas { get; set; } = 8;

    [Description("Rows in each station's array: 1 is linear, more is planar.")]
    [Range(1, Limits.MostAntennas)]
    public int ArrayRows { get; set; } = 1;

    [Description("The stations. None: three, 200 m from the centre and facing it.")]
    public List<StationSettings> Stations { get; set; } = [];

    [Description("The ground users. None: dropped by seed.")]
    public List<GroundUserSettings> GroundUsers { get; set; } = [];

    [Description("How many ground users are dropped in each station's area.")]
    [Range(0, Limits.MostAntennas)]
    public int GroundUsersPerStation { get; set; } = 4;

    [Description("Side of the square in which they are dropped. Unset: the stations and 100 m around, at least 600.")]
    [Range(1.0, 1e7)]
    public double? GroundAreaM { get; set; }

    [Description("Latitude of x = y = 0. Unset: the middle of a geographic flight.")]
    [Range(-90.0, 90.0)]
    public double? OriginLatitude { get; set; }

    [Description("Longitude of x = y = 0.")]
    [Range(-180.0, 180.0)]
    public double? OriginLongitude { get; set; }
}

/// <summary>A place, given either in the local frame or in degrees.</summary>
internal abstract class PlaceSettings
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

internal sealed class StationSettings : PlaceSettings
{
    [Description("The array's height above the ground.")]
    [Range(0.0, 1000.0)]
    public double HeightM { get; set; } = 25;

    [Description("Where the array faces, clockwise from north.")]
    [Range(-360.0, 360.0)]
    public double BearingDeg { get; set; }
}

internal sealed class GroundUserSettings : PlaceSettings
{
    [Description("Height above the ground.")]
    [Range(0.0, 1000.0)]
    public double HeightM { get; set; }

    [Description("The serving station's index. Unset: the nearest.")]
    [Range(0, Limits.MostStations - 1)]
    public int? Station { get; set; }
}
