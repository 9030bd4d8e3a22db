using MobilitySim.Cli.Shell;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Cli.Output;

/// <summary>Shows how a tuning is getting on, between one answer and the next.</summary>
internal sealed class TuningProgress(TuningSetup setup, int mostSeeds, bool isBrief)
{
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(5);

    private ReportProgress _report = (_, _) => { };

    /// <summary>The tuner's answers, until it has no more or is interrupted. No bar is on show while one is handled.</summary>
    public IEnumerable<Tuned> Follow(Tuner tuner, Execution execution)
    {
        execution = execution with
        {
            Progress = (step, runCount) => _report(share: null, () => $"{step}; {runCount:N0} runs done"),
            Estimated = left => Terminal.Inform(Estimate(left)),
        };
        using IEnumerator<Tuned> answers = tuner.Answers(execution).GetEnumerator();
        while (MovesOn(answers))
        {
            yield return answers.Current;
        }
    }

    public string Estimate(TimeSpan left)
    {
        string roughly = left.TotalMinutes switch
        {
            < 1 => "under a minute",
            < 1.5 => "about a minute",
            < 15 => $"about {left.TotalMinutes:0} minutes",
            < 120 => $"about {5 * Math.Round(left.TotalMinutes / 5)} minutes",
            _ => $"about {left.TotalHours:0} hours",
        };
        string estimate = $"The answer may take {roughly} more.";
        string?[] shortcuts =
        [
            mostSeeds > TuningGoal.FewestSeeds
                ? $"fewer seeds (--seeds {Math.Max(TuningGoal.FewestSeeds, mostSeeds / 4)})"
                : null,
            setup is { NamedSolver: null, Controller: null } ? "one optimiser (--solver a3 is the quickest)" : null,
            "a part of the flight (--from, --duration)",
        ];
        string brief = isBrief ? "" : " --brief leaves out the studies that follow it.";
        return left <= Long
            ? estimate
            : $"{estimate} To shorten that, try {string.Join(", or ", shortcuts.OfType<string>())}.{brief}";
    }

    private bool MovesOn(IEnumerator<Tuned> answers)
    {
        bool moved = false;
        Terminal.WithProgress(report =>
        {
            _report = report;
            Interruption.RunUntilStopped(() => moved = answers.MoveNext());
        });
        return moved;
    }
}
