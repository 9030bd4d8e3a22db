using MathNet.Numerics.Statistics;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Radio.Kernel;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Forecasting;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>
/// Tries height commands on a forecast, in which the UAVs climb at their real rate, the steering follows, and shadowing is
/// only guessed. A command is given only if it clearly gains, and costs ground users nothing.
/// </summary>
internal sealed class HeightTrials(HeightSettings settings, Forecaster forecaster, double groundSinrTarget, int drawCount)
{
    private const int MostUavsTried = 8;

    // Several commands are tried for each UAV, so a gain of two standard errors would often be luck.
    private const double LeastStandardErrors = 3;
    private const double LeastGainBpsHz = 1e-4;

    // A UAV climbs only a few metres in one period, and is still there in the next.
    private static readonly TimeSpan ShortestHorizon = TimeSpan.FromSeconds(10);

    private readonly VectorKernel _kernel = new();

    /// <param name="known">The present.</param>
    /// <param name="routes">With the commands in force.</param>
    /// <param name="horizon">When the new ones will hold.</param>
    /// <param name="proposal">The solver's association, and its heights for the present instant.</param>
    public Routes Choose(Knowledge known, Routes routes, Horizon horizon, Solution proposal)
    {
        horizon = horizon.HeldFor < ShortestHorizon ? horizon with { HeldFor = ShortestHorizon } : horizon;
        Outcome Try(Routes trial) => Score(trial, forecaster.Forecast(known, trial, horizon, drawCount), proposal.Association);

        Outcome best = Try(known.Flying.Aggregate(routes, BringInside));
        void Offer(Routes trial)
        {
            Outcome outcome = Try(trial);
            best = ClearlyBeats(outcome, best) ? outcome : best;
        }

        Offer(
            known
                .Flying.Zip(proposal.HeightsM ?? [])
                .Aggregate(best.Routes, (trial, entry) => trial.With(entry.First.Uav, entry.Second))
        );
        foreach (
            UavState uav in known
                .Flying.Zip(proposal.Standings())
                .OrderBy(entry => entry.Second)
                .Take(MostUavsTried)
                .Select(entry => entry.First)
        )
        {
            foreach (double? commandM in CommandsFor(uav).Except([best.Routes.CommandedM.GetValueOrDefault(uav.Uav)]))
            {
                Offer(best.Routes.With(uav.Uav, commandM));
            }
        }

        return best.Routes;
    }

    private static bool ClearlyBeats(Outcome trial, Outcome best)
    {
        var gains = new RunningStatistics(trial.LeastRates.Zip(best.LeastRates, (after, before) => after - before));
        double doubt = LeastStandardErrors * gains.StandardDeviation / Math.Sqrt(gains.Count);
        return trial.GroundMisses <= best.GroundMisses && gains.Mean > Math.Max(doubt, LeastGainBpsHz);
    }

    /// <summary>The default range is only where the power law holds, so it binds commands but not the plan.</summary>
    private bool PlanIsBound => (settings.LowestM, settings.HighestM) != (PowerLaw.LowestAirHeightM, PowerLaw.HighestAirHeightM);

    private double Inside(UavState uav) => Math.Clamp(uav.Position.Z, settings.LowestM, settings.HighestM);

    private Routes BringInside(Routes routes, UavState uav) =>
        PlanIsBound && routes.CommandedM.GetValueOrDefault(uav.Uav) is null ? routes.With(uav.Uav, Inside(uav)) : routes;

    private double?[] CommandsFor(UavState uav) =>
        PlanIsBound
            ? [Inside(uav), settings.LowestM, settings.HighestM]
            : [null, Inside(uav), settings.LowestM, settings.HighestM];

    private Outcome Score(Routes routes, Uplink[] draws, int[] association)
    {
        var leastRates = new double[draws.Length];
        int groundMisses = 0;
        foreach ((int index, Uplink draw) in draws.Index())
        {
            Solution scored = Promises.UnderMmse(new Problem(draw, groundSinrTarget), association, _kernel);

            // A UAV that will have finished has no signal.
            double weakest = scored.Standings().Where(standing => standing > 0).DefaultIfEmpty().Min();
            leastRates[index] = scored.UavMerits is null ? draw.Rate.RateBpsHz(weakest) : weakest;
            groundMisses += scored.GroundSinr.Count(sinr => sinr < groundSinrTarget);
        }

        return new Outcome(routes, leastRates, groundMisses);
    }

    private sealed record Outcome(Routes Routes, double[] LeastRates, int GroundMisses);
}
