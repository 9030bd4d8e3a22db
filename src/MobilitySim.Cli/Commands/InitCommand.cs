using System.CommandLine;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Formats;

namespace MobilitySim.Cli.Commands;

internal sealed class InitCommand : ExampleCommand
{
    private const string ScenarioName = "scenario.json",
        FlightName = "flight.csv";

    private readonly Argument<string> _folder = new("DIR")
    {
        Description = "The folder for the files. Unset: the working folder.",
        DefaultValueFactory = _ => ".",
    };
    private readonly Option<bool> _force = new("--force") { Description = "Replace files of the same names." };

    public InitCommand()
        : base("init", "Write a short scenario, its schema and a sample flight, to start from.", "init my-study")
    {
        Add(_folder);
        Add(_force);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var folder = new ResultFolder(parsed.GetRequiredValue(_folder));
        folder.Clear([ScenarioName, FlightName, SettingsGuide.SchemaName], parsed.GetValue(_force));
        folder.WriteWhole(FlightName, file =>
            ResultFolder.Write(file, TrackFiles.Open(TrackFile.BuiltInPrefix + "survey").ReadUtf8(int.MaxValue))
        );
        folder.WriteWhole(SettingsGuide.SchemaName, JsonOutput.Indented(SettingsGuide.Schema()));
        folder.WriteWhole(
            ScenarioName,
            SettingsGuide.CommentedScenario(new ScenarioSettings { Flight = { Files = [FlightName] } })
        );
        Console.WriteLine(
            $"""
            Wrote {ScenarioName}, {FlightName} and {SettingsGuide.SchemaName}. Next:
              mobilitysim run {folder.PathOf(ScenarioName)}
              mobilitysim tune {folder.PathOf(ScenarioName)}
            """
        );
        return ExitCode.Done;
    }
}
