using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Studies.Tuning;

/// <summary>A kind of controller that could be deployed. Its period and its knob are still open.</summary>
/// <param name="Layers">The tuning's settings with this kind put in.</param>
/// <param name="Knob">What fits it to the budget.</param>
internal sealed record Candidate(SettingLayers Layers, Knob Knob)
{
    /// <summary>Whether it is <c>a3</c> with no plan, as in today's networks.</summary>
    public bool IsSimple { get; init; }

    /// <summary>Whether anything runs on the update clock.</summary>
    public bool HasPeriod { get; init; }

    /// <summary>The longest period that may be advised.</summary>
    public double LongestPeriodS { get; init; } = double.PositiveInfinity;

    /// <summary>With one update at the start, or none if it has no period.</summary>
    public Deployment Once => At(double.PositiveInfinity);

    public Deployment At(double periodS) => new(this, periodS, KnobDb: 0);
}

/// <summary>A candidate made into one whole scenario, which is the same for every seed.</summary>
/// <param name="Candidate">Its kind.</param>
/// <param name="PeriodS">Infinite for one update, or none.</param>
/// <param name="KnobDb">How far its knob is turned.</param>
internal sealed record Deployment(Candidate Candidate, double PeriodS, double KnobDb)
{
    public SettingLayers Layers =>
        Candidate
            .Layers.Set("Optimizer:Period", double.IsFinite(PeriodS) ? Period.FromSeconds(PeriodS) : Period.Never)
            .Set(Candidate.Knob.Key, Candidate.Knob.ValueAt(KnobDb));

    /// <summary>The same but for one setting.</summary>
    public Deployment With(string key, object? value) =>
        this with
        {
            Candidate = Candidate with { Layers = Candidate.Layers.Set(key, value) },
        };
}

internal static class TuningLayers
{
    public const string Place = "tune";

    /// <summary>Null puts a setting back to its default.</summary>
    public static SettingLayers Set(this SettingLayers layers, string key, object? value) =>
        layers.With(key, value is null ? null : SettingNode.Spell(value), Place);
}
