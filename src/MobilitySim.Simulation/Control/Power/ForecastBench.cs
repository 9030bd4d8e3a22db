using System.Diagnostics;
using MobilitySim.Optimization.Levels;
using MobilitySim.Simulation.Control.Forecasting;

namespace MobilitySim.Simulation.Control.Power;

/// <summary>Room for one forecast, loaded into its scorer. Whoever asks for the same forecast next finds it ready.</summary>
internal sealed class ForecastBench
{
    private readonly DrawBuffers _buffers = new();
    private LevelScorer? _scorer;
    private object? _key;
    private TimeSpan _loadTime;

    /// <param name="key">Equal for equal forecasts. Null for one that is not worth keeping.</param>
    /// <param name="groundSinrTarget">For the scorer.</param>
    /// <param name="draw">Makes the forecast in these buffers.</param>
    /// <returns>The scorer, and the time that was saved by finding the forecast ready.</returns>
    public (LevelScorer Scorer, TimeSpan Saved) Load(object? key, double groundSinrTarget, Func<DrawBuffers, PowerForecast> draw)
    {
        if (_scorer?.GroundSinrTarget != groundSinrTarget)
        {
            (_scorer, _key) = (new LevelScorer(groundSinrTarget), null);
        }

        if (key is not null && key.Equals(_key))
        {
            _scorer.StartAgain();
            return (_scorer, _loadTime);
        }

        long started = Stopwatch.GetTimestamp();
        _key = null;
        _scorer.Load(draw(_buffers));
        (_key, _loadTime) = (key, Stopwatch.GetElapsedTime(started));
        return (_scorer, TimeSpan.Zero);
    }
}

/// <summary>Where power control works. It belongs to one thread.</summary>
internal sealed record ForecastBenches(ForecastBench ForChoosing, ForecastBench ForChecking)
{
    /// <summary>For the controls of a study, which take turns in one world, and often want the same forecasts.</summary>
    public static ForecastBenches ForSharing() => new(new(), new());

    /// <summary>A control that works alone needs room for only one forecast at a time.</summary>
    public static ForecastBenches ForOne()
    {
        var bench = new ForecastBench();
        return new(bench, bench);
    }
}
