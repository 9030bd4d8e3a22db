using System.Runtime.InteropServices;

namespace MobilitySim.Cli.Shell;

/// <summary>Standard output for a stream of lines, whose reader may leave. The console alone would never tell.</summary>
internal static class OutputPipe
{
    private const int StandardOutput = 1;
    private const short PollOut = 0x4;
    private const short PollErrorOrHangUp = 0x8 | 0x10;

    /// <summary>Writes the line, and stops the work as Ctrl+C does if nobody reads any more.</summary>
    public static void WriteLine(string line)
    {
        Console.WriteLine(line);
        if (IsClosed())
        {
            ProcessStop.Request();
        }
    }

    private static bool IsClosed()
    {
        var request = new PollRequest
        {
            Descriptor = StandardOutput,
            Wanted = PollOut,
            Happened = 0,
        };
        return !OperatingSystem.IsWindows()
            && Poll(ref request, count: 1, timeoutMs: 0) > 0
            && (request.Happened & PollErrorOrHangUp) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
