using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

namespace MobilitySim.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonElement.Parse(Succeeded().Output);

    public JsonElement[] JsonLines =>
        [.. Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    public Outcome Succeeded()
    {
        ExitCode.Should().Be(0, Errors);
        return this;
    }

    /// <summary>Exit code 2 and one line, with no stack trace.</summary>
    public void ShouldBeRefused(string pattern)
    {
        ExitCode.Should().Be(2, Errors);
        Output.Should().BeEmpty();
        Errors.TrimEnd().Should().Match("error: " + pattern).And.NotContain("\n");
    }
}

/// <summary>The real program. An instance is a process of its own, which a test can watch, feed and signal.</summary>
internal sealed class Tool : IDisposable
{
    /// <summary>Only keeps a broken test from hanging.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    /// <summary>With these, a command reads standard input or names its own executable.</summary>
    private static readonly string[] WordsThatNeedAProcess = ["serve", "--feed", "--slurm"];

    private readonly Process _process;
    private Task<string> _output;
    private readonly Task<string> _errors;
    private readonly ConcurrentQueue<string> _errorLines = [];

    public Tool(
        Scratch scratch,
        string[] arguments,
        Dictionary<string, string> environment = null,
        bool readsOutput = true,
        string shellPrelude = null
    )
    {
        string[] command =
        [
            .. shellPrelude is null ? Array.Empty<string>() : ["sh", "-c", $"{shellPrelude}; exec \"$@\"", "sh"],
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Path.Combine(AppContext.BaseDirectory, "mobilitysim.dll"),
            .. arguments,
        ];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardInput = arguments.Contains("--feed") || arguments is ["serve", ..],
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A folder that cannot be made, so that the tests leave the user's cache alone.
        start.Environment["XDG_CACHE_HOME"] = Path.Combine(AppContext.BaseDirectory, "mobilitysim.dll", "cache");
        foreach ((string name, string value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _output = readsOutput ? ReadOnOwnThread(_process.StandardOutput, []) : null;
        _errors = ReadOnOwnThread(_process.StandardError, _errorLines);
    }

    /// <summary>Only for a command with <c>--feed</c>, and for <c>serve</c>.</summary>
    public StreamWriter Input => _process.StandardInput;

    public static Outcome Run(Scratch scratch, string commandLine, Dictionary<string, string> environment = null) =>
        Run(scratch, commandLine.Split(' '), environment);

    /// <summary>Runs a command to its end: inside the test process, unless it needs an environment or pipes of its own.</summary>
    public static Outcome Run(Scratch scratch, string[] arguments, Dictionary<string, string> environment = null) =>
        environment is null && !arguments.Intersect(WordsThatNeedAProcess).Any() && InProcess.IsPossible
            ? InProcess.Run(scratch, arguments)
            : RunAsProcess(scratch, arguments, environment);

    /// <summary>For a test whose subject is the process, such as one of a lock between two.</summary>
    public static Outcome RunAsProcess(Scratch scratch, string commandLine) =>
        RunAsProcess(scratch, commandLine.Split(' '), null);

    public static Outcome RunAsProcess(Scratch scratch, string[] arguments, Dictionary<string, string> environment)
    {
        using var tool = new Tool(scratch, arguments, environment);
        return tool.Finish();
    }

    /// <summary>Waits for something that the running program does. The limit only keeps a broken test from hanging.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            (_process.HasExited || waited.Elapsed.TotalMinutes > 2)
                .Should()
                .BeFalse("the program should get that far, but it said: {0}", string.Concat(_errorLines));
        }
    }

    /// <summary>What follows a label at the start of a line of standard error.</summary>
    public string WaitForLine(string label)
    {
        string Find() => _errorLines.FirstOrDefault(line => line.StartsWith(label, StringComparison.Ordinal));
        WaitUntil(() => Find() is not null);
        return Find()[label.Length..].Trim();
    }

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no POSIX signals.");
        Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]).WaitForExit();
    }

    public Outcome Finish()
    {
        _process.WaitForExit(Patience).Should().BeTrue("the program must not hang");
        return new Outcome(_process.ExitCode, (_output ??= ReadOnOwnThread(_process.StandardOutput, [])).Result, _errors.Result);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    public static Task<string> ReadOnOwnThread(StreamReader stream, ConcurrentQueue<string> lines) =>
        OnOwnThread(() =>
        {
            while (stream.ReadLine() is string line)
            {
                lines.Enqueue(line + "\n");
            }

            return string.Concat(lines);
        });

    public static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
