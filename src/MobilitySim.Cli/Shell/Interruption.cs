using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MobilitySim.Cli.Shell;

/// <summary>
/// While it lasts, Ctrl+C and SIGTERM ask the work to stop in good order, and a second one ends the process. SIGHUP only asks,
/// since a terminal that closes sends it more than once. Under <c>nohup</c> the runtime leaves it ignored.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private const int StandardError = 2;

    // The timeout command signals both its child and their process group, which is one request.
    private static readonly TimeSpan LongestEcho = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan NoticePatience = TimeSpan.FromMilliseconds(500);

    // On a thread of its own, so that a blocked console cannot hold up the stop.
    private static readonly Lazy<Task> Notice = new(() =>
        Task.Factory.StartNew(
            () => Console.Error.WriteLine("Stopping. Press Ctrl+C again to exit at once."),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        )
    );

    private readonly PosixSignalRegistration[] _registrations;
    private readonly bool _showsOnTerminal = !Console.IsErrorRedirected;
    private long _firstTimestamp;

    public Interruption() =>
        _registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, HandleHangUp),
        ];

    /// <summary>What the first signal does. The host hears it too, and may pass it on sooner.</summary>
    public static void Stop()
    {
        _ = Notice.Value;
        ProcessStop.Request();
    }

    public static void RunUntilStopped(Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException) when (ProcessStop.Token.IsCancellationRequested)
        {
            // What was finished before stands.
        }
    }

    public void Dispose()
    {
        // A command that stops at once would otherwise end before the notice is out.
        if (Notice.IsValueCreated)
        {
            Task.WaitAny([Notice.Value], NoticePatience);
        }

        Array.ForEach(_registrations, registration => registration.Dispose());
    }

    /// <summary>A progress bar hides it. This bypasses the console, whose lock the stuck work may hold.</summary>
    private static void ShowCursor()
    {
        using var terminal = new FileStream(
            new SafeFileHandle(StandardError, ownsHandle: false),
            FileAccess.Write,
            bufferSize: 0
        );
        terminal.Write("\e[?25h\n"u8);
    }

    private static void HandleHangUp(PosixSignalContext signal)
    {
        signal.Cancel = true;
        ProcessStop.Request();
    }

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        long first = Interlocked.CompareExchange(ref _firstTimestamp, Stopwatch.GetTimestamp(), 0);
        if (first == 0)
        {
            Stop();
        }
        else if (Stopwatch.GetElapsedTime(first) > LongestEcho)
        {
            if (_showsOnTerminal && !OperatingSystem.IsWindows())
            {
                ShowCursor();
            }

            Environment.Exit(ExitCode.Interrupted);
        }
    }
}
