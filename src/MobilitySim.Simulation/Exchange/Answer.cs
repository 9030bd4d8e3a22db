using MobilitySim.Optimization;

namespace MobilitySim.Simulation.Exchange;

/// <param name="HeightM">Null sends the UAV back to its plan.</param>
internal readonly record struct HeightOrder(double? HeightM);

/// <summary>
/// What a user's controller has said, before it is filled in. A list that is null, or a null in one, holds what was decided
/// before.
/// </summary>
internal sealed record Answer
{
    public static Answer Hold { get; } = new();

    public int?[]? Stations { get; init; }

    public double?[]? LevelsDb { get; init; }

    public HeightOrder?[]? Heights { get; init; }

    /// <summary>The built-in solver that is to decide, in place of any list.</summary>
    public SolverKind? Use { get; init; }

    /// <summary>How long that solver should plan for. Null leaves it to the trigger.</summary>
    public TimeSpan? UseFor { get; init; }

    public bool IsHold => this == Hold;
}
