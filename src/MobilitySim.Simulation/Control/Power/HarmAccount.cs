namespace MobilitySim.Simulation.Control.Power;

/// <summary>
/// Steers the price of harm so that the forecast harm, summed over the flight, meets the budget. One price for all moments
/// spends the harm where it buys the most. Harm falls about as 1 / price, so their product is what is learnt.
/// </summary>
internal sealed record HarmAccount
{
    // A level 1 nat higher gives about 0.5 bit/s/Hz, and multiplies the harm by about e^1.3.
    private const double UsualProduct = 0.4;
    private const double WidestFactor = 300;

    // What the first guess is worth, in expected misses.
    private const double FirstWeight = 1;
    private const double LeastBudget = 1e-6;
    private const double LeastBudgetForWeights = 0.002;

    // How long the product is remembered, and over how long a debt or a credit is settled.
    private const double MemoryS = 20;

    // How far ahead the budget may be spent to keep the need.
    private const double MostAdvanceS = 5;

    public HarmAccount(double budget) => Budget = budget;

    public double Budget { get; init; }

    public double Price => Product / Aim;

    public double Product { get; init; } = UsualProduct;

    public double Weight { get; init; } = FirstWeight;

    /// <summary>The harm over the budget so far, times its seconds.</summary>
    public double DebtS { get; init; }

    public TimeSpan Time { get; init; }

    public double HarmInForce { get; init; }

    private double Aim => Math.Max(LeastBudget, Math.Clamp(Budget - (DebtS / MemoryS), Budget / 4, Budget * 2));

    /// <summary>Whether a decision that does this harm for so long would leave the account nearly within the budget.</summary>
    public bool CanAfford(double harm, TimeSpan heldFor) =>
        DebtS + ((harm - Budget) * heldFor.TotalSeconds) <= MostAdvanceS * Budget;

    /// <summary>Books the harm since the last decision. A new budget starts with no debt.</summary>
    public HarmAccount At(TimeSpan time, double budget)
    {
        double seconds = (time - Time).TotalSeconds;
        return this with
        {
            Time = time,
            Budget = budget,
            DebtS = budget == Budget ? DebtS + ((HarmInForce - Budget) * seconds) : 0,
            Weight = Math.Max(FirstWeight, Weight * Math.Exp(-seconds / MemoryS)),
        };
    }

    /// <summary>Learns from a decision.</summary>
    /// <param name="price">At which it was made.</param>
    /// <param name="harm">What it is expected to do.</param>
    /// <param name="userDraws">The ground users times the draws behind that figure.</param>
    public HarmAccount After(double price, double harm, int userDraws)
    {
        double weight = userDraws * Math.Max(Budget, LeastBudgetForWeights);
        double product = double.Lerp(Product, price * Math.Max(0, harm), weight / (Weight + weight));
        return this with
        {
            Product = Math.Clamp(product, UsualProduct / WidestFactor, UsualProduct * WidestFactor),
            Weight = Weight + weight,
            HarmInForce = harm,
        };
    }

    /// <summary>For a time in which no UAV flies, and nothing is learnt.</summary>
    public HarmAccount Idle() => this with { HarmInForce = 0 };
}
