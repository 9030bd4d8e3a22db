using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Optimization.Heights;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>Makes each solver when it is first needed, and keeps it for its buffers.</summary>
/// <param name="options">For the built-in solvers.</param>
/// <param name="own">A library user's solver, which stands in for all of them.</param>
internal sealed class SolverSet(SolverOptions options, Func<ISolver>? own)
{
    private readonly Dictionary<(SolverKind, bool), ISolver> _solvers = [];
    private ISolver? _own;

    public bool IsUsersOwn => own is not null;

    /// <summary>Leaves the association in force as it is.</summary>
    public ISolver Keeping => Built(SolverKind.A3, freesPowers: false);

    public ISolver Of(SolverKind kind, bool freesPowers) =>
        own is null ? Built(kind, freesPowers) : _own ??= new HeightControlSolver(own());

    private ISolver Built(SolverKind kind, bool freesPowers)
    {
        if (!_solvers.TryGetValue((kind, freesPowers), out ISolver? solver))
        {
            _solvers[(kind, freesPowers)] = solver = Solvers.Create(kind, options with { FreesPowers = freesPowers });
        }

        return solver;
    }
}
