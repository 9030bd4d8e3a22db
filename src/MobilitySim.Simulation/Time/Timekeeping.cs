using MobilitySim.Radio;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Time;

/// <summary>When things happen in a run: at their exact times, whatever the tick.</summary>
/// <param name="tick">The interval of the log.</param>
internal class Timekeeping(TimeSpan tick)
{
    public TimeSpan Tick => tick;

    /// <summary>The run's first instant. Nothing of the channel can be asked for before it.</summary>
    public TimeSpan Start { get; private set; }

    /// <summary>When the network took its first decision, which may have been in an earlier part of a log.</summary>
    public TimeSpan ControlStart { get; private set; }

    public Timekeeping From(TimeSpan start, bool continuesControl)
    {
        var copy = (Timekeeping)MemberwiseClone();
        (copy.Start, copy.ControlStart) = (start, continuesControl ? TimeSpan.Zero : start);
        return copy;
    }

    /// <summary>When something that is due at this time takes place.</summary>
    public virtual TimeSpan When(TimeSpan due) => due;

    /// <summary>A loop that decides, for which the word <c>tick</c> means one tick.</summary>
    public Cadence Every(Period period) => new(period.Length ?? Tick, this);

    /// <summary>A loop that looks back to its last turn, and so needs one at the run's first instant.</summary>
    public Cadence EveryFromStart(Period period) => Every(period) with { First = Start };

    /// <summary>A loop that follows the channel; null for the word <c>tick</c>, which here means fresh at any instant.</summary>
    public Cadence? Tracking(Period period) => period.Length is null ? null : EveryFromStart(period);

    /// <summary>The times at which a rule looks.</summary>
    public virtual Cadence Checks(Duration period) => new(period.Value, this);

    /// <summary>The times at which a rule measures a rate. At round ones, it would always meet fresh beams.</summary>
    public virtual ITurns Measurements(Duration period) => SpreadInstants.ForMeasuring(period.Value);

    /// <summary>Where in each tick its row is scored.</summary>
    public virtual SpreadInstants ScoredInstants(RandomStream random) => SpreadInstants.ForScoring(Tick, random);

    /// <summary>The share of its rate that a row keeps, with so much of an interruption still to come.</summary>
    public virtual double ConnectedShare(TimeSpan stillInterrupted) => stillInterrupted > TimeSpan.Zero ? 0 : 1;
}
