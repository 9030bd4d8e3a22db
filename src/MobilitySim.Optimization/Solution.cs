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

    /// <summary>
    /// Feasible beats infeasible. Then the least UAV SINR counts or, between infeasible answers, the least ground SINR.
    /// </summary>
    public bool Beats(Solution other) =>
        Feasible != other.Feasible ? Feasible
        : Feasible ? UavSinr.Length > 0 && UavSinr.Min() > other.UavSinr.Min() * (1 + 1e-12)
        : GroundSinr.Min() > other.GroundSinr.Min() * (1 + 1e-12);
}
