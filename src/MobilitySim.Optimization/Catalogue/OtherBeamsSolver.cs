using MobilitySim.Optimization.Heights;
using MobilitySim.Radio.Beams;

namespace MobilitySim.Optimization.Catalogue;

/// <summary>
/// Keeps a solver's association and heights, which are chosen for MMSE beams as in the paper, and reports what they
/// give under another beam design.
/// </summary>
internal sealed class OtherBeamsSolver(ISolver forMmse, BeamDesign design) : ISolver
{
    private readonly BeamDesigner _designer = new(design);

    public static Solution Rescore(Problem problem, Solution solution, BeamDesigner designer)
    {
        problem = HeightSpace.AtHeightsOf(solution, problem);
        Solution scored = Promises.UnderBeams(
            problem,
            solution.Association,
            designer.Design(problem.Uplink, solution.Association, solution.Levels),
            solution.Levels
        );
        return solution with
        {
            UavSinr = scored.UavSinr,
            GroundSinr = scored.GroundSinr,
            Feasible = scored.Feasible,
            ProvenOptimal = false,
            MinUavRateBpsHz = scored.MinUavRateBpsHz,
            MinGrantRateBpsHz = scored.MinGrantRateBpsHz,
            UavMerits = scored.UavMerits,
        };
    }

    public Solution Solve(Problem problem) => Rescore(problem, forMmse.Solve(problem), _designer);
}
