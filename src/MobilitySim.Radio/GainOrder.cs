namespace MobilitySim.Radio;

/// <summary>
/// On the border of two sectors or cells, their gains differ only by rounding. Such gains count as equal, and the station with
/// the lower index is taken, so that rounding causes no handover.
/// </summary>
internal static class GainOrder
{
    public static bool IsStrongerThan(this double gain, double other) => gain > other * (1 + 1e-11);

    public static bool IsStrongerThanDb(this double gainDb, double otherDb) => gainDb > otherDb + 1e-10;
}
