namespace MobilitySim.Radio;

/// <summary>
/// Shares the work on a large network among the cores. Each part has its own memory, so no figure depends on how many.
/// </summary>
internal static class Cores
{
    // In channel coefficients. Below this, waking a thread costs more than it saves.
    private const int LeastSharedSize = 50_000;

    [ThreadStatic]
    private static bool _keepsToOne;

    /// <summary>
    /// For a while, this thread keeps its work to itself, as one of a study's does, since the others have their own.
    /// </summary>
    public static IDisposable KeepToOne()
    {
        _keepsToOne = true;
        return new Release();
    }

    /// <summary>Does every part, on several cores if the channel is large. The state spares a small one a closure.</summary>
    public static void ForEach<TState>(ChannelState channel, int partCount, TState state, Action<TState, int> work)
    {
        if ((long)channel.UserCount * channel.StationCount * channel.AntennaCount >= LeastSharedSize && !_keepsToOne)
        {
            Share(partCount, state, work);
            return;
        }

        for (int part = 0; part < partCount; part++)
        {
            // Every search passes here often, so this stops them all.
            ProcessStop.ThrowIfRequested();
            work(state, part);
        }
    }

    private static void Share<TState>(int partCount, TState state, Action<TState, int> work) =>
        Parallel.For(
            0,
            partCount,
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = ProcessStop.Token },
            part => work(state, part)
        );

    private sealed class Release : IDisposable
    {
        public void Dispose() => _keepsToOne = false;
    }
}
