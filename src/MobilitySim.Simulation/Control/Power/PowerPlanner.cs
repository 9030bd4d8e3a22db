using System.Collections.Immutable;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Power;

/// <summary>What power control carries from one decision to the next.</summary>
/// <param name="Account">The harm so far, and its price.</param>
/// <param name="LogLevels">Each UAV's last level, by fleet index, from which the next search starts.</param>
internal sealed record PowerMemory(HarmAccount Account, ImmutableDictionary<int, double> LogLevels);

/// <summary>A decision, and what it leaves to the next.</summary>
internal sealed record PowerPlan(Solution Solution, PowerMemory Memory);

/// <summary>What power control is asked for.</summary>
/// <param name="Known">The present.</param>
/// <param name="Routes">Where the UAVs will go.</param>
/// <param name="Horizon">When the levels will hold.</param>
/// <param name="Association">The stations, or where a search for them starts.</param>
internal sealed record PowerTask(Knowledge Known, Routes Routes, Horizon Horizon, int[] Association)
{
    /// <summary>Null if the stations are to stay as they are.</summary>
    public HandoverCost? Handovers { get; init; }
}

/// <summary>Chooses levels for the time that they will be held, from the tracker and its forecasts alone.</summary>
/// <param name="forecaster">Gives the forecasts.</param>
/// <param name="outageBpsHz">The control link's rate, which every UAV keeps at any cost.</param>
/// <param name="needBpsHz">One that every UAV keeps likewise while the budget allows; 0 for none.</param>
/// <param name="passBudget">The most factorings in one search.</param>
internal sealed class PowerPlanner(PowerForecaster forecaster, double outageBpsHz, double needBpsHz, int passBudget)
{
    private const int MostRepricings = 3;
    private const double CloseEnoughLogPrice = 0.25;

    /// <inheritdoc cref="Power.SavedTime"/>
    public TimeSpan SavedTime => forecaster.Saved.Total;

    /// <summary>Decides at the price in force, and learns nothing.</summary>
    public Solution Decide(PowerTask task, PowerMemory memory)
    {
        LevelScorer scorer = forecaster.ForChoosing(task);
        return Describe(
            scorer,
            Search(scorer, task, memory.Account, memory.Account.Price, task.Association, StartOf(task, memory))
        );
    }

    /// <summary>Decides, checks the harm on draws that played no part in the choice, and steers the price by it.</summary>
    public PowerPlan DecideAndSteer(PowerTask task, PowerMemory memory, double budget)
    {
        // Controls that have planned alike so far hold the very same memory.
        var stations = (new Stations(task.Association), new Stations(task.Handovers?.InForce));
        var goal = (
            task.Handovers is null ? null : task.Handovers with { InForce = null },
            budget,
            outageBpsHz,
            needBpsHz,
            passBudget
        );
        object key = (forecaster.KeyOf(task), stations, goal, memory);
        return forecaster.Plans.Get(key, forecaster.Saved, () => Plan(task, memory, budget));
    }

    private static double[] StartOf(PowerTask task, PowerMemory memory) =>
        Array.ConvertAll(task.Known.Flying, uav => memory.LogLevels.GetValueOrDefault(uav.Uav));

    private static int UserDraws(LevelScorer scorer) => scorer.Forecast.Draws.Length * scorer.Forecast.Draws[0].GroundCount;

    private PowerPlan Plan(PowerTask task, PowerMemory memory, double budget)
    {
        HarmAccount account = memory.Account.At(task.Known.Time, budget);
        if (task.Association.Length == 0)
        {
            var idle = new Solution([], [], [], Feasible: true, ProvenOptimal: false, Passes: 1) { Levels = [] };
            return new PowerPlan(idle, memory with { Account = account.Idle() });
        }

        LevelScorer scorer = forecaster.ForChoosing(task);
        (LevelAnswer answer, double price) = SearchAtFittingPrice(scorer, task, account, StartOf(task, memory));
        Solution solution = Describe(scorer, answer);

        // Levels fitted to some draws look harmless on those very draws.
        scorer = forecaster.ForChecking(task);
        double harm = scorer.Score(answer.Score.Association, answer.Score.LogLevels, withSlopes: false).Harm;
        var logLevels = task
            .Known.Flying.Zip(answer.Score.LogLevels, (uav, level) => KeyValuePair.Create(uav.Uav, level))
            .ToImmutableDictionary();
        return new PowerPlan(solution, new PowerMemory(account.After(price, harm, UserDraws(scorer)), logLevels));
    }

