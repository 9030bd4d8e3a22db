using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Runs;

namespace MobilitySim.Reporting.Logs;

/// <summary>Adds parts to a rotating log, and removes old ones.</summary>
internal sealed class LogFolder(string location)
{
    // A part whose name is further ahead than this was named by a wrong clock, or this one's is wrong.
    private static readonly TimeSpan LongestLead = TimeSpan.FromDays(1);

    private DateTime? _newestUtc;

    /// <summary>Keeps a second logger out. <c>report</c> may still enter.</summary>
    public static ClaimedFolder Claim(string location, CancellationToken stopping) =>
        ClaimedFolder.Take(location, shares: true, folder => folder.RequireAlone(), stopping);

    /// <summary>Has the next part named by its start alone, once the system clock has been set.</summary>
    public void FollowClock() => _newestUtc = DateTime.MinValue;

    /// <summary>Its name sorts after the others, even if the clock was behind at the start. If it fails, nothing of it stays.</summary>
    /// <param name="begunUtc">The time of its first tick.</param>
    /// <param name="fileNames">What it will write.</param>
    /// <param name="begin">Writes its first files, and takes the folder over.</param>
    public T AddPart<T>(DateTime begunUtc, IReadOnlyList<string> fileNames, Func<LogPart, ClaimedFolder, T> begin)
    {
        LogPart part = NamePart(begunUtc);
        ClaimedFolder? folder = null;
        try
        {
            folder = ClaimedFolder.ForNewResults(new FolderRequest(part.Location, Force: false), "live", fileNames);

            // Listed in one step, since each step waits for the disk.
            folder.Expect(fileNames);
            return begin(part, folder);
        }
        catch
        {
            folder?.Dispose();
            Remove([part], removed: _ => { }, warn: _ => { });
            throw;
        }
    }

    /// <summary>The parts that ended before a moment, and the folders of those that failed to begin before it.</summary>
    public IEnumerable<LogPart> EndedBefore(DateTime utc) =>
        LogPart.FoldersIn(location).Where(part => part.BegunUtc < utc && HasEndedBy(part, utc));

    /// <summary>Removes the results of parts. The user's own files in them stay.</summary>
    /// <param name="parts">Which.</param>
    /// <param name="removed">Is told of each.</param>
    /// <param name="warn">Is told of each that has to stay.</param>
    public static void Remove(IEnumerable<LogPart> parts, Action<LogPart> removed, Action<string> warn)
    {
        foreach (LogPart part in parts)
        {
            try
            {
                if (Directory.Exists(part.Location) && Remove(part))
                {
                    removed(part);
                }
            }
            catch (Exception failure) when (failure is BadInputException or IOException or UnauthorizedAccessException)
            {
                warn($"The old part {part.Location} could not be removed: {failure.Message}");
            }
        }
    }

    /// <summary>A summary that a kill has torn gives no length, but was written as the part ended.</summary>
    private static bool HasEndedBy(LogPart part, DateTime utc) =>
        part.ReadSummary()?.SimulatedSeconds is double lengthS
            ? lengthS < (utc - part.BegunUtc).TotalSeconds
            : File.GetLastWriteTimeUtc(Path.Combine(part.Location, RunWriter.SummaryName)) < utc;

    /// <summary>False if it is in use, or holds only what this program did not list.</summary>
    private static bool Remove(LogPart part)
    {
        bool isListed;
        using (ClaimedFolder? folder = ClaimedFolder.IfFree(part.Location))
        {
            if (folder is null)
            {
                return false;
            }

            isListed = File.Exists(folder.PathOf(ListFile.Name));
            if (isListed)
            {
                folder.MakeRoom(new FolderRequest(part.Location, Force: true), fileNames: []);
            }
        }

        bool isEmpty = !Directory.EnumerateFileSystemEntries(part.Location).Any();
        if (isEmpty)
        {
            Directory.Delete(part.Location);
        }

        return isListed || isEmpty;
    }

    private LogPart NamePart(DateTime begunUtc)
    {
        DateTime newestUtc = _newestUtc
            ?? LogPart.AllIn(location).LastOrDefault(earlier => earlier.BegunUtc - begunUtc < LongestLead)?.BegunUtc
            ?? DateTime.MinValue;
        LogPart part;
        do
        {
            newestUtc = UtcStamp.Rounded(begunUtc > newestUtc ? begunUtc : newestUtc.AddMilliseconds(1));
            part = LogPart.At(location, newestUtc);
        } while (Path.Exists(part.Location));
        _newestUtc = newestUtc;
        return part;
    }
}
