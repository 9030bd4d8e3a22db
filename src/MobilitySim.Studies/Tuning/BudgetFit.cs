using MobilitySim.Studies.Statistics;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Studies.Tuning;

/// <summary>Turns one knob until the harm in flight, as a mean over some seeds, keeps the budget.</summary>
/// <param name="knob">What is turned.</param>
/// <param name="budget">As a share.</param>
/// <param name="startDb">The first setting to try.</param>
internal sealed class BudgetFit(Knob knob, double budget, double startDb)
{
    /// <summary>A little more than the budget is within what fitting to it can promise.</summary>
    public const double Leeway = 1.25;

    private const int MostTries = 8;
    private const int MostTriesOfBudget = 3;
    private const double LongestStepDb = 10;

    // As shares of the budget.
    private const double CloseEnough = 0.04;
    private const double ClearlyOff = 0.15;
    private const double TooRareToFit = 0.1;

    // Keeps the log of no harm finite.
    private const double Trace = 1e-6;

    private readonly List<(double Db, double Harm)> _tried = [];

    /// <summary>What to try next or, once that is settled, the answer.</summary>
    public double KnobDb { get; private set; } = startDb;

    public bool IsSettled { get; private set; }

    /// <summary>Whether a harm is over the budget by more than the leeway. Without ground users there is none.</summary>
    public static bool Breaks(double? harm, double budget) => harm > Leeway * budget;

    /// <summary>Fits several side by side, so that their runs share their worlds.</summary>
    public static Tried[] All(IReadOnlyList<Deployment> starts, double budget, Func<Deployment[], Tried[]> run)
    {
        BudgetFit[] fits = [.. starts.Select(start => new BudgetFit(start.Candidate.Knob, budget, start.KnobDb))];
        while (true)
        {
            Tried[] tried = run([.. starts.Zip(fits, (start, fit) => start with { KnobDb = fit.KnobDb })]);
            if (Array.TrueForAll(fits, fit => fit.IsSettled))
            {
                return tried;
            }

            foreach ((BudgetFit fit, Tried result) in fits.Zip(tried).Where(pair => !pair.First.IsSettled))
            {
                fit.Learn(result.Runs);
            }
        }
    }

    /// <summary>Takes in the runs at <see cref="KnobDb"/>.</summary>
    public void Learn(CellResult runs)
    {
        Estimate harm = runs.GroundHarmInFlight ?? new Estimate(0, 0, runs.Runs.Length);

        // A fixed setting's harm varies much with the ground users' places, so it keeps a standard error in hand.
        double judged = knob.SteersItself ? harm.Mean : harm.Mean + harm.StandardError;
        _tried.Add((KnobDb, judged));
        if (knob.SteersItself ? !ClearlyMisses(harm) : Math.Abs(judged - budget) < CloseEnough * budget)
        {
            IsSettled = true;
            return;
        }

        double nextDb = Math.Clamp(Math.Round(Guess(judged), 1), knob.LowestDb, knob.HighestDb) + 0.0;
        IsSettled =
            _tried.Count == (knob.SteersItself ? MostTriesOfBudget : MostTries) || _tried.Exists(earlier => earlier.Db == nextDb);
        KnobDb = IsSettled ? BestTried() : nextDb;
    }

    private static double LogOf(double harm) => Math.Log(Math.Max(0, harm) + Trace);

    /// <summary>Following the luck of a few seeds would only make the curve of rates jump.</summary>
    private bool ClearlyMisses(Estimate harm)
    {
        bool isOver = harm.Mean - harm.StandardError > (1 + CloseEnough) * budget || harm.Mean > (1 + ClearlyOff) * budget;
        bool isUnder = harm.Mean + (2 * harm.StandardError) < (1 - ClearlyOff) * budget && harm.Mean > TooRareToFit * budget;
        return isOver || isUnder;
    }

    /// <summary>Harm grows about exponentially with the knob.</summary>
    private double Guess(double harm)
    {
        var within = _tried.Where(each => each.Harm <= budget).ToList();
        var over = _tried.Where(each => each.Harm > budget).ToList();
        if (within.Count == 0 || over.Count == 0)
        {
            double stepDb = harm <= 0 ? LongestStepDb : (LogOf(budget) - LogOf(harm)) / knob.LogHarmPerDb;
            return KnobDb + Math.Clamp(stepDb, -LongestStepDb, LongestStepDb);
        }

        (double lowDb, double lowHarm) = within.MaxBy(each => each.Db);
        (double highDb, double highHarm) = over.MinBy(each => each.Db);
        double share = lowHarm <= 0 ? 0.5 : (LogOf(budget) - LogOf(lowHarm)) / (LogOf(highHarm) - LogOf(lowHarm));
        return double.Lerp(lowDb, highDb, share);
    }

    /// <summary>The highest that keeps the budget. If none does, turning it down is worth only a clear fall in harm.</summary>
    private double BestTried()
    {
        double least = _tried.Min(each => each.Harm);
        double most = (1 + CloseEnough) * Math.Max(budget, least);
        return _tried.Where(each => each.Harm <= most).Max(each => each.Db);
    }
}
