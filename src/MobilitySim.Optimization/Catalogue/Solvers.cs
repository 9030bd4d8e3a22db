using MobilitySim.Optimization.Bilayer;
using MobilitySim.Optimization.Exact;
using MobilitySim.Optimization.Exhaustive;
using MobilitySim.Optimization.Feedback;
using MobilitySim.Optimization.Heights;
using MobilitySim.Optimization.Local;
using MobilitySim.Optimization.Nearest;
using MobilitySim.Optimization.Power;
using MobilitySim.Optimization.Predictive;
using MobilitySim.Radio.Beams;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Catalogue;

internal static class Solvers
{
    public const int DefaultPassBudget = 20_000;
    public const double DefaultGroundRisk = 0.2;

    public static ISolver Create(SolverKind kind, SolverOptions? options = null)
    {
        options ??= new SolverOptions();
        ISolver solver = kind switch
        {
            SolverKind.Exact => new HeightControlSolver(
                new BalancingSolver(new ExactSolver(new VectorKernel(), options.PassBudget), options.PassBudget)
            ),
            SolverKind.Nearest => new HeightControlSolver(new NearestSolver(new VectorKernel())),
            SolverKind.A3 => new HeightControlSolver(new KeepingSolver(new VectorKernel())),
            SolverKind.Exhaustive => new HeightControlSolver(new ExhaustiveSolver(new VectorKernel())),
            SolverKind.Predictive => new PredictiveSolver(options.GroundRisk, options.PassBudget, options.TriesAllPairs),
            SolverKind.Bilayer => new BalancingSolver(new BilayerSolver(options.BilayerRestarts), options.PassBudget)
            {
                StartsFromItsAnswer = true,
            },
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
        solver = options.FreesPowers
            ? new PowerControlSolver(solver, isJoint: kind == SolverKind.Exact, options.PassBudget)
            : solver;
        solver = options.LeastGainBpsHz > 0 && kind.Optimises() ? new ReluctantSolver(solver, options.LeastGainBpsHz) : solver;
        solver = options.Feedback is FeedbackRule rule ? new SettledFeedbackSolver(solver, rule) : solver;
        return solver.Through(options.Beams);
    }

    /// <summary>The same choice, with the SINRs that these beams give.</summary>
    public static ISolver Through(this ISolver solver, BeamDesign beams) =>
        beams == BeamDesign.Mmse ? solver : new OtherBeamsSolver(solver, beams);

    /// <summary>Why the solver cannot take a problem of this size, or null if it can.</summary>
    public static string? Refusal(SolverKind kind, int stationCount, int uavCount) =>
        kind switch
        {
            SolverKind.Exhaustive when Math.Pow(stationCount, uavCount) > ExhaustiveSolver.MostAssociations =>
                $"exhaustive would try {stationCount}^{uavCount} associations, and its limit is "
                    + $"{ExhaustiveSolver.MostAssociations:N0}; use exact",
            SolverKind.Bilayer when stationCount * uavCount > BilayerSolver.MostLinks =>
                $"bilayer would relax {stationCount} × {uavCount} links, and its limit is {BilayerSolver.MostLinks}; use exact",
            _ => null,
        };
}
