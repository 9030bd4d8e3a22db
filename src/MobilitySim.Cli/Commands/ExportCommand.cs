using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Maps;
using MobilitySim.Reporting.Runs;
using MobilitySim.Reporting.Traces;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;

namespace MobilitySim.Cli.Commands;

internal sealed class ExportCommand : ExampleCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "A run's folder, which receives the files." };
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

    private readonly Option<string> _format = new Option<string>("--format")
    {
        Description = "GeoJSON and KML, or each UAV's uplink as NAME.up.",
    }.OneOf("maps", "mahimahi");

    public ExportCommand()
        : base(
            "export",
            "Write a run as maps coloured by rate, or as traces for a link emulator.",
            "export my-run",
            "export my-run --origin 47.37,8.54",
            "export my-run --format mahimahi"
        )
    {
        Add(_folder);
        Add(_format);
        Add(_origin);
        Add(_step);
        SetAction(Run);
    }

    private static void WriteTraces(StoredRun run, ClaimedFolder folder)
    {
        MahimahiTrace[] traces = ProcessStop.Read(() => MahimahiTrace.AllOf(run));
        if (traces.Length == 0)
        {
            throw new BadInputException(folder.Location, "no UAV flew in this run");
        }

        folder.SpareOwnFiles([.. traces.Select(trace => trace.FileName)]);
        foreach (MahimahiTrace trace in traces)
        {
            folder.WriteWhole(trace.FileName, file => ProcessStop.Read(() => trace.Write(file)));
            Console.WriteLine($"Trace  {folder.PathOf(trace.FileName)}  mean {trace.RatesKbps.Average() / 1000:0.00} Mbit/s");
        }
    }

    private int Run(ParseResult parsed)
    {
        bool writesMaps = parsed.GetValue(_format) == "maps";
        Duration step = Duration.Parse(parsed.GetRequiredValue(_step))
            ?? throw new BadInputException(_step.Name, $"is not {Duration.Expected}");
        string location = ResultKinds.RequireRun(parsed.GetRequiredValue(_folder));
        string[] mapNames = writesMaps ? [RunWriter.GeoJsonName, RunWriter.KmlName] : [];
        using ClaimedFolder folder = ClaimedFolder.ToAmend(location, mapNames, ProcessStop.Token);
        StoredRun run = ProcessStop.Read(() => new StoredRun(location));
        if (writesMaps)
        {
            WriteMaps(parsed, run, folder, step);
        }
        else
        {
            WriteTraces(run, folder);
        }

        if (!run.Summary.Complete)
        {
            Terminal.Warn($"{location} is incomplete: it stopped before its end, and so does what is exported.");
        }

        return ExitCode.Done;
    }

    private void WriteMaps(ParseResult parsed, StoredRun run, ClaimedFolder folder, Duration step)
    {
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
        RateMap map = ProcessStop.Read(() => new RateMap(run, frame, step.Value));

        // The tables are read as the maps are written. On a stop, the unfinished map is removed.
        folder.WriteWhole(RunWriter.GeoJsonName, file => ProcessStop.Read(() => GeoJsonMap.Write(file, map)));
        folder.WriteWhole(RunWriter.KmlName, file => ProcessStop.Read(() => KmlMap.Write(file, map)));
        Console.WriteLine($"GeoJSON  {folder.PathOf(RunWriter.GeoJsonName)}\nKML      {folder.PathOf(RunWriter.KmlName)}");
    }
}
