using MobilitySim.Optimization;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// Notices an optimiser on a carrier that can hardly ever succeed. At fixed power it must keep every ground user over the target, and
/// among hundreds one is nearly always in a fade, however well each is served.
/// </summary>
internal sealed class FallbackWatch(ScenarioSettings settings)
{
    private const int FewestTicks = 100;
    private const double MostTicksMissed = 0.8;

    private readonly bool _applies =
        settings.HasCarrier()
        && settings is { Power.Control: PowerMode.Fixed, Optimizer.Controller: null }
        && settings.Optimizer.Solver.Optimises();

    private long _ticks;
    private long _ticksMissedInSilence;

    public string? Check(TickResult result)
    {
        _ticks++;
        _ticksMissedInSilence += result.Ground.Tally.MissedInSilence > 0 ? 1 : 0;
        return _applies && _ticks >= FewestTicks && _ticksMissedInSilence > MostTicksMissed * _ticks
            ? $"some ground user has been under its target on {100.0 * _ticksMissedInSilence / _ticks:0} % of ticks even with the "
                + "UAVs silent, so the optimiser mostly falls back to nearest. --power optimize gives it a budget for harm instead."
            : null;
    }
}
