namespace MobilitySim.Radio;

/// <summary>
/// A run's share of the machine. It spreads the work on a large network over the cores, each part with its own memory, so no
/// figure depends on how many. All heavy work passes through it, so it is also where a run notices that it must stop.
/// </summary>
/// <param name="ThreadCount">One for a study's run, since the study's other threads have work of their own.</param>
/// <param name="Stopping">Ends the work with an <see cref="OperationCanceledException"/>.</param>
internal sealed record Cores(int ThreadCount, CancellationToken Stopping)
{
    // In channel coefficients. Below this, waking a thread costs more than it saves.
    private const int LeastSharedSize = 50_000;

    private readonly Crew _crew = new(ThreadCount - 1);

    /// <summary>For work that is never stopped.</summary>
    public static Cores All { get; } = AllUntil(CancellationToken.None);

    public static Cores AllUntil(CancellationToken stopping) => new(Environment.ProcessorCount, stopping);

    /// <summary>The size of the work of finding so many UAVs' gains and fading in a channel.</summary>
    public static long SizeOfSampling(ChannelState channel, int uavCount)
    {
        // A link's gain takes about as long as its fading at this many antennas.
        const int GainInAntennas = 16;
        return (long)uavCount * channel.StationCount * (GainInAntennas + channel.AntennaCount);
    }

    /// <summary>The size of work that goes over a whole channel once.</summary>
    public static long SizeOf(ChannelState channel) => (long)channel.UserCount * channel.StationCount * channel.AntennaCount;

    /// <summary>For work that goes over a whole channel once.</summary>
    public void ForEach<TState>(ChannelState channel, int partCount, TState state, Action<TState, int> work) =>
        ForEach(SizeOf(channel), partCount, state, work);

    /// <summary>
    /// Does every part, on several cores if the work's size is large. The state is passed to the work, so that it can be a static
    /// lambda and small work allocates nothing.
    /// </summary>
    public void ForEach<TState>(long size, int partCount, TState state, Action<TState, int> work)
    {
        if (ThreadCount > 1 && size >= LeastSharedSize)
        {
            Share(partCount, state, work);
            return;
        }

        for (int part = 0; part < partCount; part++)
        {
            Stopping.ThrowIfCancellationRequested();
            work(state, part);
        }
    }

    private void Share<TState>(int partCount, TState state, Action<TState, int> work) => _crew.Do(partCount, part =>
        {
            Stopping.ThrowIfCancellationRequested();
            work(state, part);
        });
}
