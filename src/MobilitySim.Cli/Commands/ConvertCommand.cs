using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;

namespace MobilitySim.Cli.Commands;

internal sealed class ConvertCommand : ExampleCommand
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "Trajectory files of any kind.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The CSV to write. Unset: standard output.",
        HelpName = "FILE",
    };
    private readonly Option<bool> _force = new("--force") { Description = "Replace that file if it is there." };
    private readonly ScenarioFlags _flags;

    public ConvertCommand()
        : base("convert", "Write trajectory files, cleaned, as one plain CSV.", "convert flight.bin --out flight.csv")
    {
        Add(_files);
        Add(_out);
        Add(_force);
        _flags = new ScenarioFlags(this, [.. FlightFlags.Fleet, .. FlightFlags.Reading], takesScenario: false);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        SettingLayers layers = _flags
            .Layers(parsed)
            .With("Network", null, Name)
            .With("Telemetry", null, Name)
            .With("Simulation", null, Name)
            .WithList("Flight:Files", parsed.GetRequiredValue(_files), Name);
        Flights flights = ProcessStop.Read(() => layers.Locating(() => Flights.Load(layers.Bind(), placesNetwork: false)));
        Array.ForEach([.. flights.Notes], Terminal.Warn);
        void Write(Stream file) => TrajectoryCsv.Write(file, flights.Trajectories, flights.Frame);

        if (parsed.GetValue(_out) is not string path)
        {
            // Whoever reads the output may stall.
            ProcessStop.Read(() => Write(OutputPipe.Open()));
            return ExitCode.Done;
        }

        if (
            Path.GetFileName(path).Length == 0
            || Directory.Exists(path)
            || flights.Sources.Any(source => Path.GetFullPath(source) == Path.GetFullPath(path))
        )
        {
            throw new BadInputException(_out.Name, $"{Wording.Quote(path)} is a folder or one of the inputs; name a new file");
        }

        var folder = new ResultFolder(Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".");
        folder.Clear([Path.GetFileName(path)], parsed.GetValue(_force));
        folder.WriteWhole(Path.GetFileName(path), file => ProcessStop.Read(() => Write(file)));
        Console.WriteLine($"Wrote {Wording.Count(flights.Trajectories.Count, "track")} to {path}");
        return ExitCode.Done;
    }
}
