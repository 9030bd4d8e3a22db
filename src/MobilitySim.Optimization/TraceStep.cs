namespace MobilitySim.Optimization;

/// <summary>One step of a solver's progress.</summary>
/// <param name="Round">Algorithm 3's iteration, from 0.</param>
/// <param name="Step">"bisection" or "heights".</param>
/// <param name="TargetSinr">The t that a bisection step tried.</param>
/// <param name="Accepted">Whether t was reached, or the heights were an improvement.</param>
/// <param name="BestSinr">The least UAV SINR of the best feasible answer so far; null while there is none.</param>
internal sealed record TraceStep(int Round, string Step, double? TargetSinr, bool Accepted, double? BestSinr);
