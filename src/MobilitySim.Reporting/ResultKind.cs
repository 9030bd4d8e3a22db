using System.Text.Json;
using MobilitySim.Input;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Reporting.Tuning;

namespace MobilitySim.Reporting;

internal enum ResultKind
{
    Run,
    Sweep,
    Tuning,
    Figures,
    Comparison,
    Log,
    RadioMap,
}

/// <summary>Tells which command wrote a folder.</summary>
internal static class ResultKinds
{
    public static ResultKind Of(string location)
    {
        bool Holds(string name) => File.Exists(Path.Combine(location, name));

        if (!Directory.Exists(location))
        {
            throw new BadInputException(location, File.Exists(location) ? "is a file; give its folder" : "no such folder");
        }

        return Holds(TuningStore.ManifestName) ? ResultKind.Tuning
            : Holds(SweepStore.ManifestName) ? ResultKind.Sweep
            : LogPart.AllIn(location).Length > 0 ? ResultKind.Log
            : Holds(RunTables.Timeline) ? ResultKind.Run
            : SummaryHas(location, "check") ? ResultKind.RadioMap
            : SummaryHas(location, "figures") ? ResultKind.Figures
            : SummaryHas(location, "comparedRuns") ? ResultKind.Comparison
            : throw new BadInputException(location, $"holds no results of a run: there is no {RunTables.Timeline}");
    }

    /// <summary>Returns the location, or refuses a folder of another kind.</summary>
    public static string RequireRun(string location) =>
        Of(location) switch
        {
            ResultKind.Run => location,
            ResultKind.Log when File.Exists(Path.Combine(location, RunTables.Timeline)) => location,
            ResultKind.Log => throw new BadInputException(
                location,
                $"holds the parts of a log; give one, such as {LogPart.AllIn(location)[0].Location}"
            ),
            ResultKind.Sweep => throw new BadInputException(location, "holds a sweep, not a run"),
            ResultKind.Tuning => throw new BadInputException(
                location,
                "holds a tuning, not a run; run its recommended.json first"
            ),
            ResultKind.RadioMap => throw new BadInputException(location, "holds a radio map, not a run; fly on it with --map"),
            ResultKind.Figures => throw new BadInputException(location, "holds the paper's figures, not a run"),
            _ => throw new BadInputException(location, "holds a comparison, not a run"),
        };

    private static bool SummaryHas(string location, string field)
    {
        string path = Path.Combine(location, RunWriter.SummaryName);
        try
        {
            return File.Exists(path)
                && JsonElement.Parse(File.ReadAllText(path)) is { ValueKind: JsonValueKind.Object } summary
                && summary.TryGetProperty(field, out _);
        }
        catch (JsonException)
        {
            throw new BadInputException(path, "is damaged");
        }
    }
}
