using MobilitySim.Studies.Sweeps;

namespace MobilitySim;

/// <summary>A sweep's figures and recommendations.</summary>
public sealed class SweepResult
{
    private readonly Recommendation[] _recommendations;

    internal SweepResult(SweepResults results, Tolerances tolerances)
    {
        _recommendations = [.. results.Recommend(tolerances)];
        Rows = Array.ConvertAll(results.Cells, result => new SweepRow(
            result,
            result.Cell.Optimises ? results.RivalOf(result.Cell)?.Compare(result) : null,
            results.AgainstFeedback(result),
            Array.Exists(_recommendations, answer => answer.Solver == result.Cell.Name() && answer.Period == result.Cell.Timing)
        ));
        Warnings = [.. results.Manifest.Notes, .. results.Warnings()];
    }

    /// <summary>One for each solver and period.</summary>
    public IReadOnlyList<SweepRow> Rows { get; }

    /// <summary>What the command line would warn of.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The recommendations in words, one line for each solver.</summary>
    public override string ToString() => string.Join('\n', _recommendations.Select(answer => answer.Text));
}

/// <summary>One solver at one period, across the seeds.</summary>
public sealed class SweepRow
{
    private readonly CellResult _result;

    internal SweepRow(CellResult result, Comparison? comparison, Comparison? againstFeedback, bool isRecommended)
    {
        (_result, IsRecommended) = (result, isRecommended);
        (GainOverNearest, GainOverFeedback) = (Interval.IfMatched(comparison), Interval.IfMatched(againstFeedback));
    }

    /// <summary>The solver's name, or <c>own</c> for your controller.</summary>
    public string Solver => _result.Cell.Name();

    /// <summary>The update period; null for never.</summary>
    public TimeSpan? Period =>
        _result.Cell.PeriodS() is double seconds && double.IsFinite(seconds) ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>Whether this is the solver's longest period that is shown to keep within the loss.</summary>
    public bool IsRecommended { get; }

    /// <summary>The mean of the least UAV rate.</summary>
    public Interval MeanMinRateBpsHz => Interval.Of(_result.MeanRateBpsHz);

    /// <summary>Its 5th percentile.</summary>
    public Interval P05MinRateBpsHz => Interval.Of(_result.P05RateBpsHz);

    /// <summary>The mean of the least UAV rate in kbit/s. This and the failures are null without a standard.</summary>
    public Interval? MeanMinRateKbps => _result.MeanKbps is { } known ? Interval.Of(known) : null;

    /// <summary>Failed links and handovers. They serve to compare routes and settings, and are no forecast.</summary>
    public Interval? FailuresPerMin => _result.FailuresPerMin is { } known ? Interval.Of(known) : null;

    /// <summary>The share of the flight that meets <c>Simulation:NeedKbps</c>; null without one.</summary>
    public Interval? NeedMet => _result.NeedMet is { } known ? Interval.Of(known) : null;

    /// <summary>The share of the time under the outage rate.</summary>
    public Interval Outage => Interval.Of(_result.Outage);

    /// <summary>The share of ground user-ticks that miss their target only because of the UAVs.</summary>
    public Interval GroundHarm => Interval.Of(_result.GroundHarm);

    /// <summary>The share of the ground users' mean rate that the UAVs cost.</summary>
    public Interval GroundRateLoss => Interval.Of(_result.GroundRateLoss);

    /// <summary>Of all UAVs together.</summary>
    public double HandoversPerMin => _result.HandoversPerMin;

    /// <summary>
    /// As a share, against <c>nearest</c> at the same harm; null if nothing is optimised or the harm cannot be matched.
    /// </summary>
    public Interval? GainOverNearest { get; }

    /// <summary>The same against the best feedback rule; null also where the powers are fixed.</summary>
    public Interval? GainOverFeedback { get; }

    /// <summary>The setting with its rate and harm.</summary>
    public override string ToString() =>
        $"{Solver} at {_result.Cell.Timing}: {Interval.Of(_result.MeanRate)} {_result.Runs[0].Unit()}, "
        + $"ground harm {GroundHarm}";
}
