using MobilitySim.Studies.Tuning;

namespace MobilitySim;

/// <summary>A tuning's answer. Its figures come from seeds that played no part in the choice.</summary>
public sealed class TuningResult
{
    private readonly TuningSummary _summary;

    internal TuningResult(Tuned tuned) =>
        (_summary, Recommended) = (tuned.Summary, Simulator.Of(tuned.Recommended, tuned.Controller));

    /// <summary>The simulator with the answer put into effect.</summary>
    public Simulator Recommended { get; }

    /// <summary>The solver's name, or <c>own</c> for your controller.</summary>
    public string Solver => _summary.Recommendation.Solver;

    /// <summary>The update period; null where once is enough.</summary>
    public TimeSpan? Period => _summary.Recommendation.PeriodS is double seconds ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>Where optimising does not pay, how far to raise the power of <c>nearest</c>; otherwise null.</summary>
    public double? PowerOffsetDb => _summary.Recommendation.PowerOffsetDb;

    /// <summary>The mean of the least UAV rate.</summary>
    public Interval MeanMinRateBpsHz => Interval.Of(_summary.Expected.MeanMinUavRate);

    /// <summary>Its 5th percentile.</summary>
    public Interval P05MinRateBpsHz => Interval.Of(_summary.Expected.P05MinUavRate);

    /// <summary>The share of the time under the outage rate.</summary>
    public Interval Outage => Interval.Of(_summary.Expected.OutageFraction);

    /// <summary>The share of ground user-ticks that miss their target only because of the UAVs.</summary>
    public Interval GroundHarm => Interval.Of(_summary.Expected.GroundHarm);

    /// <summary>Of all UAVs together.</summary>
    public Interval HandoversPerMin => Interval.Of(_summary.Expected.HandoversPerMin);

    /// <summary>As a share, against <c>nearest</c> at the power that does the same harm.</summary>
    public Interval GainOverNearest => Interval.Of(_summary.AgainstTunedNearest);

    /// <summary>How long beams may be held at the same loss; zero if they must be fresh.</summary>
    public TimeSpan BeamPeriod => TimeSpan.FromSeconds(_summary.BeamPeriodS);

    /// <summary>What the tuning filled in where the settings were silent.</summary>
    public IReadOnlyList<string> Assumptions => _summary.Assumptions;

    /// <summary>What the command line would warn of.</summary>
    public IReadOnlyList<string> Warnings => _summary.Warnings;

    /// <summary>The answer in words.</summary>
    public override string ToString() => string.Join('\n', _summary.Text);
}
