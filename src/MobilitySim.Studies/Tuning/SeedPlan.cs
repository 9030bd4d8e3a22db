using MobilitySim.Input;

namespace MobilitySim.Studies.Tuning;

/// <summary>
/// Which seeds a tuning uses for what. Everything is fitted on one block, and compared and measured on the next.
/// </summary>
internal sealed class SeedPlan
{
    private const double LongFlightS = 240;

    public SeedPlan(int firstSeed, double flightS, int? mostSeeds)
    {
        // A long flight averages out more of each seed's luck.
        int most = mostSeeds ?? (flightS > LongFlightS ? 16 : 32);
        Looks = [.. ((int[])[most / 4, most / 2, most]).Select(count => Math.Max(TuningGoal.FewestSeeds, count)).Distinct()];
        Choosing = new Seeds(firstSeed, 2 * most);
        Fresh = Choosing.Next(most);
        if (firstSeed + (3L * most) > int.MaxValue)
        {
            throw new BadInputException("--seed", $"the seeds would pass {int.MaxValue}");
        }
    }

    /// <summary>The numbers of seeds at which a search for a period may stop, rising.</summary>
    public int[] Looks { get; }

    /// <summary>
    /// A period takes the first half at most. The simple rules are cheap and their harm varies more, so they take all.
    /// </summary>
    public Seeds Choosing { get; }

    public Seeds Screening => Choosing.Take(Looks[0]);

    public Seeds Fresh { get; }

    /// <summary>For the figures beside the answer.</summary>
    public Seeds FewFresh => Fresh.Take(Looks[0]);
}
