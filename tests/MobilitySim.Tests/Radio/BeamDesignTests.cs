using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MobilitySim.Optimization;
using MobilitySim.Optimization.Catalogue;
using MobilitySim.Radio;
using MobilitySim.Radio.Beams;
using MobilitySim.Reference;
using MobilitySim.Tests.Support;

namespace MobilitySim.Tests.Radio;

public class BeamDesignTests
{
    private static readonly int[] Association = [0, 1, 2, 0];

    [Theory]
    [InlineData(10)]
    [InlineData(4)]
    public void Partial_zero_forcing_is_the_projection_away_from_the_strongest_of_the_cell_and_the_UAVs(int antennas)
    {
        Uplink uplink = new RandomProblem(3, antennas, 2, 4).Draw(1).Uplink;
        double[] powersMw = uplink.TransmitPowersMw(Association);
        Complex[] Channel(int user) => uplink.Channel.Estimate(0, user).ToArray();
        var nulled = Matrix<Complex>.Build.DenseOfColumnArrays(
            new[] { 0, 1, 7, 8, 9 }
                .OrderByDescending(user => uplink.Received(0, user, powersMw[user]) * ComplexSpans.SquaredNorm(Channel(user)))
                .Take(antennas - 1)
                .Select(Channel)
        );
        var own = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(Channel(6));

        Complex[] beam = new BeamDesigner(BeamDesign.Pzf).Design(uplink, Association)[6];

        (own - (nulled * nulled.PseudoInverse() * own))
            .Zip(beam, (expected, actual) => (expected - actual).Magnitude)
            .Max()
            .Should()
            .BeLessThan(1e-10);
    }

    [Fact]
    public void The_matched_filter_is_the_estimate()
    {
        Uplink uplink = new RandomProblem().Draw(1).Uplink;

        new BeamDesigner(BeamDesign.Mf).Design(uplink, Association)[13].Should().Equal(uplink.Channel.Estimate(1, 13).ToArray());
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0, 0.3)]
    public void MMSE_beats_every_other_design_and_robustness_matters_only_with_error(double errorVariance, double staleVariance)
    {
        foreach (
            Problem problem in Enumerable
                .Range(0, 30)
                .Select(new RandomProblem { Error = new(errorVariance, 0.6), StaleVariance = staleVariance }.Draw)
        )
        {
            double[] Sinrs(BeamDesign design) =>
                Solvers.Create(SolverKind.Exact, new() { Beams = design }).Solve(problem) is var solution
                    ? [.. solution.UavSinr, .. solution.GroundSinr]
                    : null;
            double[] best = Sinrs(BeamDesign.Mmse);

            foreach (BeamDesign design in new[] { BeamDesign.Pzf, BeamDesign.Mf, BeamDesign.NonRobust })
            {
                if (design == BeamDesign.NonRobust && errorVariance + staleVariance == 0)
                {
                    Sinrs(design).ShouldMatch(best, 1e-9);
                }
                else
                {
                    Sinrs(design).Zip(best, (other, mmse) => other / mmse).Max().Should().BeLessThan(1);
                }
            }
        }
    }
}
