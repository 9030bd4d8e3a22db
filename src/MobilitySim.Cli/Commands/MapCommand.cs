using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.RadioMaps;
using MobilitySim.Scenarios.Maps;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Studies.Mapping;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.DriveTests;

namespace MobilitySim.Cli.Commands;

internal sealed class MapCommand : ExampleCommand
{
    private const double HighestM = 10_000;
    private const int LargestChannelNumber = 3_279_165;

    private static readonly string[] ReadingFlags =
    [
        "--column",
        "--unit",
        "--decimal",
        "--encoding",
        "--altitude-reference",
        "--ground-elevation",
    ];

    private readonly Argument<string[]> _logs = new("LOG")
    {
        Description = "A modem's or a phone's logs of the cells that it heard, or a planner's grid.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _logHeights = Heights("--log-heights", "How high each log was flown that has no heights.");
    private readonly Option<string[]> _checks = new("--check")
    {
        Description = "A log to score the map on, which is not fitted. Repeatable. Unset: each log is held out in turn.",
        HelpName = "LOG",
    };
    private readonly Option<string> _checkHeights = Heights(
        "--check-heights",
        "How high each log of --check was flown that has no heights."
    );
    private readonly Option<double?> _carrier = NumberFlags.Real(
        CarrierChoice.Flag,
        "N",
        "The carrier's channel number. Unset: the one that serves most often.",
        0,
        LargestChannelNumber
    );
    private readonly OutputFlags _output;
    private readonly ScenarioFlags _reading;

    public MapCommand()
        : base(
            "map",
            "Fit a radio map to drive tests, and say how good it is. Other commands fly on it with --map.",
            "map monday.csv tuesday.csv --out my-map",
            "map low.csv high.csv --log-heights 90,110 --check middle.csv --check-heights 100"
        )
    {
        Add(_logs);
        Array.ForEach<Option>([_logHeights, _checks, _checkHeights, _carrier], Add);
        _output = new OutputFlags(this, "Print the summary as JSON.");
        _reading = new ScenarioFlags(
            this,
            FlightFlags.Reading.Where(flag => ReadingFlags.Contains(flag.Name)),
            takesScenario: false
        );
        SetAction(Run);
    }

    private static Option<string> Heights(string name, string description) =>
        new(name) { Description = description, HelpName = "M,..." };

    private static GivenLogs Given(ParseResult parsed, string[]? paths, Option<string> heights)
    {
        double HeightOf(string text) =>
            PlainText.NumberOrNaN(text.TrimEnd('m')) is double heightM and >= 0 and <= HighestM
                ? heightM
                : throw new BadInputException(
                    heights.Name,
                    $"{Wording.Quote(text)} is not a height in metres from 0 to {HighestM:N0}"
                );

        string[] texts = parsed.GetValue(heights)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        return new GivenLogs(paths ?? [], Array.ConvertAll(texts, HeightOf), heights.Name);
    }

    private int Run(ParseResult parsed)
    {
        SettingLayers layers = _reading.Layers(parsed);
        ReadOptions options = layers.Locating(() => FlightFiles.ReadOptionsOf(layers.Bind().Flight, SignalRoles.Names));
        GivenLogs fitted = Given(parsed, parsed.GetValue(_logs), _logHeights);
        GivenLogs checks = Given(parsed, parsed.GetValue(_checks), _checkHeights);
        (StoredMap map, MapSummary summary) = ProcessStop.Read(() =>
        {
            var campaign = new Campaign(fitted.Read(options), checks.Read(options), (int?)parsed.GetValue(_carrier));
            return new MapStudy(campaign, ProcessStop.Token).Run();
        });

        using ClaimedFolder folder = _output.Claim(parsed, MapFiles.FileNames);
        MapFiles.Write(folder, map, summary);
        MapDisplay.Print(summary, folder, _output.Json(parsed));
        return ExitCode.Done;
    }
}
