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

    public static Decision Rescore(Problem problem, Decision decision, BeamDesigner designer)
    {
        if (problem.Heights is HeightFreedom freedom && decision.HeightsM is double[] heightsM)
        {
            problem = new HeightSpace(problem, freedom).At(heightsM);
        }

        Decision scored = Promises.UnderBeams(
            problem,
            decision.Association,
            designer.Design(problem.Uplink, decision.Association, decision.Levels),
            decision.Levels
        );
        return decision with
        {
            UavSinr = scored.UavSinr,
            GroundSinr = scored.GroundSinr,
            Feasible = scored.Feasible,
            ProvenOptimal = false,
            ExpectedMinRateBpsHz = null,
        };
    }

    public Decision Solve(Problem problem) => Rescore(problem, forMmse.Solve(problem), _designer);
}
