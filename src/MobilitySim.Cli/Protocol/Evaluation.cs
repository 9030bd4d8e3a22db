using MobilitySim.Input;
using MobilitySim.Radio;
using MobilitySim.Simulation.Answers;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Cli.Protocol;

/// <summary>
/// Scores a program's candidates on the estimates. What a candidate leaves out is as the decision in force has it.
/// </summary>
internal static class Evaluation
{
    public const string Key = "evaluate";

    public static Promise[] Score(JsonField candidates, Observation observation, UnknownFields unknown)
    {
        // MATLAB writes a list of one as the value itself.
        JsonField[] all = candidates.IsArray ? candidates.Items() : [candidates];
        return Array.ConvertAll(all, candidate => ScoreOne(candidate, observation, unknown));
    }

    private static Promise ScoreOne(JsonField candidate, Observation observation, UnknownFields unknown)
    {
        if (!candidate.IsObject)
        {
            throw candidate.Refuse("is not an object such as {\"stations\":[0,1]}");
        }

        unknown.Look(candidate, [AnswerJson.StationsKey, AnswerJson.LevelsKey]);
        int?[]? stations = AnswerLists.Stations(candidate[AnswerJson.StationsKey], observation);
        double?[]? levelsDb = AnswerLists.LevelsDb(candidate[AnswerJson.LevelsKey], observation);
        Link?[] links = Array.ConvertAll(observation.Now.Flying, uav => observation.Now.Links[uav.Uav]);
        int Station(int index) =>
            stations?[index]
            ?? observation.Now.StationOf(index)
            ?? throw candidate.Refuse($"must give a station to UAV {index}, which has none");
        double Level(Link? link, int index) => levelsDb?[index] is double levelDb ? Decibels.ToLinear(levelDb) : link?.Level ?? 1;

        bool isOpenLoop = levelsDb is null && Array.TrueForAll(links, link => link?.Level is null);
        return observation.PromiseOf(
            [.. Enumerable.Range(0, links.Length).Select(Station)],
            isOpenLoop ? null : [.. links.Select(Level)]
        );
    }
}
