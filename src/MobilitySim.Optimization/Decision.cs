using MobilitySim.Radio;

namespace MobilitySim.Optimization;

/// <summary>A solver's answer. It always fits the antennas.</summary>
/// <param name="Association">Each UAV's station.</param>
/// <param name="UavSinr">Linear, as promised on the problem's channel.</param>
/// <param name="GroundSinr">Linear, as promised on the problem's channel.</param>
/// <param name="Feasible">Whether every ground user meets the target. If not, this is the lowest-power association.</param>
/// <param name="ProvenOptimal">Whether the search ruled out any better answer, which for an infeasible one means any feasible one.</param>
/// <param name="Passes">How many associations were examined.</param>
internal sealed record Decision(int[] Association, double[] UavSinr, double[] GroundSinr, bool Feasible, bool ProvenOptimal, int Passes)
{
    /// <summary>Null when there is no UAV.</summary>
    public double? MinUavRateBpsHz => UavSinr.Length == 0 ? null : Shannon.RateBpsHz(UavSinr.Min());
}
