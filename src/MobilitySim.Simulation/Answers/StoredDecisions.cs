using MobilitySim.Input;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Simulation.Answers;

/// <summary>Gives a stored run's answers again, in place of the program that gave them.</summary>
internal sealed class StoredDecisions(Scenario scenario, string path) : IController, IDisposable
{
    public const string TimeKey = "timeS";

    private readonly StreamReader _lines = new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
    private int _lineNumber;

    /// <summary>
    /// Null if the scenario needs no controller. It is refused unless its decisions were made for just this run.
    /// </summary>
    public static Func<IController>? For(Scenario scenario)
    {
        ScenarioSettings settings = scenario.Settings;
        if (settings.Optimizer.Controller is null)
        {
            return null;
        }

        string path = settings.Simulation.Decisions ?? throw NeedsProgram(settings, "no decisions are stored");
        InputFile file = InputFile.At(path);
        using var stored = new StoredDecisions(scenario, path);
        JsonField header = stored.Next() ?? throw file.Refuse("holds no decisions");
        return DecisionsHeader.FirstDifference(header, path, settings) is string key
            ? throw NeedsProgram(settings, $"its stored decisions were made with another {key}")
            : () => Begin(scenario, path);
    }

    public static SettingException NeedsProgram(ScenarioSettings settings, string reason) =>
        new(
            OptimizerSettings.ControllerKey,
            $"{Wording.Quote(settings.DeciderName())} is a program of your own, and {reason}. Start it with --controller "
                + $"COMMAND, or let the solver decide with --set {OptimizerSettings.ControllerKey}=null"
        );

    public Decision Decide(Observation observation)
    {
        double timeS = (observation.Time - scenario.Start).TotalSeconds;
        if (Next() is not JsonField line)
        {
            // A live run may have ended while an answer was still due, which then never took effect.
            return
                scenario.Settings.Optimizer.Latency.IsMeasured
                && scenario.Flights.Journal?.HasReadyAfter(timeS, scenario.Tick) != true
                ? Decision.Hold
                : throw new BadInputException(path, $"has no decision for {timeS} s; the run that stored it ended before then");
        }

        return line.WithKeys([TimeKey, .. AnswerJson.Keys])[TimeKey].Number() == timeS
            ? new Decision { Said = AnswerJson.Read(line, observation, scenario) }
            : throw line[TimeKey].Refuse($"the next decision is due at {timeS} s");
    }

    public void Dispose() => _lines.Dispose();

    private static StoredDecisions Begin(Scenario scenario, string path)
    {
        var stored = new StoredDecisions(scenario, path);
        stored.Next();
        return stored;
    }

    private JsonField? Next()
    {
        string place = $"{path}, line {++_lineNumber}";
        return _lines.ReadLine() is { Length: > 0 } line ? JsonInput.ParseObject(line, place) : null;
    }
}
