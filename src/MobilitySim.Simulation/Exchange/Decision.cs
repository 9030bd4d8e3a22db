using System.Collections.ObjectModel;
using MobilitySim.Optimization;
using MobilitySim.Radio;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim;

/// <summary>
/// A controller's answer. Each list follows the observation's UAVs, and is copied. One that is left out holds what was
/// decided before.
/// </summary>
public sealed class Decision
{
    /// <summary>Changes nothing, and counts as no update.</summary>
    public static Decision Hold { get; } = new();

    /// <summary>Each UAV's station, within the stations' capacities.</summary>
    public IReadOnlyList<int>? Stations
    {
        get => field ?? Solution?.Association.AsReadOnly();
        init => field = CopyOf(value);
    }

    /// <summary>
    /// Each UAV's power over its open-loop power, which is cut to its cap. Until a controller gives any, the setting
    /// <c>Power:Control</c> decides.
    /// </summary>
    public IReadOnlyList<double>? LevelsDb
    {
        get => field ?? Solution?.Levels?.Select(Decibels.FromLinear).ToArray().AsReadOnly();
        init => field = CopyOf(value);
    }

    /// <summary>The height that each UAV climbs or descends to; null for one that is to follow its flight plan.</summary>
    public IReadOnlyList<double?>? HeightsM
    {
        get;
        init => field = CopyOf(value);
    }

    /// <summary>The stations and levels with what they promise. Every decision has one before it goes on its way.</summary>
    internal Solution? Solution { get; init; }

    /// <summary>By the wall clock. It never affects a replay.</summary>
    internal TimeSpan SolveTime { get; init; }

    /// <summary>A program's decision, which can say more than the lists do.</summary>
    internal Answer? Said { get; init; }

    internal bool IsHold => Solution is null && AsAnswer().IsHold;

    internal Answer AsAnswer() =>
        Said
        ?? new Answer
        {
            Stations = Stations?.Cast<int?>().ToArray(),
            LevelsDb = LevelsDb?.Cast<double?>().ToArray(),
            Heights = HeightsM?.Select(heightM => (HeightOrder?)new HeightOrder(heightM)).ToArray(),
        };

    private static ReadOnlyCollection<T>? CopyOf<T>(IReadOnlyList<T>? items) => items?.ToArray().AsReadOnly();
}
