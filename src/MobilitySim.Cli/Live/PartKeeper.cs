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

    // This run's own parts age by its ticks, since a clock that was set may have given them any name.
    private readonly Queue<(LogPart Part, TimeSpan End)> _closed = new();
    private LogPart? _newest;
    private LivePart? _held;

    public string Location => folder.Location;

    public Rotation? Rotation => rotation;

    /// <param name="scenario">What the part simulates.</param>
    /// <param name="utc">The time of its first tick.</param>
    /// <param name="begin">Makes the part in its folder.</param>
    public LivePart Open(Scenario scenario, DateTime utc, Func<ClaimedFolder, LivePart> begin)
    {
        if (rotation is null)
        {
            return _held = begin(folder);
        }

        if (rotation.Keep is TimeSpan keep)
        {
            RemoveOld(scenario.Start, utc, keep);
        }

        try
        {
            string[] fileNames = RunWriter.FileNamesFor(scenario, isLive: true, hasSnapshot: false);
            (_newest, _held) = _parts.AddPart(utc, fileNames, (part, claimed) => (part, begin(claimed)));
        }
        catch (Exception failure) when (failure is BadInputException or IOException)
        {
            throw new IOException($"The log cannot go on: {failure.Message}", failure);
        }

        _held.Recording.Writer.MayBeRemoved = true;
        return _held;
    }

    public void Announce(LivePart part)
    {
        if (rotation is not null)
        {
            log.PartBegun(part.Folder.Location);
        }
    }

    public void FollowClock() => _parts.FollowClock();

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

    private void RemoveOld(TimeSpan now, DateTime utc, TimeSpan keep)
    {
        if (_newest is not null)
        {
            _closed.Enqueue((_newest, now));
        }

        List<LogPart> expired = [];
        while (_closed.TryPeek(out (LogPart Part, TimeSpan End) oldest) && oldest.End < now - keep)
        {
            expired.Add(_closed.Dequeue().Part);
        }

        LogPart[] kept = [.. _closed.Select(closed => closed.Part)];
        Queue(() =>
            LogFolder.Remove(
                _parts.EndedBefore(utc - keep).Except(kept).Union(expired),
                old => log.PartRemoved(old.Location),
                log.Warning
            )
        );

        // A start waits for that, so that a full disk has room again.
        if (_newest is null)
        {
            Check(mostLeft: 0);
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
