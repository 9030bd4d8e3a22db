using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Optimization;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Simulation.Answers;

/// <summary>An answer to <c>decide</c>, as a program sends it and as a run stores it.</summary>
internal static class AnswerJson
{
    public const string StationsKey = "stations",
        LevelsKey = "levelsDb";
    private const string HeightsKey = "heightsM",
        UseKey = "use",
        HoldKey = "holdS",
        BackToPlan = "plan";

    public static string[] Keys { get; } = [StationsKey, LevelsKey, HeightsKey, UseKey, HoldKey];

    /// <summary>Refuses, by its place, whatever does not fit the observation.</summary>
    public static Answer Read(JsonField json, Observation observation, Scenario scenario)
    {
        HeightSettings range = scenario.Settings.Heights;
        HeightOrder Order(JsonField entry) =>
            new(entry.TextOrNull() == BackToPlan ? null : entry.Number(range.LowestM, range.HighestM));

        var lists = new Answer
        {
            Stations = AnswerLists.Stations(json[StationsKey], observation),
            LevelsDb = AnswerLists.LevelsDb(json[LevelsKey], observation),
            Heights = AnswerLists.Read(json[HeightsKey], observation, Order),
        };
        if (json[UseKey].IsMissing)
        {
            return json[HoldKey].IsMissing ? lists : throw json[HoldKey].Refuse($"is for a solver, and needs '{UseKey}'");
        }

        double? holdS = json[HoldKey].NumberOrNull(0.001, Duration.MostDays * 86_400.0);
        return lists.IsHold
            ? new Answer
            {
                Use = Solver(json[UseKey], scenario),
                UseFor = holdS is double known ? Duration.FromSeconds(known).Value : null,
            }
            : throw json[UseKey].Refuse("lets a solver decide, so the same answer cannot have lists of its own");
    }

    /// <summary>The line that a run stores for an answer, with every digit kept.</summary>
    public static string ToLine(Answer answer, double timeS)
    {
        static object? Entry(HeightOrder? order) => order is { HeightM: null } ? BackToPlan : order?.HeightM;

        Dictionary<string, object?> fields = new()
        {
            [StoredDecisions.TimeKey] = timeS,
            [StationsKey] = answer.Stations,
            [LevelsKey] = answer.LevelsDb,
            [HeightsKey] = answer.Heights?.Select(Entry),
            [UseKey] = answer.Use is SolverKind solver ? SettingNode.Spell(solver) : null,
            [HoldKey] = answer.UseFor?.TotalSeconds,
        };
        return JsonSerializer.Serialize(fields.Where(field => field.Value is not null).ToDictionary());
    }

    private static SolverKind Solver(JsonField use, Scenario scenario)
    {
        SolverKind solver = scenario.SolverNamed(use.TextOrNull() ?? use.Value.GetRawText(), use);
        return solver == SolverKind.A3
            ? throw use.Refuse("a3 hands over by its own rule, and cannot be asked to decide now; use nearest")
            : solver;
    }
}
