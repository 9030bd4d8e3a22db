using MobilitySim.Optimization.Levels;
using MobilitySim.Radio;
using MobilitySim.Radio.Fading;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Control.Forecasting;

namespace MobilitySim.Simulation.Control.Power;

/// <summary>
/// The forecasts of power control. Over a long hold they are draws. Over a few milliseconds the channel is still nearly what
/// it is now, so the present estimate with a spread around it does, at a fiftieth of the work.
/// </summary>
internal sealed class PowerForecaster(Forecaster forecaster, ScenarioSettings settings, ForecastBenches benches)
{
    // In variance of log SINR: what the UAVs' own scatter changes, however short the hold.
    private const double LeastVariance = 0.01;

    private const double MostVariance = 0.5;
    private const double UavSpread = 0.25;
    private const double MostLostOverShortHold = 0.3;
    private const int ShortHoldChecks = 12;

    private static readonly TimeSpan LongestShortHold = TimeSpan.FromMilliseconds(50);

    public SavedTime Saved { get; } = new();

    public SharedWork<PowerPlan> Plans => benches.Plans;

    /// <summary>This and the next give a scorer with the forecast loaded, which holds until either is called again.</summary>
    public LevelScorer ForChoosing(PowerTask task) =>
        IsShort(task)
            ? Load(benches.ForChoosing, key: null, buffers => FromPresent(task, buffers))
            : Draw(benches.ForChoosing, task, DrawCount(task), ForecastUse.Choosing);

    public LevelScorer ForChecking(PowerTask task) =>
        Draw(
            benches.ForChecking,
            task,
            IsShort(task) ? Math.Min(DrawCount(task), ShortHoldChecks) : DrawCount(task),
            ForecastUse.Checking
        );

    /// <summary>
    /// Equal for two controls whose forecasts are the same. Only controls in one world are given the same channel object, so
    /// comparing that object compares their worlds.
    /// </summary>
    public object KeyOf(PowerTask task)
    {
        (Uplink present, Routes routes) = (task.Known.Estimate, task.Routes);
        var known = (task.Known.Time, present.Channel, settings.Csi, present.Access, present.AirPower, present.MostBoost);
        var expected = (routes.Plan is null, routes.HoldsHeights, routes.ClimbRateMps, routes.CommandedM);
        return (known, expected, task.Horizon, DrawCount(task), settings.Radio.GroundSinrTarget);
    }

    private static TimeSpan MiddleOf(Horizon horizon) => horizon.Latency + (horizon.HeldFor / 2);

    private int DrawCount(PowerTask task) => settings.Power.DrawCount(task.Known.Estimate.GroundCount, task.Horizon.HeldFor);

    private bool IsShort(PowerTask task) =>
        task.Horizon.HeldFor <= LongestShortHold
        && MiddleOf(task.Horizon) <= LongestShortHold
        && GroundPowerLost(task) <= MostLostOverShortHold;

    /// <summary>The share of a ground user's channel that is new by the middle of the hold.</summary>
    private double GroundPowerLost(PowerTask task)
    {
        if (task.Known.Estimate.GroundCount == 0)
        {
            return 0;
        }

        double correlation = task
            .Known.Users[0]
            .Fading.Autocorrelation(settings.Radio.GroundPathM(MiddleOf(task.Horizon)) * settings.Radio.WavelengthsPerM());
        return new Ageing(correlation).UnknownPower();
    }

    private LevelScorer Draw(ForecastBench bench, PowerTask task, int count, ForecastUse use) =>
        Load(bench, (KeyOf(task), use), buffers =>
        {
            var spreads = new GroundSpread[count][];
            Uplink[] draws = forecaster.Forecast(task.Known, task.Routes, task.Horizon, count, use, spreads, buffers);
            return new PowerForecast(draws, spreads, UavSpread: 0);
        });

    private LevelScorer Load(ForecastBench bench, object? key, Func<DrawBuffers, PowerForecast> draw) =>
        bench.Load(key, Saved, settings.Radio.GroundSinrTarget, draw);

    /// <summary>A new part of power v beside a signal of unit power moves the signal's log by a variance of 2 v.</summary>
    private PowerForecast FromPresent(PowerTask task, DrawBuffers buffers)
    {
        Uplink present = task.Known.Estimate;
        double lost = GroundPowerLost(task);
        var spreads = new GroundSpread[present.GroundCount];
        for (int user = 0; user < spreads.Length; user++)
        {
            int station = present.GroundStations[user];

            double newPower = lost + present.Channel.MeanError(station, user);
            double variance = LeastVariance + (2 * newPower);
            spreads[user] = new GroundSpread(Mean: 1, Shape: 1 / Math.Min(variance, MostVariance));
        }

        return new PowerForecast(
            forecaster.Forecast(task.Known, task.Routes, task.Horizon, drawCount: 1, ForecastUse.Expecting, buffers: buffers),
            [spreads],
            UavSpread
        );
    }
}
