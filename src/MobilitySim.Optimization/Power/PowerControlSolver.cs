using MobilitySim.Optimization.Heights;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Power;

/// <summary>
/// Gives any solver power control at one instant, with every ground user that can be kept on its target kept there.
/// </summary>
/// <param name="openLoop">Chooses the heights, and the association unless that is chosen jointly.</param>
/// <param name="isJoint">Whether association and powers are optimised together, or powers are fitted to the association.</param>
/// <param name="passBudget">The most factorings for the joint search.</param>
internal sealed class PowerControlSolver(ISolver openLoop, bool isJoint, int passBudget) : IScoringSolver
{
    private readonly VectorKernel _kernel = new();

    public Solution Solve(Problem problem)
    {
        if (problem.Uplink.UavCount == 0)
        {
            return openLoop.Solve(problem) with { Levels = [] };
        }

        if (problem.Heights is not HeightFreedom freedom)
        {
            return AtFixedHeights(problem);
        }

        // Heights are chosen at open-loop power. With chosen powers the present heights may be better, so both are tried.
        Solution climbed = openLoop.Solve(problem);
        var space = new HeightSpace(problem, freedom);
        double[] heightsM = climbed.HeightsM ?? freedom.Present();
        Solution there = (isJoint ? Join(space.At(heightsM)) : Refit(space.At(heightsM), climbed)) with { HeightsM = heightsM };
        Solution here = AtFixedHeights(space.At(freedom.Present())) with { HeightsM = freedom.Present() };
        return (there.UavSinr.Min() > here.UavSinr.Min() ? there : here) with { ProvenOptimal = false };
    }

    public Solution Score(Problem problem, int[] association)
    {
        var powers = new MaxMinPowers(problem, _kernel);
        PowerAnswer answer = JointPowerSearch.Fit(powers, association);
        return Describe(problem, answer) with { Passes = powers.Passes, CutShort = double.IsInfinity(answer.Bound) };
    }

    private Solution AtFixedHeights(Problem problem) => isJoint ? Join(problem) : Refit(problem, openLoop.Solve(problem));

    private Solution Refit(Problem problem, Solution open)
    {
        Solution fitted = Score(problem, open.Association);
        return fitted with
        {
            Passes = open.Passes + fitted.Passes,
            CutShort = open.CutShort || fitted.CutShort,
            Trace = open.Trace,
        };
    }

    private Solution Join(Problem problem)
    {
        var powers = new MaxMinPowers(problem, _kernel);
        (PowerAnswer best, bool isProven) = new JointPowerSearch(problem.Uplink, powers).Run(passBudget);

        // The proof needs that ground users hear a UAV alike at every station.
        bool isOptimal = isProven && problem.Uplink.Access.AllHearAll;
        return Describe(problem, best) with { Passes = powers.Passes, ProvenOptimal = isOptimal, CutShort = !isProven };
    }

    private Solution Describe(Problem problem, PowerAnswer answer)
    {
        Uplink uplink = problem.Uplink;
        double[] levels =
        [
            .. answer.PowersMw.Select(
                (powerMw, uav) => powerMw / uplink.TransmitPowerMw(uplink.GroundCount + uav, answer.Association[uav])
            ),
        ];
        return Promises.UnderMmse(problem, answer.Association, _kernel, levels);
    }
}
