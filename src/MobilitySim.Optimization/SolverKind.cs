namespace MobilitySim.Optimization;

internal enum SolverKind
{
    Exact,
    Nearest,
    Predictive,
    A3,
    Bilayer,
    Exhaustive,
}

internal static class SolverKinds
{
    /// <summary>Whether the solver searches for a better least rate, as opposed to following signal strength.</summary>
    public static bool Optimises(this SolverKind kind) => kind is not (SolverKind.Nearest or SolverKind.A3);
}
