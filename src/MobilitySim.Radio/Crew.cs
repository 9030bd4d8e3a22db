using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace MobilitySim.Radio;

/// <summary>
/// Pool threads that help with a job's parts. A tick is several jobs of a millisecond or two, so a helper waits a moment for the
/// next before it sleeps. The caller can do every part itself, and never waits for a helper that has not come.
/// So a part may start a job of its own; only the newest job then gets help.
/// </summary>
internal sealed class Crew(int mostHelpers)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(1);

    private volatile Job? _job;
    private int _helperCount;

    /// <summary>Returns when all parts are done, or throws what the first to fail threw.</summary>
    public void Do(int partCount, Action<int> work)
    {
        var job = new Job(partCount, work);
        _job = job;
        while (Volatile.Read(ref _helperCount) < Math.Min(mostHelpers, partCount - 1) && job.HasPartsLeft)
        {
            Interlocked.Increment(ref _helperCount);
            ThreadPool.UnsafeQueueUserWorkItem(static crew => crew.Help(), this, preferLocal: false);
        }

        job.TakeParts();
        Interlocked.CompareExchange(ref _job, null, job);
        job.Finish();
    }

    private void Help()
    {
        SpinWait spinner = default;
        for (long idleSince = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(idleSince) < LongestWait; )
        {
            if (_job is { HasPartsLeft: true } job)
            {
                job.TakeParts();
                idleSince = Stopwatch.GetTimestamp();
            }

            spinner.SpinOnce(sleep1Threshold: -1);
        }

        Interlocked.Decrement(ref _helperCount);
    }

    private sealed class Job(int partCount, Action<int> work)
    {
        private int _takenCount;
        private int _doneCount;
        private ExceptionDispatchInfo? _failure;

        public bool HasPartsLeft => Volatile.Read(ref _takenCount) < partCount;

        /// <summary>One at a time, since parts differ in size.</summary>
        public void TakeParts()
        {
            while (Interlocked.Increment(ref _takenCount) - 1 is int part && part < partCount)
            {
                try
                {
                    if (Volatile.Read(ref _failure) is null)
                    {
                        work(part);
                    }
                }
                catch (Exception failure)
                {
                    Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(failure), null);
                }

                Interlocked.Increment(ref _doneCount);
            }
        }

        public void Finish()
        {
            SpinWait spinner = default;
            while (Volatile.Read(ref _doneCount) < partCount)
            {
                spinner.SpinOnce(sleep1Threshold: -1);
            }

            _failure?.Throw();
        }
    }
}
