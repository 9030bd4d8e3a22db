namespace MobilitySim.Cli.Shell;

/// <summary>The request to end this process's one command. A run never sees it, but is handed its token.</summary>
internal static class ProcessStop
{
    private static readonly CancellationTokenSource Source = new();

    public static CancellationToken Token => Source.Token;

    public static void Request() => Source.Cancel();
}
