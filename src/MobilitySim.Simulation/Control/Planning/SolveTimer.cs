using System.Collections.Concurrent;
using System.Diagnostics;

namespace MobilitySim.Simulation.Control.Planning;

/// <summary>
/// Times solvers without the just-in-time compiler, whose first visit takes a thousand times as long as a small solve.
/// A run has its own; a study's runs share one, so that they need not each repeat a solve.
/// </summary>
internal sealed class SolveTimer
{
    // Compiling is a small part of a solve that takes this long.
    private static readonly TimeSpan LongestRepeated = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentDictionary<object, bool> _compiled = new();

    /// <param name="kind">
    /// Tells apart the code that is timed. The first solve of each kind runs twice, if it is short; null never does.
    /// </param>
    /// <param name="solve">Must give the same answer, and leave the same state, when it is repeated.</param>
    public (T Answer, TimeSpan Time) Measure<T>(object? kind, Func<T> solve)
    {
        bool isFirst = kind is not null && !_compiled.ContainsKey(kind) && _compiled.TryAdd(kind, true);
        (T Answer, TimeSpan Time) timed = Timed(solve);
        return isFirst && timed.Time < LongestRepeated ? Timed(solve) : timed;
    }

    private static (T Answer, TimeSpan Time) Timed<T>(Func<T> solve)
    {
        long started = Stopwatch.GetTimestamp();
        T answer = solve();
        return (answer, Stopwatch.GetElapsedTime(started));
    }
}
