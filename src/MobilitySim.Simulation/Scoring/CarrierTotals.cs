using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Scoring;

/// <summary>The running totals that only a run under a standard has.</summary>
internal sealed class CarrierTotals
{
    private long _linkFailures;
    private long _handoverFailures;

    public RateHistogram MinRatesMbps { get; } = new(RateUnit.Megabits.Step);

    public long Failures => _linkFailures + _handoverFailures;

    public void Add(TickResult result)
    {
        if (result.MinShownRate is double rate)
        {
            MinRatesMbps.Add(rate);
        }

        foreach (LinkChanged changed in result.LinkChanges)
        {
            _linkFailures += changed.Change == LinkChange.LinkFailure ? 1 : 0;
            _handoverFailures += changed.Change == LinkChange.HandoverFailure ? 1 : 0;
        }
    }

    public RunSummary AddTo(RunSummary summary) =>
        summary with
        {
            MeanMinUavKbps = 1000 * MinRatesMbps.Mean,
            P05MinUavKbps = 1000 * MinRatesMbps.Quantile(0.05),
            MedianMinUavKbps = 1000 * MinRatesMbps.Quantile(0.5),
            LinkFailures = _linkFailures,
            HandoverFailures = _handoverFailures,
        };
}
