using MobilitySim.Optimization.Exact;
using MobilitySim.Optimization.Exhaustive;
using MobilitySim.Optimization.Nearest;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization;

internal enum SolverKind
{
    Exact,
    Nearest,
    Exhaustive,
}

internal static class Solvers
{
    public const int DefaultPassBudget = 20_000;

    public static ISolver Create(SolverKind kind, int passBudget = DefaultPassBudget) => kind switch
    {
        SolverKind.Exact => new ExactSolver(new VectorKernel(), passBudget),
        SolverKind.Nearest => new NearestSolver(new VectorKernel()),
        SolverKind.Exhaustive => new ExhaustiveSolver(new VectorKernel()),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>Why the solver cannot take a problem of this size, or null if it can.</summary>
    public static string? Refusal(SolverKind kind, int stationCount, int uavCount) =>
        kind == SolverKind.Exhaustive && Math.Pow(stationCount, uavCount) > ExhaustiveSolver.MostAssociations
            ? $"exhaustive would try {stationCount}^{uavCount} associations, and its limit is {ExhaustiveSolver.MostAssociations:N0}; use exact"
            : null;
}
