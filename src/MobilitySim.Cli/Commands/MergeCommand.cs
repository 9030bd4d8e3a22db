using System.CommandLine;
using MobilitySim.Cli.Flags;
using MobilitySim.Cli.Output;
using MobilitySim.Cli.Shell;
using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Cli.Commands;

internal sealed class MergeCommand : ExampleCommand
{
    private readonly Argument<string[]> _folders = new("DIR")
    {
        Description = "The shards' folders, or the one that they share.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly OutputFlags _output;
    private readonly ToleranceFlags _tolerances;

    public MergeCommand()
        : base("merge", "Join the shards of a sweep.", "merge part-0 part-1 --out study", "merge study")
    {
        Add(_folders);
        _output = new OutputFlags(
            this,
            "Print the summary as JSON.",
            "The folder for the results. Unset: DIR if there is only one, else a new one under results/."
        );
        _tolerances = new ToleranceFlags(this);
        SetAction(Run);
    }

    private static Dictionary<PieceId, SweepPiece> Gather(SweepStore[] parts, SweepManifest manifest)
    {
        foreach (
            SweepStore part in parts.Where(part =>
                part.Manifest.Fingerprint != manifest.Fingerprint || part.Manifest.Program != manifest.Program
            )
        )
        {
            string what =
                part.Manifest.Fingerprint == manifest.Fingerprint ? "another program version" : "other settings or inputs";
            string reference = parts.First(other => other.Manifest == manifest).Folder.Location;
            throw new BadInputException(part.Folder.Location, $"is from {what} than {reference}, and cannot be merged with it");
        }

        var copies = parts
            .SelectMany(part => part.Load(Terminal.Warn).Values, (part, piece) => (part.Folder.Location, Piece: piece))
            .ToLookup(copy => copy.Piece.Id);
        PieceId[] all = [.. manifest.Pieces()],
            missing = [.. all.Where(piece => !copies.Contains(piece))],
            doubled = [.. all.Where(piece => copies[piece].Count() > 1)];
        string WithFolders(PieceId piece) => $"{piece} ({string.Join(", ", copies[piece].Select(copy => copy.Location))})";

        string[] faults =
        [
            missing.Length == 0
                ? ""
                : $"{missing.Length:N0} of {Wording.Count(all.Length, "piece")} are missing: "
                    + $"{Wording.List(missing.Select(piece => $"{piece}"))}",
            doubled.Length == 0 ? "" : $"doubled: {Wording.List(doubled.Select(WithFolders))}",
        ];
        return missing.Length + doubled.Length == 0
            ? all.ToDictionary(piece => piece, piece => copies[piece].Single().Piece)
            : throw new BadInputException(
                Wording.List(parts.Select(part => part.Folder.Location)),
                string.Join("; ", faults.Where(fault => fault.Length > 0))
            );
    }

    private int Run(ParseResult parsed)
    {
        string[] locations = parsed.GetRequiredValue(_folders);
        bool isInPlace = locations.Length == 1 && _output.Folder(parsed) is null;
        using ClaimedFolder? shared = isInPlace
            ? ClaimedFolder.ToAmend(locations[0], SweepFiles.FileNames, ProcessStop.Token)
            : null;
        SweepStore[] parts = shared is null ? Array.ConvertAll(locations, SweepStore.Open) : [SweepStore.ToAmend(shared)];
        SweepManifest manifest = parts.OrderByDescending(part => part.Manifest.SeedCount).First().Manifest;
        Dictionary<PieceId, SweepPiece> pieces = ProcessStop.Read(() => Gather(parts, manifest));
        Tolerances tolerances = _tolerances.Read(parsed, manifest.Tolerances);
        using ClaimedFolder? joined = isInPlace ? null : SweepStore.Claim(_output.Request(parsed), manifest, SweepRole.Merger);
        SweepStore whole = parts[0];
        if (joined is not null)
        {
            whole = new SweepStore(joined, manifest);
            Array.ForEach([.. pieces.Values], whole.Save);
        }

        SweepDisplay.Finish(whole, pieces, tolerances, _output.Json(parsed));
        return ExitCode.Done;
    }
}
