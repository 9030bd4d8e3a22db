using MobilitySim.Radio;

namespace MobilitySim.Optimization;

/// <summary>A solver's answer. It always fits the antennas.</summary>
/// <param name="Association">Each UAV's station.</param>
/// <param name="UavSinr">Linear, as promised on the problem's channel.</param>
/// <param name="GroundSinr">Linear, as promised on the problem's channel.</param>
/// <param name="Feasible">Whether every ground user meets the target.</param>
/// <param name="ProvenOptimal">
/// Whether the search ruled out any better answer, which for an infeasible one means any feasible one.
/// </param>
/// <param name="Passes">How many associations were examined.</param>
internal sealed record Solution(
    int[] Association,
    double[] UavSinr,
    double[] GroundSinr,
    bool Feasible,
    bool ProvenOptimal,
    int Passes
)
{
    /// <summary>
    /// The least UAV rate that is promised; null when there is no UAV. Over a forecast it is the mean of the least rate, which
    /// is below the least of the UAVs' mean rates.
    /// </summary>
    public double? MinUavRateBpsHz { get; init; }

    /// <summary>
    /// Under a scheduler, the least of the UAVs' rates on one block times the shares of the grant that they could have. Null
    /// without one, and when there is no UAV.
    /// </summary>
    public double? MinGrantRateBpsHz { get; init; }

    /// <summary>Under a scheduler, each UAV's <see cref="Merit"/>. Null without one.</summary>
    public double[]? UavMerits { get; init; }

    /// <summary>Each UAV's power over its open-loop power for its station, as a linear ratio. Null under open loop.</summary>
    public double[]? Levels { get; init; }

    /// <summary>Whether the control link's floor holds up a UAV that the budget would back off.</summary>
    public bool IsAtFloor { get; init; }

    /// <summary>Null if the heights were fixed.</summary>
    public double[]? HeightsM { get; init; }

    /// <summary>
    /// Whether the solver ran out of budget, stalled or met a singular system, and gave the best it had by then.
    /// </summary>
    public bool CutShort { get; init; }

    /// <summary>Empty for solvers that keep none.</summary>
    public IReadOnlyList<TraceStep> Trace { get; init; } = [];

    /// <summary>The least rate that solvers raise.</summary>
    public double? Objective() => MinGrantRateBpsHz ?? MinUavRateBpsHz;

    /// <summary>What orders the UAVs from the weakest up: their SINRs, unless they have shares.</summary>
    public double[] Standings() => UavMerits ?? UavSinr;

    /// <summary>
    /// Feasible beats infeasible. Then the weakest UAV counts or, between infeasible answers, the least ground SINR.
    /// </summary>
    public bool Beats(Solution other) =>
        Feasible != other.Feasible ? Feasible
        : Feasible ? UavSinr.Length > 0 && Standings().Min() > other.Standings().Min() * (1 + 1e-12)
        : GroundSinr.Min() > other.GroundSinr.Min() * (1 + 1e-12);
}

internal static class Merit
{
    // Far under any rate that matters, and far over rounding.
    private const double TieBreaker = 1e-7;

    /// <summary>A UAV's rate times its share of the grant. Where the rate curve is flat, a higher SINR still counts for a little.</summary>
    public static double Of(RateModel rate, double sinr, double share) =>
        (share * rate.RateBpsHz(sinr)) + (TieBreaker * Math.Log2(1 + sinr));
}
