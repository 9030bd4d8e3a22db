using System.Runtime.InteropServices;
using System.Text;

namespace MobilitySim.Cli.Shell;

/// <summary>
/// Standard output for a stream of lines, written past the console. The console would never tell that the reader has left,
/// and while a reader stalls it would hold a lock that standard error needs too.
/// </summary>
internal static class OutputPipe
{
    private const int StandardOutput = 1;
    private const short PollOut = 0x4;
    private const int Interrupted = 4;

    /// <summary>Takes the bytes instead of standard output. For a caller that runs a command inside its own process.</summary>
    public static Stream? Replacement { get; set; }

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static Stream Open() => Replacement ?? Console.OpenStandardOutput();

    /// <summary>Writes the line, and stops the work as Ctrl+C does if nobody reads any more.</summary>
    public static void WriteLine(string line)
    {
        if (!Write(Encoding.UTF8.GetBytes(line + Environment.NewLine)))
        {
            ProcessStop.Request();
        }
    }

    /// <summary>Waits for the reader. False if there is none any more.</summary>
    public static bool Write(byte[] bytes)
    {
        if (Replacement is not null || OperatingSystem.IsWindows())
        {
            Open().Write(bytes);
            return true;
        }

        for (int done = 0; done < bytes.Length; )
        {
            nint written = Write(StandardOutput, ref bytes[done], (nuint)(bytes.Length - done));
            if (written < 0 && !WaitForRoom(Marshal.GetLastPInvokeError()))
            {
                return false;
            }

            done += (int)Math.Max(0, written);
        }

        return true;
    }

    /// <summary>Waits until nobody reads any more, and then stops the work.</summary>
    public static void StopOnceUnread()
    {
        // With nothing asked for, only an error or a hang-up ends the wait.
        var request = new PollRequest(StandardOutput, Wanted: 0, Happened: 0);
        if (!OperatingSystem.IsWindows() && Poll(ref request, count: 1, timeoutMs: -1) > 0)
        {
            ProcessStop.Request();
        }
    }

    /// <summary>False if the error is one that waiting does not cure.</summary>
    private static bool WaitForRoom(int error)
    {
        if (error == WouldBlock)
        {
            var request = new PollRequest(StandardOutput, PollOut, Happened: 0);
            _ = Poll(ref request, count: 1, timeoutMs: -1);
        }

        return error == WouldBlock || error == Interrupted;
    }

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint Write(int descriptor, ref byte bytes, nuint count);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private record struct PollRequest(int Descriptor, short Wanted, short Happened);
}
