using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Runs;

/// <summary>What <c>nearest</c> has achieved so far on a run's channel, and the harm that it has done.</summary>
internal sealed class NearestTotals(RateUnit unit)
{
    private GroundTally _ground;
    private GroundTally _groundInFlight;
    private double _sumBpsHz;

    /// <summary>The least rates, as they are shown.</summary>
    public RateHistogram MinRates { get; } = new(unit.Step);

    public double? Harm => _ground.Harm;

    public double? HarmInFlight => _groundInFlight.Harm;

    public void Add(TickResult result)
    {
        if (result.Nearest is not BaselineResult nearest)
        {
            return;
        }

        _ground += nearest.Ground;
        _groundInFlight += result.Uavs.Length > 0 ? nearest.Ground : default;
        if (nearest is { MinUavRateBpsHz: double rateBpsHz, MinShownRate: double shownRate })
        {
            _sumBpsHz += rateBpsHz;
            MinRates.Add(shownRate);
        }
    }

    public RunSummary Complete(RunSummary summary) =>
        summary with
        {
            NearestMeanMinUavRate = MinRates.Count == 0 ? null : _sumBpsHz / MinRates.Count,
            NearestMeanMinUavKbps = unit.IsSpectral ? null : unit.Kbps * MinRates.Mean,
            NearestGroundHarm = Harm,
            NearestGroundHarmInFlight = HarmInFlight,
        };
}
