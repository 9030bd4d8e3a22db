using System.CommandLine;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios;

namespace MobilitySim.Cli.Flags;

/// <summary>Where a command's results go: <c>--out</c>, <c>--force</c> and <c>--json</c>.</summary>
internal sealed class OutputFlags
{
    private readonly string _kind;
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the results. Unset: a new one under results/.",
        HelpName = "DIR",
    };
    private readonly Option<bool> _force = new("--force") { Description = "Replace earlier results in that folder." };
    private readonly Option<bool> _json = new("--json");

    public OutputFlags(Command command, string jsonDescription)
    {
        _kind = command.Name;
        _json.Description = jsonDescription;
        command.Add(_out);
        command.Add(_force);
        command.Add(_json);
    }

    public bool Json(ParseResult parsed) => parsed.GetValue(_json);

    public string? Folder(ParseResult parsed) => parsed.GetValue(_out);

    public bool Force(ParseResult parsed) => parsed.GetValue(_force);

    public ResultFolder Claim(ParseResult parsed, IReadOnlyList<string> fileNames, params IEnumerable<Scenario> scenarios)
    {
        SpareOwnFiles(parsed, fileNames, scenarios);
        return ResultFolder.Claim(parsed.GetValue(_out), _kind, fileNames, parsed.GetValue(_force));
    }

    /// <summary>An input, or a scenario with no results beside it, is the user's own work, which not even --force may replace.</summary>
    public void SpareOwnFiles(ParseResult parsed, IEnumerable<string> fileNames, IEnumerable<Scenario> scenarios)
    {
        if (parsed.GetValue(_out) is not { Length: > 0 } folder)
        {
            return;
        }

        bool holdsResults = File.Exists(Path.Combine(folder, RunWriter.SummaryName));
        HashSet<string> inputs =
        [
            .. scenarios
                .SelectMany(scenario => scenario.Flights.Sources.Append(scenario.Settings.Network.Sites))
                .OfType<string>()
                .Select(Path.GetFullPath),
        ];
        foreach (string name in fileNames.Where(name => File.Exists(Path.Combine(folder, name))))
        {
            bool isInput = inputs.Contains(Path.GetFullPath(Path.Combine(folder, name)));
            if (holdsResults ? isInput && name != ResolvedScenario.FlightName : isInput || name == ResolvedScenario.SettingsName)
            {
                throw new BadInputException(folder, $"the results would replace your {name}; choose another --out");
            }
        }
    }
}
