using MobilitySim.Input;
using MobilitySim.Reporting.Claims;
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
internal sealed class TuningStore : IRoundStore, IDisposable
{
    public const string ManifestName = "tune.json";
    private const string RoundsFolder = "rounds";

    private readonly Action<string> _warn;

    private TuningStore(ClaimedFolder folder, bool resumes, Action<string> warn) =>
        (Folder, Resumes, _warn) = (folder, resumes, warn);

    public ClaimedFolder Folder { get; }

    public bool Resumes { get; }

    /// <summary>Resumes the folder's tuning if it is this one, and otherwise begins there.</summary>
    /// <param name="request">Without a location, the folder is named after the fingerprint, to be found again.</param>
    /// <param name="fingerprint">Of the tuning to run.</param>
    /// <param name="fileNames">What it will write beside its progress.</param>
    /// <param name="warn">Is told of damaged pieces.</param>
    public static TuningStore Begin(FolderRequest request, string fingerprint, string[] fileNames, Action<string> warn)
    {
        var manifest = new TuningManifest(fingerprint, SweepPlan.ProgramBuild);
        string location = request.Location
            ?? Path.Combine(ResultFolder.DefaultParent, $"tune-{fingerprint[..8]}-{manifest.Program[^4..]}");
        bool resumes = false;
        void Prepare(ClaimedFolder folder)
        {
            resumes = !request.Force && Holds(folder, manifest);
            if (resumes)
            {
                folder.SpareOwnFiles(fileNames);
            }
            else
            {
                folder.MakeRoom(request, [.. fileNames, ManifestName]);
                folder.WriteWhole(ManifestName, JsonOutput.Indented(manifest));
            }
        }

        ClaimedFolder claimed = ClaimedFolder.Take(location, shares: false, Prepare, request.Stopping);
        return new TuningStore(claimed, resumes, warn);
    }

    public (Dictionary<PieceId, SweepPiece> Done, Action<SweepPiece> Save) Open(int round, SweepManifest manifest)
    {
        ListedFolder folder = Folder.Below(Path.Combine(RoundsFolder, $"{round:00}"));
        SweepStore store = SweepStore.Within(folder, manifest);
        return (store.Load(_warn), store.Save);
    }

    public void Dispose() => Folder.Dispose();

    /// <summary>Whether the folder holds this tuning. One that holds another is refused.</summary>
    private static bool Holds(ResultFolder folder, TuningManifest manifest)
    {
        if (!File.Exists(folder.PathOf(ManifestName)))
        {
            return false;
        }

        TuningManifest earlier = JsonOutput.Read<TuningManifest>(folder.PathOf(ManifestName), TuningSummary.NewestFormat);
        string clash =
            earlier.Fingerprint == manifest.Fingerprint ? "that another program version made" : "with other settings or inputs";
        return earlier == manifest
            ? true
            : throw new BadInputException(
                folder.Location,
                $"holds a tuning {clash}; choose another --out, or discard it with --force"
            );
    }
}
