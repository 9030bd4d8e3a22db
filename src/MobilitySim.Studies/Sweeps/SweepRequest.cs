using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Sweeps;

/// <summary>A setting that a sweep varies.</summary>
/// <param name="Key">Such as <c>Csi:ErrorVariance</c>.</param>
/// <param name="Values">As the user wrote them.</param>
/// <param name="Place">The flag that gave them.</param>
internal sealed record Axis(string Key, IReadOnlyList<string> Values, string Place);

/// <summary>What to sweep: every further axis × solvers × (periods, distances and rate falls) × seeds.</summary>
internal sealed record SweepRequest(
    SettingLayers Layers,
    Axis Solvers,
    IReadOnlyList<Axis> Timings,
    IReadOnlyList<Axis> FurtherAxes,
    int SeedCount
)
{
    public Tolerances Tolerances { get; init; } = new();

    /// <summary>A user's own. They join the solvers, whether or not those name them.</summary>
    public IReadOnlyList<StudyController> Controllers { get; init; } = [];
}
