using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MobilitySim.Optimization.Local;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;

namespace MobilitySim.Optimization.Predictive;

/// <summary>
/// Fits the association to a forecast of the whole coming period: it maximises the least UAV rate averaged over the
/// forecast's draws, with the worst ground user held to the target at a quantile. It proves nothing.
/// </summary>
/// <param name="groundRisk">The share of the period in which some ground user may be under the target.</param>
/// <param name="passBudget">The most factorings for one problem.</param>
/// <param name="triesAllPairs">Whether a large fleet is searched as a small one is.</param>
internal sealed class PredictiveSolver(double groundRisk, int passBudget, bool triesAllPairs) : IScoringSolver
{
    // Under a scheduler there is nearly always one more cell to relieve, so the search ends by design. An association
    // costs more the larger the fleet, so from 40 UAVs on it tries fewer.
    private const int MostWithShares = 100;
    private const int FewestWithShares = 20;
    private const int MostUavsScored = 4000;

    private readonly double _quantileInDeviations = Normal.InvCDF(0, 1, groundRisk);
    private readonly ForecastKernel _kernel = new();

    public Solution Solve(Problem problem)
    {
        Load(problem);
        var search = new NeighbourSearch(
            problem,
            Forecasts.Typical(problem.Uplink, Draws(problem)),
            association => ScoreLoaded(problem, association),
            triesAllPairs
        );
        int mostAssociations = Math.Max(1, passBudget / Draws(problem).Count);
        int mostWithShares = Math.Clamp(MostUavsScored / Math.Max(1, problem.Uplink.UavCount), FewestWithShares, MostWithShares);
        if (!problem.HasScheduler || mostAssociations <= mostWithShares)
        {
            return search.Run(mostAssociations);
        }

        return search.Run(mostWithShares) with
        {
            CutShort = false,
        };
    }

    public Solution Score(Problem problem, int[] association)
    {
        Load(problem);
        return ScoreLoaded(problem, association);
    }

    private static IReadOnlyList<Uplink> Draws(Problem problem) =>
        problem.Forecast.Count > 0 ? problem.Forecast : [problem.Uplink];

    private static double[] OpenLoopPowersMw(IReadOnlyList<Uplink> draws, int[] association)
    {
        var powersMw = new double[association.Length * draws.Count];
        for (int index = 0; index < draws.Count; index++)
        {
            Uplink draw = draws[index];
            for (int uav = 0; uav < association.Length; uav++)
            {
                powersMw[(uav * draws.Count) + index] = draw.TransmitPowerMw(draw.GroundCount + uav, association[uav]);
            }
        }

        return powersMw;
    }

    private void Load(Problem problem) => _kernel.Load([.. Draws(problem)]);

    /// <summary>The SINRs are those that would give each user its mean rate.</summary>
    private Solution ScoreLoaded(Problem problem, int[] association)
    {
        IReadOnlyList<Uplink> draws = Draws(problem);
        int groundCount = problem.Uplink.GroundCount;
        double[] rates = new double[groundCount + association.Length];
        ReadOnlySpan<double> drawnSinrs = _kernel.Receive(OpenLoopPowersMw(draws, association), association);
        var drawsOnAir = new int[rates.Length];
        (double leastRateSum, int drawsWithUavs) = (0, 0);
        var worstGround = new RunningStatistics();
        for (int index = 0; index < draws.Count; index++)
        {
            double leastUav = double.PositiveInfinity,
                leastGround = double.MaxValue;
            for (int user = 0; user < rates.Length; user++)
            {
                int station = draws[index].ServingStation(user, association);
                if (draws[index].Channel.Gains(user)[station] == 0)
                {
                    continue;
                }

                double sinr = drawnSinrs[(user * draws.Count) + index],
                    rate = problem.Uplink.Rate.RateBpsHz(sinr);
                (rates[user], drawsOnAir[user]) = (rates[user] + rate, drawsOnAir[user] + 1);
                (leastGround, leastUav) =
                    user < groundCount ? (Math.Min(leastGround, sinr), leastUav) : (leastGround, Math.Min(leastUav, rate));
            }

            (leastRateSum, drawsWithUavs) = double.IsFinite(leastUav)
                ? (leastRateSum + leastUav, drawsWithUavs + 1)
                : (leastRateSum, drawsWithUavs);
            worstGround.Push(Math.Log(Math.Max(leastGround, 1e-30)));
        }

        // A few draws cannot show a tail directly, so the quantile is that of a log-normal fitted to them.
        double groundAtQuantile = Math.Exp(
            worstGround.Mean + (draws.Count > 1 ? _quantileInDeviations * worstGround.StandardDeviation : 0)
        );
        double[] sinrs = [.. rates.Zip(drawsOnAir, (sum, count) => problem.Uplink.Rate.SinrFor(sum / Math.Max(1, count)))];
        var solution = new Solution(
            association,
            sinrs[groundCount..],
            sinrs[..groundCount],
            groundAtQuantile >= problem.GroundSinrTarget,
            ProvenOptimal: false,
            draws.Count
        )
        {
            MinUavRateBpsHz = association.Length == 0 ? null : leastRateSum / Math.Max(1, drawsWithUavs),
        };
        return problem.HasScheduler && association.Length > 0 ? WithShares(solution, draws, drawnSinrs) : solution;
    }

    /// <summary>A UAV's merit is its mean rate with its share counted, over the draws in which it is on the air.</summary>
    private Solution WithShares(Solution solution, IReadOnlyList<Uplink> draws, ReadOnlySpan<double> drawnSinrs)
    {
        int[] association = solution.Association;
        var rates = new Moments[association.Length];
        Moments leastRate = default;
        for (int index = 0; index < draws.Count; index++)
        {
            (Uplink draw, CellShares? shares) = (draws[index], _kernel.Shares(index));
            double least = double.PositiveInfinity;
            for (int uav = 0, user = draw.GroundCount; uav < association.Length; uav++, user++)
            {
                if (shares?.AvailableShare(uav) is double share and > 0)
                {
                    double rate = share * draw.Rate.RateBpsHz(drawnSinrs[(user * draws.Count) + index]);
                    (rates[uav], least) = (rates[uav].With(rate), Math.Min(least, rate));
                }
            }

            leastRate = double.IsFinite(least) ? leastRate.With(least) : leastRate;
        }

        return solution with
        {
            MinGrantRateBpsHz = leastRate.Mean,
            UavMerits = Array.ConvertAll(rates, rate => rate.Mean),
        };
    }
}
