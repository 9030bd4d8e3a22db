using MobilitySim.Optimization.Levels;
using MobilitySim.Simulation.Control.Forecasting;

namespace MobilitySim.Simulation.Control.Power;

/// <summary>The buffers and the scorer of one forecast. Whoever asks for the same forecast next finds it ready.</summary>
internal sealed class ForecastBench
{
    private readonly DrawBuffers _buffers = new();
    private readonly SharedWork<LevelScorer> _loaded = new();
    private LevelScorer? _scorer;

    /// <param name="key">Equal for equal forecasts and targets. Null for one that is not worth keeping.</param>
    /// <param name="asker">Is credited if the forecast is ready.</param>
    /// <param name="groundSinrTarget">For the scorer.</param>
    /// <param name="draw">Makes the forecast in these buffers.</param>
    public LevelScorer Load(object? key, SavedTime asker, double groundSinrTarget, Func<DrawBuffers, PowerForecast> draw)
    {
        LevelScorer scorer = _loaded.Get(key, asker, () =>
        {
            _scorer = _scorer?.GroundSinrTarget == groundSinrTarget ? _scorer : new LevelScorer(groundSinrTarget);
            _scorer.Load(draw(_buffers));
            return _scorer;
        });
        scorer.StartAgain();
        return scorer;
    }

    public void Forget() => _loaded.Forget();
}

/// <summary>Where power control makes its forecasts and plans. It belongs to one thread.</summary>
internal sealed record ForecastBenches(ForecastBench ForChoosing, ForecastBench ForChecking)
{
    /// <summary>Controls that differ only in what follows a plan, such as a trim or held beams, plan alike.</summary>
    public SharedWork<PowerPlan> Plans { get; } = new();

    /// <summary>For the controls of a study, which take turns in one world, and often want the same forecasts.</summary>
    public static ForecastBenches ForSharing() => new(new(), new());

    /// <summary>A control that works alone needs buffers for only one forecast at a time.</summary>
    public static ForecastBenches ForOne()
    {
        var bench = new ForecastBench();
        return new(bench, bench);
    }

    /// <summary>Drops the last results, whose keys would keep a finished world's channel alive. The buffers are kept.</summary>
    public void Forget()
    {
        ForChoosing.Forget();
        ForChecking.Forget();
        Plans.Forget();
    }
}
