using MobilitySim.Studies.Sweeps;
using static MobilitySim.Studies.Sweeps.StudyWords;
using static MobilitySim.Studies.Tuning.TuningWords;

namespace MobilitySim.Studies.Tuning;

/// <summary>The few lines that follow the advice and its curve: what the harm means, what a flight gives, and what may help.</summary>
internal sealed class VerdictWords(TuningSummary summary)
{
    private const double MostQuietOutage = 0.01;
    private const double MostQuietFloorInBudgets = 10;

    private TuningAdvice Advice => summary.Recommendation;

    public string[] Paragraphs() => [Ground(), Advice.Obstacle is Obstacle obstacle ? Help(obstacle) : OneFlight()];

    private static string Help(Obstacle obstacle) =>
        obstacle switch
        {
            Obstacle.Budget =>
                "What could help: a larger --ground-budget, more --sectors or --antennas, or another height (--raise).",
            Obstacle.OtherUavs => "What could help: fewer UAVs at once, routes further apart, or more --sectors or --antennas.",
            Obstacle.Bandwidth => "What could help: more --bandwidth, or a lower --need.",
            _ => "What could help: more --sites, --sectors or --antennas, another route or height, or a lower rate.",
        };

    private string Ground()
    {
        if (Advice.GroundHarmInFlight is not double harm)
        {
            return "There are no ground users to harm.";
        }

        string budget = $"The budget is {Percent(summary.GroundBudget)}";
        string limit = BudgetFit.Breaks(harm, summary.GroundBudget)
            ? $"{budget}, and nothing tried keeps it."
            : $"{budget}; as flights vary, up to {summary.MostHarm * 100:0.###} % passes.";
        double floor = summary.Expected.GroundFloor.Mean;
        string anyway =
            floor > MostQuietFloorInBudgets * summary.GroundBudget
                ? $" Even without UAVs they miss it for {Percent(floor)} of the time."
                : "";
        return $"Harm is the time for which UAVs push phones on the ground under their signal target.{anyway} {limit}";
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
