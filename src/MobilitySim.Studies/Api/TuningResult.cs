using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Tuning;

namespace MobilitySim;

/// <summary>A tuning's answer. Its figures come from seeds on which nothing was fitted.</summary>
public sealed class TuningResult
{
    private readonly TuningSummary _summary;

    internal TuningResult(Tuned tuned, Func<IController>? controller)
    {
        bool isOwn = tuned.Scenario.Settings.Optimizer.Controller is not null;
        (_summary, Recommended) = (tuned.Summary, Simulator.Of(tuned.Recommended, isOwn ? controller : null));
    }

    /// <summary>The simulator with the answer put into effect.</summary>
    public Simulator Recommended { get; }

    /// <summary>False if nothing tried gives a link worth having within the budget. The answer is then just the best found.</summary>
    public bool Usable => _summary.Recommendation.Usable == true;

    /// <summary>The solver's name, or <c>own</c> for your controller.</summary>
    public string Solver => _summary.Recommendation.Solver;

    /// <summary>The update period; null where once is enough, and for a simple rule, which has none.</summary>
    public TimeSpan? Period => _summary.Recommendation.PeriodS is double seconds ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>How often pilots are sent; null unless <c>Csi:Source</c> is <c>pilots</c>.</summary>
    public TimeSpan? CsiPeriod =>
        _summary.Recommendation.CsiPeriodS is double seconds ? Duration.FromSeconds(seconds).Value : null;

    /// <summary>How the powers are set, as <c>Power:Control</c> spells it.</summary>
    public string Power => SettingNode.Spell(_summary.Recommendation.Power);

    /// <summary>How often the best optimiser would have to run, whether or not it is recommended; null for once.</summary>
    public TimeSpan? OptimiserPeriod => _summary.Optimiser?.PeriodS is double seconds ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>Nine flights in ten have their mean least rate between these.</summary>
    public (double Low, double High) SingleFlightBpsHz =>
        _summary.Recommendation.SingleFlight is var (low, high) ? (low, high) : default;

    /// <summary>The share of the ground users' mean rate that the UAVs cost.</summary>
    public Interval GroundRateLoss => _summary.Expected.GroundRateLoss is Measured loss ? Interval.Of(loss) : default;

    /// <summary>Where optimising does not pay, the simple rule's power over open loop; otherwise null.</summary>
    public double? PowerOffsetDb => _summary.Recommendation.PowerOffsetDb;

    /// <summary>The mean of the least UAV rate.</summary>
    public Interval MeanMinRateBpsHz => Interval.Of(_summary.Expected.MeanMinUavRate);

    /// <summary>Its 5th percentile.</summary>
    public Interval P05MinRateBpsHz => Interval.Of(_summary.Expected.P05MinUavRate);

    /// <summary>The mean of the least UAV rate in kbit/s. This and the failures are null without a standard.</summary>
    public Interval? MeanMinRateKbps => _summary.Expected.MeanMinUavKbps is { } known ? Interval.Of(known) : null;

    /// <summary>Failed links and handovers. They serve to compare routes and settings, and are no forecast.</summary>
    public Interval? FailuresPerMin => _summary.Expected.FailuresPerMin is { } known ? Interval.Of(known) : null;

    /// <summary>The share of the flight that meets <c>Simulation:NeedKbps</c>; null without one.</summary>
    public Interval? NeedMet => _summary.Expected.NeedMetFraction is { } known ? Interval.Of(known) : null;

    /// <summary>The share of the time under the outage rate.</summary>
    public Interval Outage => Interval.Of(_summary.Expected.OutageFraction);

    /// <summary>The share of ground user-ticks that miss their target only because of the UAVs.</summary>
    public Interval GroundHarm => Interval.Of(_summary.Expected.GroundHarm);

    /// <summary>Of all UAVs together.</summary>
    public Interval HandoversPerMin => Interval.Of(_summary.Expected.HandoversPerMin);

    /// <summary>As a share, against <c>nearest</c> at the power that does the same harm.</summary>
    public Interval GainOverNearest => _summary.AgainstTunedNearest is { } known ? Interval.Of(known) : default;

    /// <summary>How long beams may be held at the same loss; zero if they must be fresh.</summary>
    public TimeSpan BeamPeriod => TimeSpan.FromSeconds(_summary.BeamPeriodS ?? 0);

    /// <summary>What the tuning filled in where the settings were silent.</summary>
    public IReadOnlyList<string> Assumptions => _summary.Assumptions;

    /// <summary>What the command line would warn of.</summary>
    public IReadOnlyList<string> Warnings => _summary.Warnings;

    /// <summary>The answer in words.</summary>
    public override string ToString() => string.Join('\n', _summary.Text);
}
