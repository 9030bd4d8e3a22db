using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using MobilitySim.Input;

namespace MobilitySim.Cli.Shell;

/// <summary>
/// This program's log, on standard error, a line an entry. A thread of its own writes it, so a terminal or a pipe that
/// stalls holds nobody up; what then finds no room is dropped, and counted.
/// </summary>
internal sealed class TerminalLog : ILoggerProvider, ILogger
{
    private const int MostWaiting = 4096;
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(2);

    // systemd sets this where the journal takes the lines, and then reads a line's priority from its start.
    private readonly bool _goesToJournal =
        Console.IsErrorRedirected && Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null;
    private readonly BlockingCollection<Action> _waiting = new(MostWaiting);
    private readonly Lazy<Thread> _writer;
    private int _droppedCount;
    private bool _isStuck;

    public TerminalLog() => _writer = new(StartWriter);

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        string message = formatter(state, exception);
        if (!TryPost(() => Write(logLevel, message)))
        {
            Interlocked.Increment(ref _droppedCount);
        }
    }

    /// <summary>Waits a moment for the lines so far to be written. False if standard error is stuck.</summary>
    public bool Flush()
    {
        var written = new TaskCompletionSource();
        _isStuck =
            _isStuck
            || (
                _writer.IsValueCreated
                && _writer.Value.IsAlive
                && !(TryPost(written.SetResult) && written.Task.Wait(LongestFarewell))
            );
        return !_isStuck;
    }

    /// <summary>The queue is left to the process's end, since a writer that is stuck still holds it.</summary>
    public void Dispose() => Flush();

    private bool TryPost(Action write) => _writer.Value.IsAlive && _waiting.TryAdd(write);

    private Thread StartWriter()
    {
        var writer = new Thread(WriteAll) { IsBackground = true, Name = "Log" };
        writer.Start();
        return writer;
    }

    private void WriteAll()
    {
        try
        {
            foreach (Action write in _waiting.GetConsumingEnumerable())
            {
                write();
                if (_waiting.Count == 0 && Interlocked.Exchange(ref _droppedCount, 0) is int dropped and > 0)
                {
                    Write(LogLevel.Warning, $"{Wording.Count(dropped, "line")} of this log found no reader in time.");
                }
            }
        }
        catch (IOException)
        {
            // The log's own disk is full, or its terminal has gone. The results have their own checks.
        }
    }

    private void Write(LogLevel level, string message)
    {
        if (level < LogLevel.Warning)
        {
            Terminal.Inform(message);
        }
        else if (_goesToJournal)
        {
            Terminal.Inform($"<4>warning: {message}");
        }
        else
        {
            Terminal.Warn(message);
        }
    }
}
