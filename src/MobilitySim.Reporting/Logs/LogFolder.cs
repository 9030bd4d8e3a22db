using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Runs;

namespace MobilitySim.Reporting.Logs;

/// <summary>Adds parts to a rotating log, and removes old ones.</summary>
internal sealed class LogFolder(string location)
{
    private DateTime? _newestUtc;

    /// <summary>Keeps a second logger out. <c>report</c> may still enter.</summary>
    public static ClaimedFolder Claim(string location, CancellationToken stopping) =>
        ClaimedFolder.Take(location, shares: true, folder => folder.RequireAlone(), stopping);

    /// <summary>Its name sorts after all others, even if the clock has been set back.</summary>
    public ClaimedFolder AddPart(DateTime begunUtc, IReadOnlyList<string> fileNames)
    {
        DateTime newestUtc = _newestUtc ?? LogPart.AllIn(location).LastOrDefault()?.BegunUtc ?? DateTime.MinValue;
        LogPart part;
        do
        {
            newestUtc = UtcStamp.Rounded(begunUtc > newestUtc ? begunUtc : newestUtc.AddMilliseconds(1));
            part = LogPart.At(location, newestUtc);
        } while (Path.Exists(part.Location));
        _newestUtc = newestUtc;

        // Listed in one step, since each step waits for the disk.
        ClaimedFolder folder = ClaimedFolder.ForNewResults(new FolderRequest(part.Location, Force: false), "live", fileNames);
        folder.Expect(fileNames);
        return folder;
    }

    /// <summary>Removes the results of the parts that ended before a moment. The user's own files in them stay.</summary>
    /// <param name="oldestUtc">That moment.</param>
    /// <param name="removed">Is told of each.</param>
    /// <param name="warn">Is told of each that has to stay.</param>
    public void RemovePartsBefore(DateTime oldestUtc, Action<LogPart> removed, Action<string> warn)
    {
        foreach (LogPart part in LogPart.AllIn(location).Where(part => part.BegunUtc < oldestUtc))
        {
            try
            {
                if (HasEndedBy(part, oldestUtc) && Remove(part))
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

    /// <summary>False if it is in use, or holds nothing that this program listed.</summary>
    private static bool Remove(LogPart part)
    {
        using (ClaimedFolder? folder = ClaimedFolder.IfFree(part.Location))
        {
            if (folder is null || !File.Exists(folder.PathOf(ListFile.Name)))
            {
                return false;
            }

            folder.MakeRoom(new FolderRequest(part.Location, Force: true), fileNames: []);
        }

        if (!Directory.EnumerateFileSystemEntries(part.Location).Any())
        {
            Directory.Delete(part.Location);
        }

        return true;
    }
}
