using Microsoft.Extensions.Logging;
using MobilitySim.Cli.Flags;
using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Logs;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;

namespace MobilitySim.Cli.Live;

/// <summary>
/// Gives each part of a live run its folder, and owns it to the end. Reports are written and old parts removed beside the
/// pipeline, one job at a time, so that a rotation holds up no tick.
/// </summary>
/// <param name="folder">The run's own, or the one that holds its parts.</param>
/// <param name="rotation">Null for a run that does not rotate.</param>
/// <param name="log">Is told of each part.</param>
internal sealed class PartKeeper(ClaimedFolder folder, Rotation? rotation, ILogger log) : IDisposable
{
    // More can wait only if the machine cannot keep up, and each holds a report's memory.
    private const int MostWaitingJobs = 4;

    private readonly LogFolder _parts = new(folder.Location);
    private readonly Queue<Task> _jobs = new();
    private LivePart? _held;

    public string Location => folder.Location;

    public Rotation? Rotation => rotation;

    public ClaimedFolder Open(Scenario part, DateTime utc)
    {
        if (rotation is null)
        {
            return folder;
        }

        // First, so that a full disk has room again when the log is started anew.
        if (rotation.Keep is TimeSpan keep)
        {
            Queue(() => _parts.RemovePartsBefore(utc - keep, old => log.PartRemoved(old.Location), log.Warning));
        }

        try
        {
            return _parts.AddPart(utc, RunWriter.FileNamesFor(part, isLive: true, hasSnapshot: false));
        }
        catch (BadInputException refusal)
        {
            throw new IOException($"The log cannot go on: {refusal.Message}", refusal);
        }
    }

    public void Hold(LivePart part)
    {
        _held = part;
        if (rotation is not null)
        {
            log.PartBegun(part.Folder.Location);
        }
    }

    /// <summary>Finishes the part that has had its last tick, beside the next.</summary>
    public void CloseHeld()
    {
        LivePart part = _held ?? throw new InvalidOperationException("No part is open.");
        _held = null;
        part.StopCounting();
        Queue(() =>
        {
            using (part)
            {
                part.Recording.Finish(isComplete: true);
            }
        });
    }

    /// <summary>Throws what a job threw, such as for a full disk. It waits only if too many are left.</summary>
    public void Check(int mostLeft = MostWaitingJobs)
    {
        while (_jobs.Count > mostLeft || (_jobs.TryPeek(out Task? oldest) && oldest.IsCompleted))
        {
            _jobs.Dequeue().GetAwaiter().GetResult();
        }
    }

    /// <summary>Lets the jobs end, also when the run has failed.</summary>
    public void Dispose()
    {
        Task.WhenAll(_jobs).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        _held?.Dispose();
        if (_held?.Folder != folder)
        {
            folder.Dispose();
        }
    }

    private void Queue(Action job)
    {
        Task before = _jobs.LastOrDefault() ?? Task.CompletedTask;
        _jobs.Enqueue(
            before.ContinueWith(_ => job(), CancellationToken.None, TaskContinuationOptions.None, TaskScheduler.Default)
        );
    }
}
