using static MobilitySim.Studies.Sweeps.StudyWords;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>The few lines that follow the advice and its curve: what the harm means, what a flight gives, and what may help.</summary>
internal sealed class VerdictWords(TuningSummary summary)
{
    private const string MoreGain = "more --sectors or --antennas";
    private const double MostQuietOutage = 0.01;
    private const double MostQuietFloorInBudgets = 10;

    private TuningAdvice Advice => summary.Recommendation;

    public string[] Paragraphs() => [Ground(), Advice.Obstacles is [] ? OneFlight() : Help()];

    private static string[] Remedies(Obstacle obstacle) =>
        obstacle switch
        {
            Obstacle.Budget => ["a larger --ground-budget", MoreGain, "another height (--raise)"],
            Obstacle.OtherUavs => ["fewer UAVs at once", "routes further apart", MoreGain],
            Obstacle.SharedCells => ["fewer UAVs at once", "more --sectors", "more --bandwidth", "less --traffic"],
            Obstacle.Bandwidth => ["more --bandwidth", "a lower --need"],
            Obstacle.Estimates => ["another --csi-period", "a longer --csi-memory", "more --pilots", MoreGain],
            _ => ["more --sites", MoreGain, "another route", "another height (--raise)"],
        };

    private string Help() => $"What could help: {string.Join(", ", Advice.Obstacles.SelectMany(Remedies).Distinct())}.";

    private string Ground()
    {
        if (Advice.GroundHarmInFlight is not double harm)
        {
            return "There are no ground users to harm.";
        }

        string budget = $"The budget for harm is {Percent(summary.GroundBudget)}";
        string limit = BudgetFit.Breaks(harm, summary.GroundBudget)
            ? $"{budget}, and nothing tried keeps it."
            : $"{budget}, and up to {summary.MostHarm * 100:0.###} % passes, to allow for chance.";
        double floor = summary.Expected.GroundFloor.Mean;
        string anyway =
            floor > MostQuietFloorInBudgets * summary.GroundBudget
                ? $" Even without UAVs they miss it for {Percent(floor)} of the time."
                : "";
        return "Ground loss is the rate that phones lose to the UAVs, and harm the time that they are pushed under their "
            + $"signal target.{anyway} {limit}";
    }

    private string OneFlight()
    {
        FlightRange spectral = Advice.SingleFlight ?? new FlightRange(0, 0);
        (double lowKbps, double highKbps) = Advice.SingleFlightKbps
            ?? new FlightRange(spectral.Low * summary.BandwidthKHz, spectral.High * summary.BandwidthKHz);
        double outage = summary.Expected.OutageFraction.Mean;
        string trouble =
            outage > MostQuietOutage ? $" It is under {summary.OutageKbps} kbit/s for {Percent(outage)} of the time." : "";
        return $"In nine flights of ten, the weakest UAV averages {Rate(summary, lowKbps)} to {Rate(summary, highKbps)} "
            + $"{RateName(summary)}.{trouble}";
    }
}
