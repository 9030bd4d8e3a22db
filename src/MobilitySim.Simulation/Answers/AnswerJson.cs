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

    /// <summary>Writes the fields into an object that is open, with every digit kept.</summary>
    public static void Write(Utf8JsonWriter json, Answer answer)
    {
        void WriteOrder(HeightOrder order)
        {
            if (order.HeightM is double heightM)
            {
                json.WriteNumberValue(heightM);
            }
            else
            {
                json.WriteStringValue(BackToPlan);
            }
        }

        AnswerLists.Write(json, StationsKey, answer.Stations, json.WriteNumberValue);
        AnswerLists.Write(json, LevelsKey, answer.LevelsDb, json.WriteNumberValue);
        AnswerLists.Write(json, HeightsKey, answer.Heights, WriteOrder);
        if (answer.Use is SolverKind solver)
        {
            json.WriteString(UseKey, SettingNode.Spell(solver));
        }

        if (answer.UseFor is TimeSpan hold)
        {
            json.WriteNumber(HoldKey, hold.TotalSeconds);
        }
    }

    private static SolverKind Solver(JsonField use, Scenario scenario)
    {
        string name = use.TextOrNull() ?? use.Value.GetRawText();
        if (SettingNode.Find("Optimizer:Solver", UseKey).Fault(name) is string fault)
        {
            throw use.Refuse(fault);
        }

        SolverKind solver = Enum.Parse<SolverKind>(name, ignoreCase: true);
        if (solver == SolverKind.A3)
        {
            throw use.Refuse("a3 hands over by its own rule, and cannot be asked to decide now; use nearest");
        }

        return ScenarioRules.SolverFault(scenario, solver) is var (_, cause) ? throw use.Refuse(cause) : solver;
    }
}
