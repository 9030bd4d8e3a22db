using System.CommandLine;
using MobilitySim.Cli.Shell;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;
using MobilitySim.Scenarios.Maps;

namespace MobilitySim.Cli.Flags;

/// <summary>Where a command's results go: <c>--out</c>, <c>--force</c> and <c>--json</c>.</summary>
internal sealed class OutputFlags
{
    public const string ResumableFolder =
        "The folder for the results. Unset: one under results/, which the same command finds again.";

    private readonly string _kind;
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the results. Unset: a new one under results/.",
        HelpName = "DIR",
    };
    private readonly Option<bool> _force = new("--force") { Description = "Replace earlier results in that folder." };
    private readonly Option<bool> _json = new("--json");

    public OutputFlags(Command command, string jsonDescription, string? outDescription = null)
    {
        _out.Description = outDescription ?? _out.Description;
        _kind = command.Name;
        _json.Description = jsonDescription;
        command.Add(_out);
        command.Add(_force);
        command.Add(_json);
    }

    public bool Json(ParseResult parsed) => parsed.GetValue(_json);

    public string? Folder(ParseResult parsed) => parsed.GetValue(_out);

    public FolderRequest Request(ParseResult parsed, params IEnumerable<Scenario> scenarios)
    {
        // A scenario file is known only by the word that named it.
        IEnumerable<string?> named = parsed.Tokens.Select(token => token.Value);
        IEnumerable<string?> read = scenarios.SelectMany(scenario =>
            scenario.Flights.Sources.Concat([
                scenario.Settings.Network.Sites,
                scenario.Settings.Network.Map is string map ? StoredMap.PathOf(map) : null,
                scenario.Settings.Simulation.Journal,
                scenario.Settings.Simulation.Decisions,
            ])
        );
        return new FolderRequest(Folder(parsed), parsed.GetValue(_force))
        {
            Inputs = named.Concat(read).Distinct().Where(File.Exists).OfType<string>().Select(Path.GetFullPath).ToHashSet(),
            Stopping = ProcessStop.Token,
        };
    }

    public ClaimedFolder Claim(ParseResult parsed, IReadOnlyList<string> fileNames, params IEnumerable<Scenario> scenarios) =>
        ClaimedFolder.ForNewResults(Request(parsed, scenarios), _kind, fileNames);

    /// <summary>Takes a folder for a run that fits in memory, and for just those files that this run writes.</summary>
    public ClaimedFolder ClaimForRun(ParseResult parsed, Scenario scenario, bool isLive, bool hasSnapshot, bool replaces = false)
    {
        RequireMemory(scenario);
        FolderRequest request = Request(parsed, scenario) with
        {
            Force = replaces || parsed.GetValue(_force),
            IfTaken = isLive ? RotationFlags.Advice : null,
        };
        return ClaimedFolder.ForNewResults(request, _kind, RunWriter.FileNamesFor(scenario, isLive, hasSnapshot));
    }

    public void RequireMemory(Scenario scenario) => MemoryBudget.Require(_kind, MemoryNeed.OfRun(scenario));
}
