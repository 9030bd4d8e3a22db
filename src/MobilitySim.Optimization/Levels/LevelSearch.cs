namespace MobilitySim.Optimization.Levels;

/// <summary>What levels are chosen for.</summary>
/// <param name="Price">What harming every ground user all the time would cost, in bit/s/Hz of least UAV rate.</param>
/// <param name="FloorBpsHz">The rate that every UAV is to keep, whatever the price, as it would be with a whole grant.</param>
/// <param name="PassBudget">The most factorings for a forecast of the usual size.</param>
internal sealed record LevelGoal(double Price, double FloorBpsHz, int PassBudget)
{
    private const int UsualDraws = 64;

    /// <summary>A larger or smaller forecast may be scored as often as one of the usual size.</summary>
    public bool IsSpentBy(LevelScorer scorer) =>
        (long)scorer.Passes * UsualDraws >= (long)PassBudget * scorer.Forecast.Draws.Length;
}

/// <param name="Score">The levels, and what they give.</param>
/// <param name="IsAtFloor">Whether the price would back some UAV off further than the floor allows.</param>
/// <param name="CutShort">Whether the search ran out of passes or stalled.</param>
internal sealed record LevelAnswer(LevelScore Score, bool IsAtFloor, bool CutShort);

/// <summary>Finds the levels that maximise the mean least rate less the price of the harm, at a given association.</summary>
internal sealed class LevelSearch(LevelScorer scorer, LevelGoal goal)
{
    private const int MostSteps = 200;
    private const int MostIdleSteps = 8;
    private const double SettledBpsHz = 0.003;

    // In nats of power, for all UAVs at once.
    private static readonly double[] Leaps = [-4, -3, -2, -1.5, -1, -0.5, 0.5, 1, 1.5, 2, 3];

    public LevelAnswer Run(int[] association, double[] startLogLevels)
    {
        double[] highest = [.. association.Select((station, uav) => scorer.HighestLogLevel(uav, station))];
        LevelAnswer answer = Climb(association, startLogLevels, highest);
        return scorer.Forecast.Draws.Length > 1 ? answer : Leap(answer, highest);
    }

    /// <summary>
    /// On a single channel, each ground user makes a cliff of its own in the harm, and slopes show only the nearest.
    /// So higher and lower common levels are looked at too.
    /// </summary>
    private LevelAnswer Leap(LevelAnswer from, double[] highest)
    {
        LevelScore best = from.Score;
        foreach (double leap in Leaps)
        {
            double[] logLevels = [.. from.Score.LogLevels.Zip(highest, (level, most) => Math.Min(level + leap, most))];
            LevelScore trial = scorer.Score(best.Association, logLevels, withSlopes: false);
            best = trial.Worth(goal.Price) > best.Worth(goal.Price) + SettledBpsHz ? trial : best;
        }

        LevelAnswer other = best == from.Score ? from : Climb(best.Association, best.LogLevels, highest);
        return other.Score.Worth(goal.Price) > from.Score.Worth(goal.Price) ? other : from;
    }

    private LevelAnswer Climb(int[] association, double[] startLogLevels, double[] highest)
    {
        double[] logLevels = [.. startLogLevels.Zip(highest, Math.Min)];
        var steps = new LevelSteps(goal, scorer.Forecast.Draws[0].Rate, highest, scorer.Forecast.UavSpread);
        LevelAnswer? best = null;
        int improvedAt = 0;
        for (int count = 1; ; count++)
        {
            LevelScore score = scorer.Score(association, logLevels);
            LevelStep step = steps.After(score);
            var answer = new LevelAnswer(score, step.IsAtFloor, CutShort: false);
            if (step.KeepsFloor && !(best?.Score.Worth(goal.Price) + (SettledBpsHz / 100) > score.Worth(goal.Price)))
            {
                (best, improvedAt) = (answer, count);
            }

            // Levels can circle the corner where a floor begins to bind.
            bool isCircling = best is not null && count - improvedAt >= MostIdleSteps;
            if (isCircling || (step.KeepsFloor && step.ExpectedGainBpsHz < SettledBpsHz))
            {
                return best ?? answer;
            }

            if (count == MostSteps || goal.IsSpentBy(scorer))
            {
                return (best ?? answer) with { CutShort = true };
            }

            logLevels = step.LogLevels;
        }
    }
}
