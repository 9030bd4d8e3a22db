using MobilitySim.Input;

namespace MobilitySim.Cli.Shell;

/// <summary>The request to end this process's one command. A run never sees it, but is handed its token.</summary>
internal static class ProcessStop
{
    private static readonly CancellationTokenSource Source = new();

    public static CancellationToken Token => Source.Token;

    public static void Request() => Source.Cancel();

    /// <summary>Every command reads its inputs through this, so that the request ends even a long read at once.</summary>
    public static T Read<T>(Func<T> read) => Reading.UntilStopped(read, Token);

    public static void Read(Action read) => Reading.UntilStopped(read, Token);
}
