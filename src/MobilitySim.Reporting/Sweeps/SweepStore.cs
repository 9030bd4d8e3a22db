using System.Text;
using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Runs;
using MobilitySim.Studies.Sweeps;

namespace MobilitySim.Reporting.Sweeps;

/// <summary>
/// A sweep's progress on disk: its manifest, and a file per finished piece. Each file appears whole or not at all, so a
/// sweep can be killed at any moment, and several processes can fill one folder.
/// </summary>
internal sealed class SweepStore
{
    public const string ManifestName = "sweep.json";
    private const string PiecesFolder = "pieces";

    private SweepStore(ResultFolder folder, SweepManifest manifest) => (Folder, Manifest) = (folder, manifest);

    public ResultFolder Folder { get; }

    public SweepManifest Manifest { get; }

    private string PiecesPath => Folder.PathOf(PiecesFolder);

    /// <summary>Opens a stored sweep of any release, to read it.</summary>
    public static SweepStore Open(string location)
    {
        var folder = new ResultFolder(location);
        SweepManifest manifest = JsonOutput.Read<SweepManifest>(folder.PathOf(ManifestName), SweepManifest.NewestFormat);
        return
            manifest is { Cells.Length: > 0, SeedCount: > 0 and <= SweepPlan.MostRuns }
            && manifest.Cells.All(cell => cell.World is >= 0 and < 2 * SweepPlan.MostCells)
            ? new SweepStore(folder, manifest)
            : throw new BadInputException(folder.PathOf(ManifestName), "is damaged: it lists no runs, or impossible ones");
    }

    /// <summary>Resumes the folder's sweep if it is this one, and otherwise begins there.</summary>
    /// <param name="requested">Null for a folder named after the fingerprint, so that the same command finds its progress again.</param>
    /// <param name="manifest">The sweep to run.</param>
    /// <param name="force">Whether to discard what is there.</param>
    /// <param name="keepsOwnPieces">Whether even then to keep this same sweep's pieces, as one shard must keep another's.</param>
    public static SweepStore Begin(string? requested, SweepManifest manifest, bool force, bool keepsOwnPieces)
    {
        var folder = new ResultFolder(
            requested ?? Path.Combine(ResultFolder.DefaultParent, $"sweep-{manifest.Fingerprint[..8]}-{manifest.Program[^4..]}")
        );
        var store = new SweepStore(folder, manifest);
        SweepManifest? earlier =
            (!force || keepsOwnPieces) && File.Exists(folder.PathOf(ManifestName)) ? Open(folder.Location).Manifest : null;
        string? clash =
            earlier is null ? null
            : earlier.Fingerprint != manifest.Fingerprint ? "with other settings or inputs"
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

        if (earlier is null || clash is not null)
        {
            folder.Clear([.. SweepFiles.FileNames, RunTables.Timeline], force);
            Array.ForEach(force && (clash is not null || !keepsOwnPieces) ? store.PieceFiles() : [], File.Delete);
        }

        Directory.CreateDirectory(store.PiecesPath);
        folder.WriteWhole(ManifestName, JsonOutput.Indented(manifest));
        return store;
    }

    public void Save(SweepPiece piece) => Folder.WriteWhole(Path.Combine(PiecesFolder, $"{piece.Id}.json"), file =>
        {
            ResultFolder.Write(file, Encoding.UTF8.GetBytes(JsonOutput.Line(piece)));
            (file as FileStream)?.Flush(flushToDisk: true);
        });

    /// <summary>The finished pieces. One that belongs to another sweep is refused, and one that is damaged is left out with a warning.</summary>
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
                throw new BadInputException(
                    path,
                    $"is from {(piece.Program == Manifest.Program ? "other settings or inputs" : "another program version")}; remove it"
                );
            }

            if (!pieces.TryAdd(piece.Id, piece))
            {
                throw new BadInputException(path, $"doubles the piece {piece.Id}; remove one of them");
            }
        }

        return pieces;
    }

    private string[] PieceFiles() =>
        Directory.Exists(PiecesPath) ? [.. Directory.GetFiles(PiecesPath, "seed-*.json").Order(StringComparer.Ordinal)] : [];
}
