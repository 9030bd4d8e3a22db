using System.Reactive.Linq;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Simulation.Pipeline;

/// <summary>Lays each tick's result out as events, in the order of their times.</summary>
internal static class EventStream
{
    public static IObservable<SimulationEvent> AsEvents(this IObservable<TickResult> results, Scenario scenario) =>
        Observable.Defer(() =>
        {
            string[] notes = [.. scenario.Notes];
            var narrator = new Narrator(scenario, notes);
            IEnumerable<SimulationEvent> opening = notes.Select(note => new WarningRaised(TimeSpan.Zero, note));
            return results.SelectMany(narrator.EventsOf).StartWith(opening);
        });

    private sealed class Narrator
    {
        private readonly IReadOnlyList<string> _names;
        private readonly ModelWatch _watch;
        private readonly List<string> _warnings = [];
        private string[] _notes;

        public Narrator(Scenario scenario, string[] notes) =>
            (_names, _notes, _watch) = (scenario.UavNames, notes, new ModelWatch(scenario, _warnings.Add));

        public List<SimulationEvent> EventsOf(TickResult result)
        {
            List<SimulationEvent> events = [];
            AddFleet(result, events);

            int beforeRates = result.ControlEvents.Count(happened => happened.Time <= result.ScoredAt);
            events.AddRange(result.ControlEvents.AsSpan(0, beforeRates));
            AddRates(result, events);
            events.AddRange(result.ControlEvents.AsSpan(beforeRates));
            return events;
        }

        private void AddFleet(TickResult result, List<SimulationEvent> events)
        {
            TimeSpan time = result.Tick.Time;
            foreach (FleetChange change in result.Changes)
            {
                if (change.Kind is FleetChangeKind.Left or FleetChangeKind.Lost)
                {
                    events.Add(new UavLeft(time, change.Uav));
                }
                else if (change.Kind is FleetChangeKind.Joined or FleetChangeKind.Back)
                {
                    events.Add(new UavJoined(time, change.Uav, _names[change.Uav]));
                }
            }

            events.Add(new PositionsReported(time, result.Uavs.Select(uav => (uav.Uav, UavPosition.Of(uav.Position)))));
        }

        private void AddRates(TickResult result, List<SimulationEvent> events)
        {
            _watch.Add(result);
            foreach (string warning in _warnings)
            {
                events.Add(new WarningRaised(result.ScoredAt, warning));
            }

            events.Add(new RatesScored(result, [.. _notes, .. _warnings]));
            _notes = [];
            _warnings.Clear();
        }
    }
}
