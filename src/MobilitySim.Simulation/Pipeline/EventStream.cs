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
        private UavResult[] _before = [];

        public Narrator(Scenario scenario, string[] notes) =>
            (_names, _notes, _watch) = (scenario.UavNames, notes, ModelWatch.For(scenario, _warnings.Add));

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

        private static bool HaveSameUavs(UavResult[] first, UavResult[] second)
        {
            bool isSame = first.Length == second.Length;
            for (int index = 0; isSame && index < first.Length; index++)
            {
                isSame = first[index].Uav == second[index].Uav;
            }

            return isSame;
        }

        private static IEnumerable<int> OnlyIn(UavResult[] these, UavResult[] others) =>
            these.Select(uav => uav.Uav).Except(others.Select(uav => uav.Uav));

        private void AddFleet(TickResult result, List<SimulationEvent> events)
        {
            TimeSpan time = result.Tick.Time;
            if (!HaveSameUavs(_before, result.Uavs))
            {
                events.AddRange(OnlyIn(_before, result.Uavs).Select(uav => new UavLeft(time, uav)));
                events.AddRange(OnlyIn(result.Uavs, _before).Select(uav => new UavJoined(time, uav, _names[uav])));
            }

            _before = result.Uavs;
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
