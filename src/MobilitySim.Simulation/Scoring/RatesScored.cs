using MobilitySim.Simulation.Scoring;

namespace MobilitySim;

/// <summary>
/// A tick's rates: a row of the timeline. The event's time is the instant within the tick at which they were scored, and
/// the sample's is the tick's own.
/// </summary>
public sealed class RatesScored : SimulationEvent
{
    private readonly string[] _warnings;

    internal RatesScored(TickResult result, string[] warnings)
        : base(result.ScoredAt) => (Result, _warnings) = (result, warnings);

    /// <summary>What <see cref="Simulator.Rates()"/> gives for this tick.</summary>
    public RateSample Sample => field ??= new RateSample(Result, _warnings);

    internal TickResult Result { get; }

    private protected override FormattableString Describe() => $"rates of the tick at {Sample}";
}
