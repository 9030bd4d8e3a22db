using System.Buffers;
using System.Text;
using System.Text.Json;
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
    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly Stream _file;
    private readonly TimeSpan _start;

    public DecisionLog(Scenario scenario, ResultFolder folder, bool hasJournal)
    {
        string? flightPath = scenario.HasPlan ? folder.PathOf(ResolvedScenario.FlightName) : null;
        string header = DecisionsHeader.Line(ResolvedScenario.OfRun(scenario, hasJournal), flightPath);
        (_file, _start) = (folder.Open(ResolvedScenario.DecisionsName), scenario.Start);
        ResultFolder.Write(_file, Encoding.UTF8.GetBytes(header + "\n"));
    }

    /// <summary>An answer that comes after the run's end never took effect, and is dropped.</summary>
    public void Add(TimeSpan time, Answer answer)
    {
        lock (_gate)
        {
            if (!_file.CanWrite)
            {
                return;
            }

            _line.ResetWrittenCount();
            using (var json = new Utf8JsonWriter(_line))
            {
                json.WriteStartObject();
                json.WriteNumber(StoredDecisions.TimeKey, (time - _start).TotalSeconds);
                AnswerJson.Write(json, answer);
                json.WriteEndObject();
            }

            _line.Write("\n"u8);
            ResultFolder.Write(_file, _line.WrittenSpan);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _file.Dispose();
        }
    }
}
