namespace MobilitySim.Cli.Shell;

internal static class ExitCode
{
    public const int Done = 0,
        Failure = 1,
        BadInput = 2,
        Interrupted = 130;
}
