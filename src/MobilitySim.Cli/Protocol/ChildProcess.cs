using System.ComponentModel;
using System.Diagnostics;
using MobilitySim.Input;

namespace MobilitySim.Cli.Protocol;

/// <summary>A user's program, which ends with this process however that ends, and takes what it started with it.</summary>
/// <remarks>
/// A process that is killed can do nothing, but its pipes close. So a small guard waits for the end of its input, and then
/// kills the program's process group. That group also keeps Ctrl+C from the program, which is ended in good order instead.
/// A child that has left the group is found by a mark in its environment, which it inherited from the program.
/// </remarks>
internal sealed class ChildProcess : IDisposable
{
    // $0 is the program's id, and $1 its mark. A further pass catches what was started during the one before.
    private const string GuardScript = """
        trap '' INT TERM HUP
        exec >/dev/null 2>&1
        read -r nothing
        kill -s KILL -- -$0 $0
        for pass in 1 2 3; do
          marked=$(grep -l -F "$1=" /proc/[0-9]*/environ | cut -d / -f 3)
          [ -n "$marked" ] || break
          kill -s KILL $marked
        done
        """;

    private static readonly string? SetSession = OperatingSystem.IsLinux() ? ControllerCommand.OnPath("setsid") : null;

    private readonly Process _program;
    private readonly Process? _guard;

    public ChildProcess(ControllerCommand command)
    {
        string mark = $"CONTROLLER_OF_MOBILITYSIM_{Guid.NewGuid():N}";
        _program = Start([command.Locate(), .. command.Words[1..]], mark);
        _guard = OperatingSystem.IsWindows() ? null : Start(["/bin/sh", "-c", GuardScript, $"{_program.Id}", mark]);
        (Input, Output) = (_program.StandardInput.BaseStream, _program.StandardOutput.BaseStream);
    }

    public Stream Input { get; }

    public Stream Output { get; }

    /// <summary>Null if it has not ended within that time.</summary>
    public int? ExitCodeWithin(TimeSpan patience) => _program.WaitForExit(patience) ? _program.ExitCode : null;

    public void Dispose()
    {
        _program.Kill(entireProcessTree: true);
        _guard?.StandardInput.Close();
        _guard?.WaitForExit();
        _guard?.Dispose();
        _program.Dispose();
    }

    private static Process Start(string[] words, string? mark = null)
    {
        string[] all = SetSession is null ? words : [SetSession, .. words];
        var start = new ProcessStartInfo(all[0], all[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true };
        if (mark is not null)
        {
            start.Environment[mark] = "1";
        }

        try
        {
            return Process.Start(start) ?? throw new Win32Exception();
        }
        catch (Win32Exception failure)
        {
            throw new BadInputException(ControllerCommand.Flag, failure.Message);
        }
    }
}
