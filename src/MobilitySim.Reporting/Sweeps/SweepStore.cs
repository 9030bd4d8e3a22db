using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Reporting.Sweeps;

/// <summary>
/// A sweep's progress on disk: its manifest, and a file per finished piece. Each file appears whole or not at all, so a
/// sweep can be killed at any moment, and several processes can fill one folder.
/// </summary>
internal sealed class SweepStore(ResultFolder folder, SweepManifest manifest)
{
    public const string ManifestName = "sweep.json";
    private const string PiecesFolder = "pieces";

    public ResultFolder Folder => folder;

    public SweepManifest Manifest => manifest;

    private string PiecesPath => Folder.PathOf(PiecesFolder);

    /// <summary>Opens a stored sweep of any release, to read it.</summary>
    public static SweepStore Open(string location)
    {
        var folder = new ResultFolder(location);
        if (Directory.Exists(location) && !File.Exists(folder.PathOf(ManifestName)))
        {
            throw new BadInputException(location, $"holds no sweep: there is no {ManifestName}");
        }

        SweepManifest manifest = JsonOutput.Read<SweepManifest>(folder.PathOf(ManifestName), SweepManifest.NewestFormat);
        return
            manifest is { Cells.Length: > 0, SeedCount: > 0 and <= SweepPlan.MostRuns }
            && manifest.Cells.All(cell => cell.World is >= 0 and < 2 * SweepPlan.MostCells)
            ? new SweepStore(folder, manifest)
            : throw new BadInputException(folder.PathOf(ManifestName), "is damaged: it lists no runs, or impossible ones");
    }

    /// <summary>Opens a stored sweep of any release, to write what is worked out from its pieces.</summary>
    public static SweepStore ToAmend(ClaimedFolder folder)
    {
        SweepManifest manifest = Open(folder.Location).Manifest;
        folder.SpareOwnFiles(SweepFiles.FileNames);

        // Shards of a release that keeps no list may still be at work.
        ListPieces(folder, manifest);
        return new SweepStore(folder, manifest);
    }

    /// <summary>Takes a folder, in which it resumes the sweep if that is this one, and otherwise begins.</summary>
    /// <param name="request">Without a location, the folder is named after the fingerprint, to be found again.</param>
    /// <param name="manifest">The sweep to run.</param>
    /// <param name="role">What this process does for the sweep.</param>
    public static ClaimedFolder Claim(FolderRequest request, SweepManifest manifest, SweepRole role)
    {
        void Prepare(ClaimedFolder folder)
        {
            bool discards = request.Force && role is (SweepRole.Whole or SweepRole.Submitter);
            if (!discards && Resumes(folder, manifest, request.Force))
            {
                folder.SpareOwnFiles(SweepFiles.FileNames);
            }
            else
            {
                // A timeline would make the folder pass for a run's.
                folder.MakeRoom(request, [.. SweepFiles.FileNames, ManifestName, RunTables.Timeline]);
            }

            Begin(folder, manifest);
        }

        bool shares = role is SweepRole.Shard or SweepRole.Submitter;
        return ClaimedFolder.Take(LocationOf(request, manifest), shares, Prepare, request.Stopping);
    }

    public static string LocationOf(FolderRequest request, SweepManifest manifest) =>
        request.Location
        ?? Path.Combine(ResultFolder.DefaultParent, $"sweep-{manifest.Fingerprint[..8]}-{manifest.Program[^4..]}");

    /// <summary>Resumes or begins a sweep below a folder that is claimed already.</summary>
    public static SweepStore Within(ListedFolder folder, SweepManifest manifest)
    {
        if (!Resumes(folder, manifest, force: false))
        {
            Begin(folder, manifest);
        }

        return new SweepStore(folder, manifest);
    }

    public void Save(SweepPiece piece) => Folder.WriteDurably(NameOf(piece.Id), JsonOutput.Line(piece));

    /// <summary>The finished pieces. One from another sweep is refused, and a damaged one is left out with a warning.</summary>
    public Dictionary<PieceId, SweepPiece> Load(Action<string> warn)
    {
        Dictionary<PieceId, SweepPiece> pieces = [];
        foreach (string path in PieceFiles())
        {
            SweepPiece piece;
            try
            {
                piece = JsonOutput.Read<SweepPiece>(path, SweepManifest.NewestFormat);
            }
            catch (BadInputException damaged)
            {
                warn($"{damaged.Message}; the piece counts as not done.");
                continue;
            }

            if (
                piece.Fingerprint != Manifest.Fingerprint
                || piece.Program != Manifest.Program
                || piece.Runs.Length != Manifest.CellsOf(piece.Id.World).Length
            )
            {
                string origin = piece.Program == Manifest.Program ? "other settings or inputs" : "another program version";
                throw new BadInputException(path, $"is from {origin}; remove it");
            }

            if (!pieces.TryAdd(piece.Id, piece))
            {
                throw new BadInputException(path, $"doubles the piece {piece.Id}; remove one of them");
            }
        }

        return pieces;
    }

    private static string NameOf(PieceId piece) => Path.Combine(PiecesFolder, $"{piece}.json");

    /// <summary>All at once, so that the list is not written for each piece, and shards need not write it at all.</summary>
    private static void ListPieces(ListedFolder folder, SweepManifest manifest) =>
        folder.Expect(manifest.Pieces().Select(NameOf));

    private static void Begin(ListedFolder folder, SweepManifest manifest)
    {
        Directory.CreateDirectory(folder.PathOf(PiecesFolder));
        folder.WriteWhole(ManifestName, JsonOutput.Indented(manifest));
        ListPieces(folder, manifest);
    }

    /// <summary>Whether the folder holds this sweep. Another sweep is refused, unless it is to be replaced.</summary>
    private static bool Resumes(ListedFolder folder, SweepManifest manifest, bool force)
    {
        // The first release left a sweep's progress under a run that replaced it.
        if (!File.Exists(folder.PathOf(ManifestName)) || folder.Lists(RunTables.Timeline))
        {
            return false;
        }

        SweepManifest earlier = Open(folder.Location).Manifest;
        bool hasController = earlier.Cells.Any(cell => cell.Controller is not null);
        string others = hasController
            ? "other settings, inputs, --controller or files that it names"
            : "other settings or inputs";
        string? clash =
            earlier.Fingerprint != manifest.Fingerprint ? $"with {others}"
            : earlier.Program != manifest.Program
                ? $"that another program version made ({earlier.Program}; this is {manifest.Program})"
            : earlier.SeedCount > manifest.SeedCount ? $"of {earlier.SeedCount} seeds, which is more than {manifest.SeedCount}"
            : null;
        if (clash is not null && !force)
        {
            throw new BadInputException(
                folder.Location,
                $"holds a sweep {clash}; choose another --out, or discard it with --force"
            );
        }

        return clash is null;
    }

    private string[] PieceFiles() =>
        Directory.Exists(PiecesPath) ? [.. Directory.GetFiles(PiecesPath, "seed-*.json").Order(StringComparer.Ordinal)] : [];
}
