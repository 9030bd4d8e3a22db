using System.Collections.Immutable;
using MobilitySim.Scenarios.Events;
using MobilitySim.Scenarios.Places;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Control.Power;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>What the planning of heights and powers leaves to the next update.</summary>
internal sealed record Plans(Routes Routes, PowerMemory? Power);

/// <summary>What one decision leaves to the next. A user's controller shares it with the solvers that it calls on.</summary>
internal sealed class ControllerMemory(Routes routes) : ICarried
{
    /// <summary>The stations of the last decision, which may still be on its way.</summary>
    public DecidedStations Decided { get; } = new();

    public TimeSpan DecidedAt { get; private set; }

    public Plans Plans { get; set; } = new(routes, Power: null);

    public void Remember(TimeSpan time, UavState[] flying, int[] association)
    {
        Decided.Remember(flying, association);
        DecidedAt = time;
    }

    public void HandOn(CarriedState state)
    {
        state.Put("decided", Decided.ByUav());
        state.Put("decidedAt", DecidedAt);
        state.Put("commanded", Plans.Routes.CommandedM);
        state.Put("powerMemory", Plans.Power);
    }

    public void TakeOver(CarriedState state)
    {
        if (state.Get<SortedDictionary<int, int>>("decided") is { Count: > 0 } decided)
        {
            Decided.Remember(decided.Keys.ToArray(), [.. decided.Values]);
        }

        DecidedAt = state.Get<TimeSpan>("decidedAt");
        ImmutableDictionary<int, double?> commandedM = state.Get<ImmutableDictionary<int, double?>>("commanded") ?? [];
        Plans = new Plans(Plans.Routes with { CommandedM = commandedM }, state.Get<PowerMemory>("powerMemory"));
    }
}
