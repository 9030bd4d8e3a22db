using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Simulation.Metrics;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scenarios;

namespace MobilitySim.Cli.Commands;

/// <summary>A run's sinks: its files, and the warnings that go both there and to the terminal.</summary>
internal sealed class Recording : IDisposable
{
    private readonly Scenario _scenario;
    private readonly ResultFolder _folder;
    private readonly ModelWatch _watch;
    private long _ticks;

    public Recording(Scenario scenario, ResultFolder folder)
    {
        (_scenario, _folder) = (scenario, folder);
        Writer = new RunWriter(scenario, folder);
        _watch = new ModelWatch(scenario, Warn);
        foreach (string note in scenario.Notes)
        {
            Warn(note);
        }
    }

    public RunWriter Writer { get; }

    public void Add(TickResult result)
    {
        _ticks++;
        _watch.Add(result);
        Writer.Add(result);
    }

    /// <summary>Runs the pipeline to its end, or until it is stopped, and finishes the files.</summary>
    public void Record(Action runPipeline)
    {
        try
        {
            runPipeline();
            Writer.Finish(complete: _ticks == _scenario.TickCount);
        }
        catch (IOException failure)
        {
            throw new IOException(
                $"{_folder.Location}: the run stopped, and its files hold {Wording.Count(Writer.Summary.Ticks, "whole tick")}, marked incomplete. {failure.Message}", failure);
        }
    }

    public void Dispose() => Writer.Dispose();

    private void Warn(string warning)
    {
        Terminal.Warn(warning);
        Writer.Warn(warning);
    }
}
