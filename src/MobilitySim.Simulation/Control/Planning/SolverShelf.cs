using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Optimization.Heights;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>Makes each solver when it is first needed, and keeps it for its buffers.</summary>
/// <param name="options">For the built-in solvers.</param>
/// <param name="own">A library user's solver, which stands in for all of them.</param>
internal sealed class SolverShelf(SolverOptions options, Func<ISolver>? own)
{
    private readonly Dictionary<SolverKind, ISolver> _solvers = [];
    private ISolver? _keeping;

    public bool IsUsersOwn => own is not null;

    /// <summary>Leaves the association in force as it is.</summary>
    public ISolver Keeping => _keeping ??= Solvers.Create(SolverKind.A3, options);

    public ISolver Of(SolverKind kind)
    {
        if (!_solvers.TryGetValue(kind, out ISolver? solver))
        {
            _solvers[kind] = solver = own is null ? Solvers.Create(kind, options) : new HeightControlSolver(own());
        }

        return solver;
    }
}
