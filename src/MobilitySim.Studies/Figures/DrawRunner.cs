using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Studies.Statistics;

namespace MobilitySim.Studies.Figures;

/// <summary>What one draw gave on one curve.</summary>
internal readonly record struct DrawResult(double? X, Curve Curve, Solution Solution, double FixedHeightM);

/// <summary>
/// Repeats an experiment on several threads. Each draw has its own random stream and its own slot, so the thread count
/// changes nothing.
/// </summary>
internal sealed class DrawRunner(int drawCount, int seed, ParallelOptions parallel, Action onDraw)
{
    /// <param name="experiment">Gives the same curves and points, in the same order, for every draw.</param>
    public FigurePoint[] Run(Func<RandomStream, IEnumerable<DrawResult>> experiment)
    {
        var draws = new DrawResult[drawCount][];
        var random = new RandomStream((ulong)seed);
        Parallel.For(0, drawCount, parallel, draw =>
        {
            draws[draw] =
            [
                .. experiment(random.Fork(draw)).Select(result => result with { Solution = result.Solution with { Trace = [] } }),
            ];
            onDraw();
        });
        return [.. Enumerable.Range(0, draws[0].Length).Select(index => Summarise(Array.ConvertAll(draws, draw => draw[index])))];
    }

    private static FigurePoint Summarise(DrawResult[] draws)
    {
        var commonest = draws
            .GroupBy(draw => string.Join(' ', draw.Solution.Association))
            .OrderByDescending(group => group.Count())
            .First();
        return new FigurePoint(
            draws[0].X,
            draws[0].Curve,
            Estimate.Of(draws.Select(draw => draw.Solution.MinUavRateBpsHz ?? 0)),
            Estimate.Of(draws.Select(draw => RateModel.Shannon.RateBpsHz(draw.Solution.GroundSinr.Min()))),
            draws.Average(draw => draw.Solution.Feasible ? 1.0 : 0),
            draws.Average(draw => draw.Solution.HeightsM?.Average() ?? draw.FixedHeightM),
            commonest.First().Solution.Association,
            (double)commonest.Count() / draws.Length
        );
    }
}
