using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Time;

/// <summary>When things happen in a run: at their exact times, whatever the tick.</summary>
/// <param name="tick">The interval of the log.</param>
internal class Timekeeping(TimeSpan tick)
{
    public TimeSpan Tick => tick;

    /// <summary>When something that is due at this time takes place.</summary>
    public virtual TimeSpan When(TimeSpan due) => due;

    /// <summary>A loop that decides, for which the word <c>tick</c> means one tick.</summary>
    public Cadence Every(Period period) => new(period.Length ?? Tick, this);

    /// <summary>A loop that follows the channel; null for the word <c>tick</c>, which here means fresh at any instant.</summary>
    public Cadence? Tracking(Period period) => period.Length is null ? null : Every(period);

    /// <summary>The times at which a rule looks.</summary>
    public virtual Cadence Checks(Duration period) => new(period.Value, this);

    /// <summary>The times at which a rule measures a rate. At round ones, it would always meet fresh beams.</summary>
    public virtual ITurns Measurements(Duration period) => SpreadInstants.ForMeasuring(period.Value);

    /// <summary>Where in each tick its row is scored.</summary>
    public virtual SpreadInstants ScoredInstants(RandomStream random) => SpreadInstants.ForScoring(Tick, random);

    /// <summary>The share of its rate that a row keeps, with so much of an interruption still to come.</summary>
    public virtual double ConnectedShare(TimeSpan stillInterrupted) => stillInterrupted > TimeSpan.Zero ? 0 : 1;
}
