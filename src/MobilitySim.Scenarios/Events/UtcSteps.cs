namespace MobilitySim.Scenarios.Events;

/// <summary>How far the system clock has been set since a run's first tick, at each of its times.</summary>
internal sealed class UtcSteps
{
    private readonly List<(TimeSpan From, TimeSpan Total)> _steps = [(TimeSpan.Zero, TimeSpan.Zero)];

    public static UtcSteps Of(Journal? journal, TimeSpan tick)
    {
        var steps = new UtcSteps();
        foreach (IGrouping<long, LiveEvent> events in (journal?.Events.AsEnumerable() ?? []).OrderBy(events => events.Key))
        {
            steps.Follow(TimeSpan.FromTicks(events.Key * tick.Ticks), events);
        }

        return steps;
    }

    /// <summary>Takes each tick's steps once. Those of the first tick are part of the run's start already.</summary>
    public void Follow(TimeSpan time, IEnumerable<LiveEvent> events)
    {
        double stepS = time > _steps[^1].From ? events.OfType<ClockStepped>().Sum(step => step.StepS) : 0;
        if (stepS != 0)
        {
            _steps.Add((time, _steps[^1].Total + TimeSpan.FromMilliseconds(Math.Round(1000 * stepS))));
        }
    }

    public TimeSpan TotalAt(TimeSpan time) => _steps.FindLast(step => step.From <= time).Total;
}
