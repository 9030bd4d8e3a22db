using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Running totals over a run's ticks.</summary>
internal sealed class RunStatistics(TimeSpan tick, double bandwidthKHz, double outageKbps)
{
    private long _ticks;
    private long _groundViolations;
    private long _updates;
    private long _infeasibleUpdates;
    private long _cutShortUpdates;
    private long _handovers;
    private long _pingPongs;
    private long _outages;
    private long _mergedTriggers;
    private TimeSpan _solveTime;

    /// <summary>The least UAV rate, over the ticks on which a UAV flies.</summary>
    public RateHistogram MinRates { get; } = new();

    public static RunStatistics For(ScenarioSettings settings) =>
        new(settings.Simulation.Tick.Value, settings.Radio.BandwidthKHz, settings.Simulation.OutageKbps);

    public void Add(TickResult result)
    {
        _ticks++;
        _groundViolations += result.Ground.TargetMet ? 0 : 1;
        _handovers += result.Handovers;
        _pingPongs += result.Handovers == 0 ? 0 : result.Uavs.Sum(uav => uav.Handovers.PingPongs);
        if (result.MinUavRateBpsHz is double rate)
        {
            MinRates.Add(rate);
            _outages += rate * bandwidthKHz < outageKbps ? 1 : 0;
        }

        foreach (Update update in result.Made)
        {
            _updates++;
            _infeasibleUpdates += update.Decision.Feasible ? 0 : 1;
            _cutShortUpdates += update.Decision.CutShort ? 1 : 0;
            _mergedTriggers += update.MergedTriggers;
            _solveTime += update.SolveTime;
        }
    }

    public RunSummary Summarise(bool complete, TimeSpan wallTime) =>
        new()
        {
            Complete = complete,
            Ticks = _ticks,
            Updates = _updates,
            Handovers = _handovers,
            MeanMinUavRate = MinRates.Mean,
            P05MinUavRate = MinRates.Quantile(0.05),
            GroundViolationFraction = _ticks == 0 ? null : (double)_groundViolations / _ticks,
            SimulatedSeconds = TimeSpan.FromTicks(_ticks * tick.Ticks).TotalSeconds,
            WallSeconds = wallTime.TotalSeconds,
            PingPongs = _pingPongs,
            OutageFraction = MinRates.Count == 0 ? null : (double)_outages / MinRates.Count,
            OutageKbps = outageKbps,
            InfeasibleUpdates = _infeasibleUpdates,
            CutShortUpdates = _cutShortUpdates,
            MergedTriggers = _mergedTriggers,
            SolveSeconds = _solveTime.TotalSeconds,
            BandwidthKHz = bandwidthKHz,
        };
}
