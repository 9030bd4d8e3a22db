namespace MobilitySim.Trajectories;

/// <summary>What a file left open and its reader had to assume. The cleaning checks each against the flight.</summary>
[Flags]
internal enum Unstated
{
    None = 0,

    /// <summary>The times are bare numbers, still as written.</summary>
    TimeUnit = 1,

    /// <summary>x and y were taken as metres.</summary>
    LengthUnit = 2,

    /// <summary>The altitudes were taken as metres.</summary>
    HeightUnit = 4,

    /// <summary>x, y and z were taken as east, north and up.</summary>
    Axes = 8,

    /// <summary>The altitudes were taken as above the ground.</summary>
    Reference = 16,

    /// <summary>All positions were taken as one UAV's.</summary>
    Uavs = 32,

    /// <summary>Each line was taken as a UAV of its own.</summary>
    Pieces = 64,

    /// <summary>The latitudes and longitudes were taken as degrees, on no better word than a title's.</summary>
    AngleUnit = 128,
}
