using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>What a tuning compares, simplest first.</summary>
/// <param name="setup">The tuning.</param>
/// <param name="common">Its settings, with the handover rule's once those are chosen.</param>
internal sealed class Candidates(TuningSetup setup, SettingLayers common)
{
    private ScenarioSettings Settings => setup.Scenario.Settings;

    private PowerSettings Power => Settings.Power;

    private bool IsOwn => setup.Controller is not null;

    public Candidate[] List() => [.. SimpleRules(), .. Optimisers()];

    /// <summary><c>a3</c> under a power rule, at the period given or else its usual one.</summary>
    public Candidate Simple(PowerMode power, Period? period = null)
    {
        SettingLayers layers = common.Set("Heights", null).Set("Optimizer:Solver", SolverKind.A3);
        layers = layers.Set(OptimizerSettings.ControllerKey, null);
        layers = layers.Set("Power:Control", power).Set("Power:Period", period).Set("Power:Trim", null);
        return new Candidate(layers, Knob.Of(power, Settings)) { IsSimple = true };
    }

    private IEnumerable<Candidate> SimpleRules()
    {
        yield return Simple(PowerMode.Fixed);
        if (Power.Control is PowerMode.Balance or PowerMode.Guard)
        {
            yield return Simple(Power.Control, Power.Period);
        }
        else if (Power.IsPlanned())
        {
            if (setup.TriesBalance)
            {
                yield return Simple(PowerMode.Balance);
            }

            // A network that is built for a fast loop could run the simple rules as fast.
            Period? loop = Power.Period ?? Power.Trim;
            if (loop?.Seconds(setup.Scenario.Tick) < PowerSettings.BalancePeriod.Seconds(setup.Scenario.Tick))
            {
                yield return Simple(PowerMode.Balance, loop);
                yield return Simple(PowerMode.Guard, loop);
            }
        }
    }

    private IEnumerable<Candidate> Optimisers()
    {
        SolverKind[] solvers = setup switch
        {
            { Controller: not null } => [Settings.Optimizer.Solver],
            { NamedSolver: SolverKind named } => [named],
            _ when Power.IsPlanned() => [SolverKind.A3, SolverKind.Exact, SolverKind.Predictive],
            _ => [SolverKind.Exact, SolverKind.Predictive],
        };
        foreach (SolverKind solver in solvers)
        {
            yield return Optimiser(solver, trim: null);
        }

        if (Power.IsPlannedAtUpdates() && (setup.TriesBalance || Power.Trim is not null))
        {
            yield return Optimiser(solvers[^1], Power.Trim ?? PowerSettings.BalancePeriod);
        }
    }

    private Candidate Optimiser(SolverKind solver, Period? trim) =>
        new(common.Set("Optimizer:Solver", solver).Set("Power:Trim", trim), Knob.Of(Power.Control, Settings))
        {
            HasPeriod = IsOwn || solver != SolverKind.A3 || Power.Period is null,
            LongestPeriodS = solver == SolverKind.Nearest && !IsOwn ? Recommender.SlowestPollingS : double.PositiveInfinity,
        };
}
