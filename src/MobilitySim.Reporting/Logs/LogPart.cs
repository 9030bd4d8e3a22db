using System.Globalization;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Simulation.Scoring;

namespace MobilitySim.Reporting.Logs;

/// <summary>One run in a rotating log. Its folder is named after the moment at which it began.</summary>
internal sealed record LogPart(string Location, DateTime BegunUtc)
{
    // No colons, which Windows forbids.
    private const string NamePattern = "yyyy-MM-dd'T'HH-mm-ss.fff'Z'";

    public string Name => Path.GetFileName(Location);

    public static LogPart At(string log, DateTime begunUtc) =>
        new(Path.Combine(log, begunUtc.ToString(NamePattern, CultureInfo.InvariantCulture)), begunUtc);

    /// <summary>Oldest first. A link is not one, and nor is a folder without a summary.</summary>
    public static LogPart[] AllIn(string log) =>
        [.. FoldersIn(log).Where(part => File.Exists(Path.Combine(part.Location, RunWriter.SummaryName)))];

    /// <summary>The same with the folders of parts that never began.</summary>
    public static LogPart[] FoldersIn(string log) =>
        [
            .. from folder in Directory.Exists(log) ? new DirectoryInfo(log).GetDirectories() : []
            let begunUtc = UtcStamp.Parse(folder.Name, NamePattern)
            where begunUtc is not null && folder.LinkTarget is null
            orderby begunUtc
            select At(log, begunUtc.Value),
        ];

    /// <summary>Null if it cannot be read, as in the moment at which it is written.</summary>
    public RunSummary? ReadSummary()
    {
        try
        {
            return JsonOutput.Read<RunSummary>(Path.Combine(Location, RunWriter.SummaryName), new RunSummary().FormatVersion);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
