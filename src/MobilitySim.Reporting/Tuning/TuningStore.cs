using MobilitySim.Input;
using MobilitySim.Reporting.Files;
using MobilitySim.Reporting.Sweeps;
using MobilitySim.Studies.Sweeps;
using MobilitySim.Studies.Tuning;

namespace MobilitySim.Reporting.Tuning;

/// <summary>Which tuning a folder holds.</summary>
/// <param name="Fingerprint">A hash of the settings, the flights and what was asked for.</param>
/// <param name="Program">The build that made the rounds.</param>
internal sealed record TuningManifest(string Fingerprint, string Program)
{
    public int FormatVersion { get; init; } = TuningSummary.NewestFormat;
}

/// <summary>A tuning's progress on disk: its manifest, and a sweep's progress for each round.</summary>
internal sealed class TuningStore : IRoundStore
{
    public const string ManifestName = "tune.json";
    private const string RoundsFolder = "rounds";

    private readonly Action<string> _warn;

    private TuningStore(ResultFolder folder, bool resumes, Action<string> warn) =>
        (Folder, Resumes, _warn) = (folder, resumes, warn);

    public ResultFolder Folder { get; }

    public bool Resumes { get; }

    /// <summary>Resumes the folder's tuning if it is this one, and otherwise begins there.</summary>
    /// <param name="requested">Null for a folder named after the fingerprint, so that the same command finds its progress again.</param>
    /// <param name="fingerprint">Of the tuning to run.</param>
    /// <param name="force">Whether to discard what is there.</param>
    /// <param name="warn">Is told of damaged pieces.</param>
    public static TuningStore Begin(string? requested, string fingerprint, bool force, Action<string> warn)
    {
        var manifest = new TuningManifest(fingerprint, SweepPlan.ProgramBuild);
        var folder = new ResultFolder(
            requested ?? Path.Combine(ResultFolder.DefaultParent, $"tune-{fingerprint[..8]}-{manifest.Program[^4..]}")
        );
        string manifestPath = folder.PathOf(ManifestName);
        TuningManifest? earlier =
            !force && File.Exists(manifestPath)
                ? JsonOutput.Read<TuningManifest>(manifestPath, TuningSummary.NewestFormat)
                : null;
        if (earlier is not null && earlier != manifest)
        {
            string clash =
                earlier.Fingerprint == fingerprint ? "that another program version made" : "with other settings or inputs";
            throw new BadInputException(
                folder.Location,
                $"holds a tuning {clash}; choose another --out, or discard it with --force"
            );
        }

        if (earlier is null)
        {
            bool heldTuning = File.Exists(manifestPath);
            folder.Clear([.. TuningFiles.FileNames, ManifestName], force);
            if (heldTuning && Directory.Exists(folder.PathOf(RoundsFolder)))
            {
                Directory.Delete(folder.PathOf(RoundsFolder), recursive: true);
            }

            folder.WriteWhole(ManifestName, JsonOutput.Indented(manifest));
        }

        return new TuningStore(folder, resumes: earlier is not null, warn);
    }

    public (Dictionary<PieceId, SweepPiece> Done, Action<SweepPiece> Save) Open(int round, SweepManifest manifest)
    {
        SweepStore store = SweepStore.Begin(
            Path.Combine(Folder.PathOf(RoundsFolder), $"{round:00}"),
            manifest,
            force: false,
            keepsOwnPieces: true
        );
        return (store.Load(_warn), store.Save);
    }
}
