namespace MobilitySim.Input;

/// <summary>Lets a request to stop end any reading at once: of a pipe that is silent, or inside a library's parser.</summary>
internal static class Reading
{
    /// <summary>Reads on a thread of its own, which is left behind on a stop.</summary>
    /// <param name="read">It may run on until the process ends, so it must own nothing that has to be put in order.</param>
    /// <param name="stopping">Ends the wait with an <see cref="OperationCanceledException"/>.</param>
    public static T UntilStopped<T>(Func<T> read, CancellationToken stopping)
    {
        if (!stopping.CanBeCanceled)
        {
            return read();
        }

        Task<T> reading = Task.Factory.StartNew(read, stopping, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return reading.WaitAsync(stopping).GetAwaiter().GetResult();
    }

    public static void UntilStopped(Action read, CancellationToken stopping) =>
        UntilStopped(
            () =>
            {
                read();
                return true;
            },
            stopping
        );
}
