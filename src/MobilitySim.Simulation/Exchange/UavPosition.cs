using MobilitySim.Radio;

namespace MobilitySim;

/// <summary>A place in the local frame.</summary>
/// <param name="EastM">Metres east of the origin.</param>
/// <param name="NorthM">Metres north of the origin.</param>
/// <param name="HeightM">Metres above the ground.</param>
public readonly record struct UavPosition(double EastM, double NorthM, double HeightM)
{
    /// <summary>Far beyond any flight, squares of distances would lose their meaning.</summary>
    internal bool IsFinite => Math.Abs(EastM) + Math.Abs(NorthM) + Math.Abs(HeightM) < 1e8;

    internal Position ToPosition() => new(EastM, NorthM, HeightM);

    internal static UavPosition Of(Position place) => new(place.X, place.Y, place.Z);
}
