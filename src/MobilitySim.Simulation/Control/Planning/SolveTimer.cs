using System.Collections.Concurrent;
using System.Diagnostics;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>
/// Times solvers without the just-in-time compiler, whose first visit takes a thousand times as long as a small solve.
/// </summary>
internal static class SolveTimer
{
    private static readonly ConcurrentDictionary<object, bool> Compiled = new();

    /// <param name="kind">
    /// Tells apart the code that is timed. The first solve of each kind in a process runs twice; null never does.
    /// </param>
    /// <param name="solve">Must give the same answer, and leave the same state, when it is repeated.</param>
    public static (T Answer, TimeSpan Time) Measure<T>(object? kind, Func<T> solve)
    {
        if (kind is not null && !Compiled.ContainsKey(kind) && Compiled.TryAdd(kind, true))
        {
            solve();
        }

        long started = Stopwatch.GetTimestamp();
        T answer = solve();
        return (answer, Stopwatch.GetElapsedTime(started));
    }
}
