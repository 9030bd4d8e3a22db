using System.Diagnostics;

namespace MobilitySim.Simulation.Control.Power;

/// <summary>The last result of some work, for the next control that would do the same. It belongs to one thread.</summary>
internal sealed class SharedWork<T>
    where T : class
{
    private (object Key, object Maker, T Result, TimeSpan Time)? _last;

    /// <param name="key">Equal for equal work. Null for work that is not worth keeping.</param>
    /// <param name="asker">Never gets its own result back: it repeats work only to time it once the code is compiled.</param>
    /// <param name="work">Does the work. Any shared result that it uses in turn counts towards its time.</param>
    public T Get(object? key, SavedTime asker, Func<T> work)
    {
        if (_last is { } last && last.Maker != asker && last.Key.Equals(key))
        {
            asker.Total += last.Time;
            return last.Result;
        }

        // The work may overwrite the last result's buffers, and then be stopped.
        _last = null;
        (long started, TimeSpan savedBefore) = (Stopwatch.GetTimestamp(), asker.Total);
        T result = work();
        _last = key is null ? null : (key, asker, result, Stopwatch.GetElapsedTime(started) + asker.Total - savedBefore);
        return result;
    }

    public void Forget() => _last = null;
}

/// <summary>The time that a control saved by using results of others. It still counts as solve time.</summary>
internal sealed class SavedTime
{
    public TimeSpan Total { get; set; }
}
