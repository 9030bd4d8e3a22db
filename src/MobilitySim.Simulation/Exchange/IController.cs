namespace MobilitySim;

/// <summary>
/// Decides for the network at each update. One is made for each run, and is called by one thread at a time. If it is
/// <see cref="IDisposable"/>, it is disposed of when its run ends.
/// </summary>
public interface IController
{
    /// <summary>Returns what should take effect after the latency, or <see cref="Decision.Hold"/>.</summary>
    Decision Decide(Observation observation);
}
