using System.Collections.Concurrent;
using System.Diagnostics;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>
/// Times solvers without the just-in-time compiler, whose first visit takes a thousand times as long as a small solve.
/// A run has its own; a study's runs share one, so that they need not each repeat a solve.
/// </summary>
internal sealed class SolveTimer
{
    private readonly ConcurrentDictionary<object, bool> _compiled = new();

    /// <param name="kind">
    /// Tells apart the code that is timed. The first solve of each kind runs twice; null never does.
    /// </param>
    /// <param name="solve">Must give the same answer, and leave the same state, when it is repeated.</param>
    public (T Answer, TimeSpan Time) Measure<T>(object? kind, Func<T> solve)
    {
        if (kind is not null && !_compiled.ContainsKey(kind) && _compiled.TryAdd(kind, true))
        {
            solve();
        }

        long started = Stopwatch.GetTimestamp();
        T answer = solve();
        return (answer, Stopwatch.GetElapsedTime(started));
    }
}
