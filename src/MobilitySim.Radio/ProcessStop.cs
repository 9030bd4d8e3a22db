namespace MobilitySim.Radio;

/// <summary>
/// The request to end the process's work, which only the command line makes. It is static so that the kernel can look at
/// it on every pass, and so stop every search, without a token in each signature.
/// </summary>
internal static class ProcessStop
{
    private static readonly CancellationTokenSource Source = new();

    public static CancellationToken Token => Source.Token;

    public static void Request() => Source.Cancel();

    public static void ThrowIfRequested() => Source.Token.ThrowIfCancellationRequested();
}
