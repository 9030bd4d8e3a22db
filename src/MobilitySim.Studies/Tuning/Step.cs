namespace MobilitySim.Studies.Tuning;

/// <summary>A step of a tuning, and about where in the whole work it lies.</summary>
internal sealed record Step(string Name, double From, double To)
{
    public static Step Controller { get; } = new("choosing the controller", 0, 0.12);

    public static Step Period { get; } = new("choosing the update period", 0.12, 0.55);

    public static Step Rival { get; } = new("tuning nearest to the same harm", 0.55, 0.58);

    public static Step SimplePeriod { get; } = new("choosing the simple rule's period", 0.58, 0.6);

    public static Step Measuring { get; } = new("measuring the answer on fresh seeds", 0.6, 0.7);

    public static Step Beams { get; } = new("finding how long beams may be held", 0.7, 0.83);

    public static Step PowerLoop { get; } = new("trying a power loop", 0.83, 1);
}
