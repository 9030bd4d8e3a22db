using MobilitySim.Optimization;
using MobilitySim.Optimization.Levels;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Power;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>The part that powers play in an update.</summary>
internal sealed class UpdatePowers(PowerPlanner planner, PowerSettings power, HandoverSettings handover, TimeSpan start)
{
    // A handover that pays now still pays after a short period has ended, so its cost is spread over at least this long.
    private static readonly TimeSpan ShortestStay = TimeSpan.FromSeconds(4);

    /// <inheritdoc cref="PowerPlanner.SavedTime"/>
    public TimeSpan SavedTime => planner.SavedTime;

    private bool HasOwnLoop => power.Period is not null;

    public PowerMemory Start() => new(new HarmAccount(power.GroundBudget.Value) { Time = start }, []);

    /// <summary>Fits levels to an association that a solver has chosen, unless a loop of their own does that.</summary>
    public PowerPlan Fit(Solution chosen, PowerTask task, PowerMemory memory, double budget)
    {
        if (HasOwnLoop)
        {
            return new(chosen with { Levels = null }, memory);
        }

        (Solution fitted, PowerMemory after) = planner.DecideAndSteer(task, memory, budget);
        return new(
            fitted with
            {
                ProvenOptimal = chosen.ProvenOptimal,
                Passes = chosen.Passes + fitted.Passes,
                CutShort = chosen.CutShort || fitted.CutShort,
            },
            after
        );
    }

    /// <summary>Chooses association and levels together, and charges each handover its interruption.</summary>
    public PowerPlan Join(int[]? inForce, PowerTask task, PowerMemory memory, double budget)
    {
        TimeSpan stay = task.Horizon.HeldFor > ShortestStay ? task.Horizon.HeldFor : ShortestStay;
        var cost = new HandoverCost(inForce, handover.Interruption.Value / stay, handover.LeastGain);
        (Solution joint, PowerMemory after) = planner.DecideAndSteer(task with { Handovers = cost }, memory, budget);
        return new(HasOwnLoop ? joint with { Levels = null } : joint, after);
    }
}
