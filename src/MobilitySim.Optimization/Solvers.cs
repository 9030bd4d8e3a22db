using MobilitySim.Optimization.Bilayer;
using MobilitySim.Optimization.Exact;
using MobilitySim.Optimization.Exhaustive;
using MobilitySim.Optimization.Heights;
using MobilitySim.Optimization.Nearest;
using MobilitySim.Optimization.Predictive;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Kernel;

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

internal static class Solvers
{
    public const int DefaultPassBudget = 20_000;
    public const double DefaultGroundRisk = 0.2;

    /// <summary>Whether the solver searches for a better least rate, as opposed to following signal strength.</summary>
    public static bool Optimises(this SolverKind kind) => kind is not (SolverKind.Nearest or SolverKind.A3);

    public static ISolver Create(
        SolverKind kind,
        int passBudget = DefaultPassBudget,
        BeamDesign beams = BeamDesign.Mmse,
        double leastGainBpsHz = 0,
        double groundRisk = DefaultGroundRisk
    )
    {
        ISolver solver = kind switch
        {
            SolverKind.Exact => new HeightControlSolver(new ExactSolver(new VectorKernel(), passBudget)),
            SolverKind.Nearest => new HeightControlSolver(new NearestSolver(new VectorKernel())),
            SolverKind.A3 => new HeightControlSolver(new KeepingSolver(new VectorKernel())),
            SolverKind.Exhaustive => new HeightControlSolver(new ExhaustiveSolver(new VectorKernel())),
            SolverKind.Predictive => new PredictiveSolver(groundRisk, passBudget),
            SolverKind.Bilayer => new BilayerSolver(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
        solver = leastGainBpsHz > 0 && kind.Optimises() ? new ReluctantSolver(solver, leastGainBpsHz) : solver;
        return beams == BeamDesign.Mmse ? solver : new OtherBeamsSolver(solver, beams);
    }

    /// <summary>Leaves the association in force as it is, and chooses only the heights.</summary>
    public static ISolver Keeping(BeamDesign beams) => Create(SolverKind.A3, beams: beams);

    /// <summary>Why the solver cannot take a problem of this size, or null if it can.</summary>
    public static string? Refusal(SolverKind kind, int stationCount, int uavCount) =>
        kind switch
        {
            SolverKind.Exhaustive when Math.Pow(stationCount, uavCount) > ExhaustiveSolver.MostAssociations =>
                $"exhaustive would try {stationCount}^{uavCount} associations, and its limit is {ExhaustiveSolver.MostAssociations:N0}; use exact",
            SolverKind.Bilayer when stationCount * uavCount > BilayerSolver.MostLinks =>
                $"bilayer would relax {stationCount} × {uavCount} links, and its limit is {BilayerSolver.MostLinks}; use exact",
            _ => null,
        };
}
