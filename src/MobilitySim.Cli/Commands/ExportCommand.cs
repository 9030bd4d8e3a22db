using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Maps;
using MobilitySim.Reporting.Runs;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Cli.Commands;

internal sealed class ExportCommand : ExampleCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "A run's folder, which receives the two files." };
    private readonly Option<string> _origin = new("--origin")
    {
        Description = "Where on Earth to put a run in local metres.",
        HelpName = "LAT,LON",
    };
    private readonly Option<string> _step = new("--step")
    {
        Description = "How much flight each coloured stretch covers.",
        HelpName = "TIME",
        DefaultValueFactory = _ => "1s",
    };

    public ExportCommand()
        : base(
            "export",
            "Write a run as GeoJSON and KML, coloured by rate.",
            "export my-run",
            "export my-run --origin 47.37,8.54"
        )
    {
        Add(_folder);
        Add(_origin);
        Add(_step);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Duration step = Duration.Parse(parsed.GetRequiredValue(_step))
            ?? throw new BadInputException(_step.Name, $"is not {Duration.Expected}");
        string location = ResultKinds.RequireRun(parsed.GetRequiredValue(_folder));
        using ClaimedFolder folder = ClaimedFolder.ToAmend(
            location,
            [RunWriter.GeoJsonName, RunWriter.KmlName],
            ProcessStop.Token
        );
        var run = new StoredRun(location);
        LocalFrame frame =
            parsed.GetValue(_origin) is not string origin
                ? run.Scenario.Flights.Frame
                    ?? throw new BadInputException(
                        folder.Location,
                        "the run is in local metres; say where it is with --origin LAT,LON"
                    )
            : origin.Split(',').Select(NumberFlags.ParseReal).ToArray()
                is [double latitude and >= -90 and <= 90, double longitude and >= -180 and <= 180]
                ? new LocalFrame(new GeoPoint(latitude, longitude))
            : throw new BadInputException(
                _origin.Name,
                $"{Wording.Quote(origin)} is not a latitude and a longitude, such as 47.37,8.54"
            );
        var map = new RateMap(run, frame, step.Value);
        folder.WriteWhole(RunWriter.GeoJsonName, file => GeoJsonMap.Write(file, map));
        folder.WriteWhole(RunWriter.KmlName, file => KmlMap.Write(file, map));
        if (!run.Summary.Complete)
        {
            Terminal.Warn($"{location} is incomplete: it stopped before its end, and so do the maps.");
        }

        Console.WriteLine($"GeoJSON  {folder.PathOf(RunWriter.GeoJsonName)}\nKML      {folder.PathOf(RunWriter.KmlName)}");
        return ExitCode.Done;
    }
}
