using System.Text;

namespace MobilitySim.Cli.Live;

/// <summary>
/// Prints the ticks of <c>--json</c> from a thread of its own. A line that has waited too long for the reader is skipped, and
/// the next one that is printed says how many were. The newest is never skipped.
/// </summary>
internal sealed class TickPrinter
{
    private const int MostWaitingChars = 16 << 20;
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    private readonly Queue<(long Timestamp, string Json)> _waiting = new();
    private readonly TimeProvider _wall;
    private readonly Thread _printer;
    private long _waitingChars;
    private long _skipped;
    private long _printed;
    private bool _isOver;

    /// <param name="wall">The wall clock.</param>
    /// <param name="write">Waits for the reader, and returns false if it has gone.</param>
    /// <param name="readerLeft">Is then told.</param>
    public TickPrinter(TimeProvider wall, Func<byte[], bool> write, Action readerLeft)
    {
        _wall = wall;
        _printer = new Thread(() => PrintAll(write, readerLeft)) { IsBackground = true, Name = "JSON" };
        _printer.Start();
    }

    /// <summary>Takes a JSON object. It never waits.</summary>
    public void Add(string json)
    {
        lock (_waiting)
        {
            _waiting.Enqueue((_wall.GetTimestamp(), json));
            _waitingChars += json.Length;
            while (
                _waiting.Count > 1
                && (_waitingChars > MostWaitingChars || _wall.GetElapsedTime(_waiting.Peek().Timestamp) > LongestWait)
            )
            {
                _waitingChars -= _waiting.Dequeue().Json.Length;
                _skipped++;
            }

            Monitor.Pulse(_waiting);
        }
    }

    /// <summary>Gives the reader the rest for as long as it takes some, and gives up after so much time without.</summary>
    public void Finish(TimeSpan patience, CancellationToken stopping)
    {
        lock (_waiting)
        {
            _isOver = true;
            Monitor.Pulse(_waiting);
        }

        var step = TimeSpan.FromSeconds(0.5);
        (long printed, TimeSpan stalled) = (Volatile.Read(ref _printed), TimeSpan.Zero);
        while (!_printer.Join(step) && !stopping.IsCancellationRequested && stalled < patience)
        {
            long printedNow = Volatile.Read(ref _printed);
            (printed, stalled) = (printedNow, printedNow == printed ? stalled + step : TimeSpan.Zero);
        }
    }

    private void PrintAll(Func<byte[], bool> write, Action readerLeft)
    {
        while (Next() is string line)
        {
            if (!write(Encoding.UTF8.GetBytes(line)))
            {
                readerLeft();
                return;
            }

            Interlocked.Increment(ref _printed);
        }
    }

    /// <summary>Null at the end.</summary>
    private string? Next()
    {
        lock (_waiting)
        {
            while (_waiting.Count == 0 && !_isOver)
            {
                Monitor.Wait(_waiting);
            }

            if (!_waiting.TryDequeue(out (long Timestamp, string Json) next))
            {
                return null;
            }

            string line = $"{next.Json.AsSpan(..^1)},\"skipped\":{_skipped}}}\n";
            (_waitingChars, _skipped) = (_waitingChars - next.Json.Length, 0);
            return line;
        }
    }
}
