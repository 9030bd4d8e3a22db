using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Scoring;

/// <summary>Says when chosen powers do clearly more harm than the budget allows, and why.</summary>
internal sealed class BudgetWatch(ScenarioSettings settings, long tickCount)
{
    public const string Opening = "the ground harm so far";

    private const double Leeway = 1.25;
    private const double LeewayAtFloor = 1.1;

    // Misses come in bunches, so their count varies more than that of independent ones.
    private const double LeastDeviations = 4;
    private const double TellingFloorShare = 0.2;

    private GroundTally _tally;
    private double _allowedMisses;
    private long _ticks;
    private long _ticksAtFloor;

    public string? Check(TickResult result)
    {
        if (result.Power is not PowerState power)
        {
            return null;
        }

        _tally += result.Ground.Tally;
        _allowedMisses += power.Budget * result.Ground.Tally.UserTicks;
        _ticks++;
        _ticksAtFloor += power.IsAtFloor ? 1 : 0;
        long misses = _tally.Missed - _tally.MissedInSilence;
        bool floorIsCause = _ticksAtFloor > TellingFloorShare * _ticks;
        bool isClearlyOver = misses > (Leeway * _allowedMisses) + (LeastDeviations * Math.Sqrt(_allowedMisses + 1));
        bool endsOverAtFloor = _ticks == tickCount && floorIsCause && misses > LeewayAtFloor * _allowedMisses;

        // Early in a run, the price of harm is still being learnt.
        bool hasSettled = _ticks == tickCount || result.Tick.Time >= TimeSpan.FromSeconds(30);
        if (!endsOverAtFloor && !(isClearlyOver && hasSettled))
        {
            return null;
        }

        return $"{Opening} is {100 * _tally.Harm:0.00} %, over the budget of "
            + $"{100 * _allowedMisses / _tally.UserTicks:0.00} %. {Cause(floorIsCause)}";
    }

    private string Cause(bool floorIsCause)
    {
        if (floorIsCause)
        {
            return "No UAV is backed off below the outage rate, which is its control link, and that floor wins. Raise "
                + "--ground-budget, or lower --outage-kbps.";
        }

        if (settings.AgesFixedEstimates())
        {
            return "With the fixed error, powers are chosen for fresh estimates, and this run's are older. Under --csi pilots, "
                + "the forecasts know what the sounding period costs.";
        }

        return settings.HasIdealBeams()
            ? "The forecasts missed it. Powers that are chosen more often follow the flight more closely; see --power-period."
            : "Powers are chosen for fresh MMSE beams, and this run's beams are older or of another design.";
    }
}
