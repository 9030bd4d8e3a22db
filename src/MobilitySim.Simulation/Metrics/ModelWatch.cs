using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Simulation.Metrics;

/// <summary>Says, once for each kind, when a run leaves the ground on which its model holds.</summary>
internal sealed class ModelWatch(Scenario scenario, Action<string> warn)
{
    // The coherence time is 0.423 / f_D, which is this much path.
    private const double CoherenceWavelengths = 0.423, FarBeyondCoherence = 10;

    // A log of level flight at a limit wanders across it by this much.
    private const double HeightToleranceM = 0.5;

    private bool _warnedOfHeight;
    private bool _warnedOfBudget;
    private bool _warnedOfBeams;

    public void Add(TickResult result)
    {
        for (int index = 0; !_warnedOfHeight && index < result.Uavs.Length; index++)
        {
            UavResult uav = result.Uavs[index];
            if (uav.Position.Z is < PowerLaw.LowestAirHeightM - HeightToleranceM or > PowerLaw.HighestAirHeightM + HeightToleranceM)
            {
                _warnedOfHeight = true;
                warn($"UAV {Wording.Quote(scenario.Flights.Trajectories[uav.Uav].Name)} is at a height of {uav.Position.Z:0} m at {result.Tick.Time.TotalSeconds} s. "
                    + $"The propagation model assumes line of sight and is meant for {PowerLaw.LowestAirHeightM} to {PowerLaw.HighestAirHeightM} m, "
                    + "so rates outside those heights are extrapolated.");
            }
        }

        if (!_warnedOfBudget && result.Made is { Decision.CutShort: true })
        {
            _warnedOfBudget = true;
            warn($"At {result.Tick.Time.TotalSeconds} s the solver ran out of passes or stalled, and gave the best answer it had; see Optimizer:PassBudget.");
        }

        if (!_warnedOfBeams && result.StalestBeamWavelengths > FarBeyondCoherence * CoherenceWavelengths)
        {
            _warnedOfBeams = true;
            warn($"At {result.Tick.Time.TotalSeconds} s a beam is held for more than {FarBeyondCoherence} coherence times since its channel was sounded, "
                + "so the rates show stale beams more than a stale association. Real receivers refresh far sooner; see --beam-period and --csi-period.");
        }
    }
}
