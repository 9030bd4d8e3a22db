using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim;

/// <summary>
/// Studies of many runs of a <see cref="Simulator"/>. They use all cores, write no files, and give the command line's figures.
/// A setting or file that cannot be used gives an <see cref="ArgumentException"/>.
/// </summary>
public static class SimulatorStudies
{
    private const string Place = nameof(Sweep);

    /// <summary>Does what <c>mobilitysim tune</c> does. Your controller takes the place of the optimisers.</summary>
    /// <param name="simulator">The flight and the network.</param>
    /// <param name="maxLoss">The share of the best rate that the period may lose. With a need, one point of that is allowed instead.</param>
    /// <param name="mostSeeds">The most seeds for choosing the period, at least 5; null for the usual number.</param>
    /// <param name="cancellation">Stops it with an <see cref="OperationCanceledException"/>.</param>
    public static TuningResult Tune(
        this Simulator simulator,
        double maxLoss = 0.05,
        int? mostSeeds = null,
        CancellationToken cancellation = default
    ) => TuneFor(protects: null, simulator, maxLoss, mostSeeds, cancellation);

    /// <summary>As <see cref="Tune"/>, but the loss is of the 5th percentile, as with <c>--goal p05</c>.</summary>
    public static TuningResult TuneP05(
        this Simulator simulator,
        double maxLoss = 0.05,
        int? mostSeeds = null,
        CancellationToken cancellation = default
    ) => TuneFor(RateGoal.P05, simulator, maxLoss, mostSeeds, cancellation);

    /// <summary>Does what <c>mobilitysim sweep</c> does.</summary>
    /// <param name="simulator">The flight and the network.</param>
    /// <param name="solvers">By name, such as <c>"exact"</c>. Your controller joins them as <c>"own"</c>.</param>
    /// <param name="periods">As settings spell them, such as <c>"500ms"</c> or <c>"never"</c>.</param>
    /// <param name="seeds">How many, counting up from the simulator's.</param>
    /// <param name="maxLoss">The share of the best rate that a recommended period may lose.</param>
    /// <param name="cancellation">Stops it with an <see cref="OperationCanceledException"/>.</param>
    public static SweepResult Sweep(
        this Simulator simulator,
        IEnumerable<string> solvers,
        IEnumerable<string> periods,
        int seeds = 24,
        double maxLoss = 0.05,
        CancellationToken cancellation = default
    )
    {
        CheckShare(maxLoss);
        (SettingLayers layers, Func<IController>? controller) = simulator.ForStudy;
        var request = new SweepRequest(
            layers,
            new Axis("Optimizer:Solver", [.. solvers], Place),
            [new Axis("Optimizer:Period", [.. periods], Place)],
            FurtherAxes: [],
            seeds
        )
        {
            Controllers = StudyController.Of(controller) is StudyController own ? [own] : [],
        };
        SweepPlan plan = Simulator.Checked(() => SweepGrid.Plan(request, _ => []));
        Dictionary<PieceId, SweepPiece> pieces = SweepRunner.RunAll(plan, cancellation);
        return new SweepResult(new SweepResults(plan.Manifest, pieces), new Tolerances(maxLoss));
    }

    private static TuningResult TuneFor(
        RateGoal? protects,
        Simulator simulator,
        double maxLoss,
        int? mostSeeds,
        CancellationToken cancellation
    )
    {
        CheckShare(maxLoss);
        ArgumentOutOfRangeException.ThrowIfLessThan(
            mostSeeds ?? TuningGoal.FewestSeeds,
            TuningGoal.FewestSeeds,
            nameof(mostSeeds)
        );
        var execution = new Execution(Environment.ProcessorCount, cancellation);
        (SettingLayers layers, Func<IController>? controller) = simulator.ForStudy;
        Tuned tuned = Simulator.Checked(() =>
        {
            var setup = new TuningSetup(layers, StudyController.Of(controller));
            var goal = new TuningGoal(maxLoss, mostSeeds, protects ?? TuningGoal.Usual(setup.Scenario.Settings));
            return new Tuner(setup, goal).Answers(execution).Last();
        });
        return new TuningResult(tuned, controller);
    }

    private static void CheckShare(double maxLoss)
    {
        if (maxLoss is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(maxLoss), maxLoss, "A loss is a share from 0 to 1, such as 0.05.");
        }
    }
}
