using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Radio.Propagation;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Scoring;

/// <summary>
/// Says, once for each kind, when a run leaves the ground on which its model holds, or its figures lose their meaning.
/// </summary>
internal sealed class ModelWatch
{
    // The coherence time is 0.423 / f_D, which is this much path.
    private const double CoherenceWavelengths = 0.423;
    private const double FarBeyondCoherence = 10;
    private const int MostClockWarnings = 10;

    private readonly Position[] _stations;
    private readonly IReadOnlyList<string> _uavNames;
    private readonly Action<string> _warn;
    private readonly IPropagationModel _model;
    private readonly List<Func<TickResult, string?>> _unfired;
    private int _clockWarningCount;

    public ModelWatch(Scenario scenario, Action<string> warn)
    {
        ScenarioSettings settings = scenario.Settings;
        (_stations, _uavNames, _warn) = (scenario.Network.StationPlaces, scenario.UavNames, warn);
        _model = scenario.Network.Model;
        _unfired =
        [
            new GroundWatch(settings, scenario.TickCount).Check,
            new BudgetWatch(settings, scenario.TickCount).Check,
            new FallbackWatch(settings).Check,
            new MapWatch(scenario).Check,
            StaleBeams,
            CutShort,
            OutOfRange,
            OutOfHeights,
        ];
    }

    /// <summary>How a warning of something at a tick begins.</summary>
    public static string At(TimeSpan time) => $"At {time.TotalSeconds} s ";

    public void Add(TickResult result)
    {
        foreach (LiveEvent happened in result.Events)
        {
            if (OfClock(happened) is string warning && _clockWarningCount++ < MostClockWarnings)
            {
                _warn(At(result.Tick.Time) + warning);
            }
        }

        for (int index = _unfired.Count - 1; index >= 0; index--)
        {
            if (_unfired[index](result) is string warning)
            {
                _unfired.RemoveAt(index);
                _warn(At(result.Tick.Time) + warning);
            }
        }
    }

    private static string? OfClock(LiveEvent happened) =>
        happened switch
        {
            StallBegan stall => $"{stall.Describe()}. Positions that queued up are dropped as stale, "
                + "and nothing is measured until the feed is current again.",
            ClockStepped step => $"{step.Describe()}. No tick moves, and utc follows it from here on.",
            ClockParted parted => $"the system clock was found to be set. No tick moves, so {parted.Describe()}.",
            _ => null,
        };

    private static string? CutShort(TickResult result) =>
        result.Power?.CutShort == true || Array.Exists(result.Made, update => update.Solution.CutShort)
            ? "the solver ran out of passes or stalled, and gave the best answer it had; see Optimizer:PassBudget."
            : null;

    private static string? StaleBeams(TickResult result) =>
        result.StalestBeamWavelengths > FarBeyondCoherence * CoherenceWavelengths
            ? $"a beam is held for more than {FarBeyondCoherence} coherence times since its channel was sounded, so the rates "
                + "show stale beams more than a stale association. Real receivers refresh far sooner; see --beam-period and "
                + "--csi-period."
            : null;

    private string? OutOfHeights(TickResult result)
    {
        (double lowestM, double highestM) = _model.UavHeights;
        foreach (ref readonly UavResult uav in result.Uavs.AsSpan())
        {
            if (uav.Position.Z < lowestM - PowerLaw.HeightToleranceM || uav.Position.Z > highestM + PowerLaw.HeightToleranceM)
            {
                return $"{Name(uav)} is at a height of {uav.Position.Z:0} m. The propagation model is meant for {lowestM} to "
                    + $"{highestM} m, so rates outside those heights are extrapolated."
                    + (uav.Position.Z < lowestM ? " For low flight, use --propagation uma, umi or rma." : "");
            }
        }

        return null;
    }

    private string? OutOfRange(TickResult result)
    {
        double longestM = _model.LongestRangeM;
        foreach (ref readonly UavResult uav in result.Uavs.AsSpan())
        {
            double distanceM = uav.Position.DistanceM(_stations[uav.Station]);
            if (distanceM > longestM)
            {
                return $"{Name(uav)} is {distanceM / 1000:N1} km from its station. That is more than "
                    + $"{longestM / 1000} km, beyond "
                    + "the propagation model's range, so its rate is extrapolated. Check the flight's units and origin, or give "
                    + "stations near it with --sites.";
            }
        }

        return null;
    }

    private string Name(UavResult uav) => $"UAV {Wording.Quote(_uavNames[uav.Uav])}";
}
