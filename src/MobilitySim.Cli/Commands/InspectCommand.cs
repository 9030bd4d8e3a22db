using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Scenarios.Places;
using MobilitySim.Scenarios.Settings;
using MobilitySim.Trajectories;
using MobilitySim.Trajectories.Formats;

namespace MobilitySim.Cli.Commands;

internal sealed class InspectCommand : ExampleCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A flight log, mission, map, trace or table." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
    private readonly ScenarioFlags _flags;

    public InspectCommand()
        : base(
            "inspect",
            "Say how a trajectory file is read.",
            "inspect flight.ulg",
            "inspect log.csv --column time=Zeit --unit z=ft"
        )
    {
        Add(_file);
        Add(_json);
        _flags = new ScenarioFlags(this, FlightFlags.Reading, takesScenario: false);
        SetAction(parsed => ProcessStop.Read(() => Run(parsed)));
    }

    private int Run(ParseResult parsed)
    {
        SettingLayers layers = _flags.Layers(parsed);
        TrackFile file = TrackFiles.Read(
            parsed.GetRequiredValue(_file),
            layers.Locating(() => FlightFiles.ReadOptionsOf(layers.Bind().Flight))
        );
        var tracks = file
            .Tracks.Select(
                (track, index) =>
                    new
                    {
                        Name = track.Name ?? $"{index}",
                        Fixes = track.FixesRead,
                        FixesKept = track.Fixes.Count,
                        DurationS = Math.Round(track.DurationS, 6),
                        PathM = Math.Round(track.HorizontalPathM, 3),
                        AltitudeRangeM = Math.Round(
                            track.Fixes.Max(fix => fix.AltitudeM) - track.Fixes.Min(fix => fix.AltitudeM),
                            3
                        ),
                        track.AltitudeReference,
                        FirstLat = track.IsGeographic ? track.Fixes[0].North : (double?)null,
                        FirstLon = track.IsGeographic ? track.Fixes[0].East : (double?)null,
                        LowestM = Math.Round(track.Fixes.Min(fix => fix.AltitudeM), 3),
                        HighestM = Math.Round(track.Fixes.Max(fix => fix.AltitudeM), 3),
                    }
            )
            .ToList();
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(
                JsonOutput.Line(
                    new
                    {
                        file.Format,
                        file.Source,
                        file.Warnings,
                        Tracks = tracks,
                    }
                )
            );
            return ExitCode.Done;
        }

        // Adding zero turns −0 into 0.
        static double Tenths(double heightM) => Math.Round(heightM, 1) + 0.0;

        IEnumerable<string> lines = tracks.Select(track =>
            $"  track {Wording.Quote(track.Name)}: {Wording.Count(track.Fixes, "fix", "fixes")}, "
            + $"{track.DurationS:#,0.#} s, {track.PathM:N0} m long, "
            + $"{Tenths(track.LowestM)} to {Tenths(track.HighestM)} m high "
            + $"(altitude reference: {SettingNode.Spell(track.AltitudeReference)})"
            + (track.FirstLat is null ? ", in local metres" : $", from {track.FirstLat:0.000000}, {track.FirstLon:0.000000}")
        );
        Console.WriteLine(
            string.Join('\n', lines.Prepend($"{file.Name}: {file.Format}, read from {file.Source}").Select(Wording.Printable))
        );
        Array.ForEach([.. file.Warnings], Terminal.Warn);
        return ExitCode.Done;
    }
}
