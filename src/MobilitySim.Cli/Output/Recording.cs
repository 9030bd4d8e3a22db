using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Snapshots;
using MobilitySim.Simulation.Exchange;
using MobilitySim.Simulation.Pipeline;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Cli.Output;

/// <summary>A run's sinks: its files, and the warnings that go both there and to the terminal.</summary>
internal sealed class Recording : IDisposable
{
    private readonly Scenario _scenario;
    private readonly ResultFolder _folder;
    private readonly ModelWatch _watch;
    private readonly Action<string>? _alsoWarn;
    private long _ticks;

    public Recording(Scenario scenario, ResultFolder folder, bool isLive = false, Action<string>? alsoWarn = null)
    {
        (_scenario, _folder, _alsoWarn) = (scenario, folder, alsoWarn);
        Writer = new RunWriter(scenario, folder, isLive);
        _watch = ModelWatch.For(scenario, Warn);
        foreach (string note in scenario.Notes)
        {
            Warn(note);
        }
    }

    public RunWriter Writer { get; }

    /// <summary>Passes the frames on, and writes one tick's estimates as a snapshot.</summary>
    public IObservable<WorldFrame> WithSnapshot(IObservable<WorldFrame> frames, long? tickIndex) =>
        frames.PeekAt(_scenario, tickIndex, WriteSnapshot);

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
            // A tick that is stopped midway never reaches the files.
            Interruption.RunUntilStopped(runPipeline);
            Writer.Finish(complete: _ticks == _scenario.TickCount);
        }
        catch (IOException failure)
        {
            throw new IOException(
                $"{_folder.Location}: the run stopped, and its files hold "
                    + $"{Wording.Count(Writer.Summary.Ticks, "whole tick")}, marked incomplete. {failure.Message}",
                failure
            );
        }
    }

    public void Dispose() => Writer.Dispose();

    public void Warn(string warning)
    {
        Terminal.Warn(warning);
        Writer.Warn(warning);
        _alsoWarn?.Invoke(warning);
    }

    private void WriteSnapshot(Knowledge known) =>
        _folder.WriteWhole(
            RunWriter.SnapshotName,
            SnapshotWriter.ToJson(Snapshot.Of(_scenario, known.Estimate, known.Flying)) + "\n"
        );
}
