using System.Runtime;

namespace MobilitySim.Cli.Shell;

/// <summary>
/// Half of a short command's time goes on compiling it. The runtime can note which methods a command used, and next time compile
/// them on another core before they are called. The note is only a cache, so whatever goes wrong with it is passed over.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private static readonly string[] Commands =
    [
        "run",
        "sweep",
        "tune",
        "solve",
        "inspect",
        "report",
        "compare",
        "export",
        "convert",
    ];

    private readonly string _kept;

    // The runtime writes in place, and two commands at once must not meet each other's half-written note.
    private readonly string _own;

    private StartupProfile(string kept) => (_kept, _own) = (kept, $"{kept}.{Guid.NewGuid():N}");

    /// <summary>Null where there is nothing to gain, or no place for the note.</summary>
    public static StartupProfile? Play(string[] arguments)
    {
        if (
            Environment.ProcessorCount < 2
            || arguments.Length == 0
            || Array.IndexOf(Commands, arguments[0]) < 0
            || Folder() is not string folder
        )
        {
            return null;
        }

        var profile = new StartupProfile(Path.Combine(folder, arguments[0] + ".startup"));
        return Succeeds(profile.Start) ? profile : null;
    }

    public void Dispose()
    {
        ProfileOptimization.StartProfile(null);
        if (!Succeeds(() => File.Move(_own, _kept, overwrite: true)))
        {
            Succeeds(() => File.Delete(_own));
        }
    }

    private static string? Folder()
    {
        string? caches = OperatingSystem.IsWindows()
            ? Environment.GetEnvironmentVariable("LOCALAPPDATA")
            : Environment.GetEnvironmentVariable("XDG_CACHE_HOME")
                ?? Path.Join(Environment.GetEnvironmentVariable("HOME"), ".cache");
        return caches is not null && Path.IsPathFullyQualified(caches) ? Path.Combine(caches, "mobilitysim") : null;
    }

    private static bool Succeeds(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void Start()
    {
        DirectoryInfo folder = Directory.CreateDirectory(Path.GetDirectoryName(_kept) ?? "");
        if (File.Exists(_kept))
        {
            File.Copy(_kept, _own);
        }

        ProfileOptimization.SetProfileRoot(folder.FullName);
        ProfileOptimization.StartProfile(Path.GetFileName(_own));

        // It has been read, and a command that is killed then leaves nothing behind.
        File.Delete(_own);
    }
}
