using MobilitySim.Input;

namespace MobilitySim.Reporting.Claims;

/// <summary>A result folder that this process may write to, until it is disposed of.</summary>
internal sealed class ClaimedFolder : ListedFolder, IDisposable
{
    private const string JournalName = "journal.csv";
    private const string SummaryName = "summary.json";

    private static readonly TimeSpan BriefPatience = TimeSpan.FromSeconds(1);

    // Two merges of one cluster job may overlap, and only the later one may see every piece.
    private static readonly TimeSpan AmendingPatience = TimeSpan.FromSeconds(10);

    // A thousand shards may start at once, and each passes the gate alone.
    private static readonly TimeSpan ShardPatience = TimeSpan.FromMinutes(5);

    // A stored result may be run again in place, because these are written anew from what was read.
    private static readonly string[] StoredInputs =
    [
        "scenario.json",
        "recommended.json",
        "resolved-flight.csv",
        JournalName,
        "map.json",
    ];

    private readonly FolderLock _lock;

    private ClaimedFolder(string location, FolderLock held)
        : base(location) => _lock = held;

    /// <summary>False if shards are at work in the folder.</summary>
    public bool IsAlone => _lock.IsAlone;

    /// <summary>Takes a folder for new results, in place of any earlier ones.</summary>
    /// <param name="request">Without a location, a new folder is made.</param>
    /// <param name="kind">What a new folder's name begins with.</param>
    /// <param name="fileNames">What the command will write.</param>
    public static ClaimedFolder ForNewResults(FolderRequest request, string kind, IReadOnlyList<string> fileNames) =>
        request.Location is string location
            ? Take(location, shares: false, folder => folder.MakeRoom(request, fileNames), request.Stopping)
            : TakeNew(NewLocation(kind), request.Stopping);

    /// <summary>Where results go that were given no place.</summary>
    public static string NewLocation(string kind) => Path.Combine(DefaultParent, $"{kind}-{DateTime.Now:yyyyMMdd-HHmmss}");

    /// <summary>Takes a folder as it is, at once. Null if another command is writing there.</summary>
    public static ClaimedFolder? IfFree(string location) => TryEnter(location, TimeSpan.Zero, CancellationToken.None);

    /// <summary>Takes a folder, and prepares it while no other command can enter.</summary>
    /// <param name="location">It is made if it is missing.</param>
    /// <param name="shares">Whether shards may work there too. <paramref name="prepare"/> must check whose they are.</param>
    /// <param name="prepare">Refuses the folder by throwing.</param>
    /// <param name="stopping">Ends the wait for the folder.</param>
    public static ClaimedFolder Take(string location, bool shares, Action<ClaimedFolder> prepare, CancellationToken stopping)
    {
        TimeSpan patience = shares ? ShardPatience : BriefPatience;
        ClaimedFolder folder = TryEnter(location, patience, stopping) ?? throw FolderLock.InUse(location);
        return folder.Prepared(() =>
        {
            if (!shares)
            {
                folder.RequireAlone();
            }

            prepare(folder);
            if (shares)
            {
                folder._lock.Share();
            }

            folder._lock.OpenGate();
        });
    }

    /// <summary>Takes a folder to add what is worked out from its results. Shards at work go on, and new ones wait.</summary>
    /// <param name="location">It must hold results.</param>
    /// <param name="fileNames">What will be written, which must not be the user's own.</param>
    /// <param name="stopping">Ends the wait for the folder.</param>
    public static ClaimedFolder ToAmend(string location, IReadOnlyList<string> fileNames, CancellationToken stopping)
    {
        if (!Directory.Exists(location))
        {
            throw new BadInputException(location, File.Exists(location) ? "is a file; give its folder" : "no such folder");
        }

        ClaimedFolder folder = TryEnter(location, AmendingPatience, stopping) ?? throw FolderLock.InUse(location);
        return folder.Prepared(() => folder.SpareOwnFiles(fileNames));
    }

