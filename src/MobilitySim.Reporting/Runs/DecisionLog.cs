using System.Text;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios;
using MobilitySim.Simulation.Answers;
using MobilitySim.Simulation.Exchange;

namespace MobilitySim.Reporting.Runs;

/// <summary>
/// <c>decisions.jsonl</c>: each answer of a run's own controller. It is written at once, so that it is never behind the rows,
/// and on whichever thread decides.
/// </summary>
internal sealed class DecisionLog : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Stream _file;
    private readonly TimeSpan _start;

    public DecisionLog(Scenario scenario, ResultFolder folder, bool hasJournal)
    {
        string? flightPath = scenario.HasPlan ? folder.PathOf(ResolvedScenario.FlightName) : null;
        string header = DecisionsHeader.Line(ResolvedScenario.OfRun(scenario, hasJournal), flightPath);
        (_file, _start) = (folder.Open(ResolvedScenario.DecisionsName), scenario.Start);
        WriteLine(header);
    }

    /// <summary>An answer that comes after the run's end never took effect, and is dropped.</summary>
    public void Add(TimeSpan time, Answer answer)
    {
        lock (_gate)
        {
            if (_file.CanWrite)
            {
                WriteLine(AnswerJson.ToLine(answer, (time - _start).TotalSeconds));
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _file.Dispose();
        }
    }

    private void WriteLine(string line) => ResultFolder.Write(_file, Encoding.UTF8.GetBytes(line + "\n"));
}