    /// <summary>A decision that will be held for much of the flight cannot leave the price to later ones.</summary>
    private (LevelAnswer Answer, double Price) SearchAtFittingPrice(
        LevelScorer scorer,
        PowerTask task,
        HarmAccount account,
        double[] start
    )
    {
        double price = account.Price;
        LevelAnswer answer = Search(scorer, task, account, price, task.Association, start);
        for (int round = 0; round < MostRepricings && scorer.Forecast.Draws.Length > 1; round++)
        {
            double fitting = account.After(price, answer.Score.Harm, UserDraws(scorer)).Price;
            if (Math.Abs(Math.Log(fitting / price)) < CloseEnoughLogPrice)
            {
                break;
            }

            price = fitting;
            answer = Search(scorer, task, account, price, answer.Score.Association, answer.Score.LogLevels);
        }

        return (answer, price);
    }

    private LevelAnswer Search(
        LevelScorer scorer,
        PowerTask task,
        HarmAccount account,
        double price,
        int[] association,
        double[] start
    )
    {
        LevelAnswer Keeping(double floorBpsHz) =>
            Search(scorer, task, new LevelGoal(price, floorBpsHz, passBudget), association, start);

        RateModel rate = task.Known.Estimate.Rate;
        if (rate.SinrFor(needBpsHz) > rate.SinrFor(outageBpsHz))
        {
            LevelAnswer keepingNeed = Keeping(needBpsHz);
            if (!keepingNeed.IsAtFloor || account.CanAfford(keepingNeed.Score.Harm, task.Horizon.HeldFor))
            {
                // Results report only the control link's floor, which lies under the need's.
                return keepingNeed with { IsAtFloor = false };
            }
        }

        return Keeping(outageBpsHz);
    }

    private static LevelAnswer Search(LevelScorer scorer, PowerTask task, LevelGoal goal, int[] association, double[] start)
    {
        if (task.Handovers is not HandoverCost handovers)
        {
            return new LevelSearch(scorer, goal).Run(association, start);
        }

        Uplink present = task.Known.Estimate;
        Uplink typical = Forecasts.Typical(present, scorer.Forecast.Draws);
        return new StationSearch(scorer, typical, StationChoices.Of(present), goal, handovers).Run(association, start);
    }

    /// <summary>It counts as feasible unless the control link's floor holds a UAV up.</summary>
    private static Solution Describe(LevelScorer scorer, LevelAnswer answer)
    {
        LevelScore score = answer.Score;
        double[] uavSinr = Array.ConvertAll(score.UavLogSinr, logSinr => Math.Exp(logSinr.Mean));
        return new Solution(
            score.Association,
            uavSinr,
            score.MeanGroundSinr,
            !answer.IsAtFloor,
            ProvenOptimal: false,
            scorer.Passes
        )
        {
            Levels = Array.ConvertAll(score.LogLevels, Math.Exp),
            MinUavRateBpsHz = score.LeastRateOnABlock ?? score.LeastRate,
            MinGrantRateBpsHz = score.Shares is null ? null : score.LeastRate,
            IsAtFloor = answer.IsAtFloor,
            CutShort = answer.CutShort,
        };
    }

    /// <summary>Equal where the stations are.</summary>
    private readonly record struct Stations(int[]? ByUav)
    {
        public bool Equals(Stations other) =>
            (ByUav is null) == (other.ByUav is null) && ByUav.AsSpan().SequenceEqual(other.ByUav);

        public override int GetHashCode() => ByUav?.Length ?? -1;
    }
}