    /// <summary>Refuses the folder if shards are at work in it.</summary>
    public void RequireAlone()
    {
        if (!IsAlone)
        {
            throw FolderLock.InUse(Location);
        }
    }

    /// <summary>Removes the earlier results, or refuses the folder with nothing removed.</summary>
    public void MakeRoom(FolderRequest request, IReadOnlyList<string> fileNames)
    {
        bool IsInput(string name) => request.Inputs.Contains(Path.GetFullPath(PathOf(name)));

        RequireAlone();
        string[] earlier = EarlierFiles();
        RefuseToReplace(fileNames, name => !earlier.Contains(name) || (IsInput(name) && !StoredInputs.Contains(name)));
        if (earlier.Length > 0 && !request.Force)
        {
            throw AlreadyHolds(earlier[0], request.IfTaken);
        }

        // The journal grows row by row, so it cannot be replaced in one step as the other inputs are.
        string[] removed = [.. earlier.Where(name => !IsInput(name) || (name == JournalName && fileNames.Contains(name)))];
        Array.ForEach(earlier, RefuseIfLinked);
        Clear(removed, force: true);
        RemoveEmptied(removed);

        // Last, so that a command that is killed before leaves the rest listed, and a full disk has room again.
        List.Restart(kept: earlier.Except(removed));
    }

    public void Dispose() => _lock.Dispose();

    private static ClaimedFolder TakeNew(string stem, CancellationToken stopping)
    {
        for (int attempt = 1; ; attempt++)
        {
            string location = attempt == 1 ? stem : $"{stem}-{attempt}";
            ClaimedFolder? folder = Path.Exists(location) ? null : TryEnter(location, TimeSpan.Zero, stopping);

            // Another command may have made the folder, and even finished, since it was looked for.
            if (folder is { IsAlone: true } && folder.List.Files().Length == 0)
            {
                folder._lock.OpenGate();
                return folder;
            }

            folder?.Dispose();
        }
    }

    private static ClaimedFolder? TryEnter(string location, TimeSpan patience, CancellationToken stopping) =>
        Writing(location, () =>
        {
            // A command that is stopped already must not go on to make a folder, or to remove earlier results.
            stopping.ThrowIfCancellationRequested();
            Directory.CreateDirectory(location);
            return FolderLock.TryEnter(location, patience, stopping) is FolderLock held
                ? new ClaimedFolder(location, held)
                : null;
        });

    private ClaimedFolder Prepared(Action prepare)
    {
        try
        {
            prepare();
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>In the order of removal: first the summary, which vouches for the rest.</summary>
    private string[] EarlierFiles()
    {
        string[] files = List.Files();

        // The hidden list outlives "rm *", and a scenario that is put there afterwards is the user's.
        if (files.All(StoredInputs.Contains))
        {
            return [];
        }

        return [.. files.OrderByDescending(name => name == SummaryName).ThenByDescending(StoredInputs.Contains)];
    }

    private void RefuseIfLinked(string fileName)
    {
        for (string? part = fileName; part is { Length: > 0 }; part = Path.GetDirectoryName(part))
        {
            if (new FileInfo(PathOf(part)).LinkTarget is not null)
            {
                throw new BadInputException(
                    PathOf(part),
                    $"is a link, so {fileName} may lie outside the folder; remove the link, or use another folder"
                );
            }
        }
    }

    private void RemoveEmptied(IEnumerable<string> removedFiles)
    {
        foreach (string? deepest in removedFiles.Select(Path.GetDirectoryName).Distinct())
        {
            for (string? folder = deepest; folder is { Length: > 0 } && IsEmpty(folder); folder = Path.GetDirectoryName(folder))
            {
                Directory.Delete(PathOf(folder));
            }
        }
    }

    private bool IsEmpty(string folder) =>
        new DirectoryInfo(PathOf(folder)) is { Exists: true, LinkTarget: null } info && !info.EnumerateFileSystemInfos().Any();
}
